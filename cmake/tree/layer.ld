/* Mark the dialect's code, so that reports can leave its frames out. */
SECTIONS
{
	.text : {
		m9e_layer_start = .;
		*(.text .text.unlikely .text.startup .text.exit .text.hot)
		m9e_layer_end = .;
	}
}
