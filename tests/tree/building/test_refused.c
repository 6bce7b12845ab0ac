/*
 * Reach names that cannot be taken from the tree.  A digit as the argument
 * picks one to stop at.
 */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/roster.h>

#include <malloc9.h>

/* finding.sh adds the files of the first two. */
void flicker(void), glow(void), nowhere(void);

int
main(int argc, char **argv)
{
	void (*const missing[])(void) = { yield_now, page_wire, port_mask,
		window_flush, flicker, glow, nowhere };

	if (argc > 1)
		missing[argv[1][0] - '0']();
	for (size_t i = 0; i < sizeof(missing) / sizeof(missing[0]); i++)
		if (M9_EXPECT(M9_UNIMPLEMENTED, missing[i]()) == NULL)
			return 1;
	return 0;
}
