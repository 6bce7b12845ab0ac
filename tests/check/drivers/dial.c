/* A pseudo-device with three ioctls, and the bug in them that -DBUG= names. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/conf.h>
#include <sys/ioccom.h>
#include <sys/malloc.h>

enum bug {
	NONE,
	TRUSTS_INDEX,
	LEAKS_ON_FAULT,
	IGNORES_COMMAND
};

#ifndef BUG
#define BUG NONE
#endif

struct dial_setting {
	unsigned index;
	int value;
};

#define DIAL_RESET _IO('d', 1)
#define DIAL_SET   _IOW('d', 2, struct dial_setting)
#define DIAL_LOAD  _IOW('d', 3, void *)

#define DIALS 4

static int *dials;

void
dialattach(int count)
{
	dials = mallocarray(DIALS, sizeof(int), M_DEVBUF, M_WAITOK | M_ZERO);
}

int
dialopen(dev_t dev, int flags, int mode, struct proc *p)
{
	return 0;
}

int
dialclose(dev_t dev, int flags, int mode, struct proc *p)
{
	return 0;
}

static int
dial_load(const void *user)
{
	int *all =
	    mallocarray(DIALS, sizeof(int), M_TEMP, M_WAITOK); /* a copy */
	const int error = copyin(user, all, DIALS * sizeof(int));

	if (error == 0)
		memcpy(dials, all, DIALS * sizeof(int));
	if (error == 0 || BUG != LEAKS_ON_FAULT)
		free(all, M_TEMP, DIALS * sizeof(int));
	return error;
}

int
dialioctl(dev_t dev, u_long cmd, caddr_t data, int flags, struct proc *p)
{
	const struct dial_setting *s = (struct dial_setting *)data;

	if (cmd == DIAL_LOAD)
		return dial_load(*(void **)data);
	switch (cmd) {
	case DIAL_RESET:
		memset(dials, 0, DIALS * sizeof(int));
		return 0;
	case DIAL_SET:
		if (s->index >= DIALS && BUG != TRUSTS_INDEX)
			return EINVAL;
		dials[s->index] = s->value; /* the store */
		return 0;
	default:
		if (BUG == IGNORES_COMMAND)
			data[200] = 0; /* too far */
		else
			data[100] = 0;
		return ENOTTY;
	}
}
