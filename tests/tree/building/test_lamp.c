/* With no argument it is correct.  An argument varies the scenario. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/malloc.h>
#include <sys/roster.h>

#include <dev/lampvar.h>
#include <malloc9.h>

/* The tree has this in a file of its own. */
int
colour_of(int number)
{
	return -number;
}

/* It has this beside scramble(), which calls it. */
int
scramble_key(void)
{
	return 1000;
}

int
main(int argc, char **argv)
{
	const char *how = argc > 1 ? argv[1] : "";
	struct lamp sc;

	if (__builtin_strcmp(how, "reset") == 0) {
		lamp_attach(&sc);
		m9_reset();
	}
	if (lamp_attach(&sc) != 0)
		return 0;
	printf("number %d, colour %d\n", sc.number, sc.colour);
	if (__builtin_strcmp(how, "dim") == 0)
		lamp_dim();
	if (__builtin_strcmp(how, "leave-twice") == 0)
		lamp_leave(&sc);
	if (__builtin_strcmp(how, "stay") == 0)
		free(sc.wick, M_DEVBUF);
	else if (__builtin_strcmp(how, "keep-wick") == 0)
		lamp_leave(&sc);
	else
		lamp_detach(&sc);
	return 0;
}
