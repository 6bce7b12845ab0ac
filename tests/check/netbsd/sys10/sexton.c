/* HANG is rope_hang, which cannot say that it failed, or rope_try_to_hang. */
void rope_hang(void), rope_pull(void);
int rope_try_to_hang(void);

void
sextonattach(int count)
{
	(void)HANG();
	rope_pull();
}
