/* The code under test. */
#include <sys/param.h>
#include <sys/errno.h>
#include <sys/malloc.h>
#include <sys/roster.h>

#include <dev/lampvar.h>

int
lamp_attach(struct lamp *sc)
{
	if ((sc->wick = malloc(32, M_DEVBUF, M_NOWAIT)) == NULL) { /* wick */
		grumble("lamp");
		return ENOMEM;
	}
	sc->member = roster_join(); /* join */
	sc->number = sc->member->number;
	sc->colour = colour_of(sc->number);
	return 0;
}

void
lamp_leave(struct lamp *sc)
{
	roster_leave(sc->member); /* leave */
}

void
lamp_detach(struct lamp *sc)
{
	lamp_leave(sc);
	free(sc->wick, M_DEVBUF);
}

void
lamp_dim(void)
{
	dimmer_set(0);
}
