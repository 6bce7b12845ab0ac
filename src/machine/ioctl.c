/* The commands that a process gives a device node. */
#include <string.h>

#include "host/giant.h"
#include "machine/device.h"

/* A command has 13 bits for the length of its data. */
#define DATA_MAX 8192

static const struct answer *
nth_ioctl(const struct description *d, size_t n)
{
	for (size_t i = 0; i < d->answer_count; i++)
		if (d->answers[i].bank == BANK_IOCTL && n-- == 0)
			return &d->answers[i];
	return NULL;
}

bool
m9e_ioctl(size_t index, struct m9e_ioctl *call)
{
	static const struct answer unknown = { BANK_IOCTL, UNKNOWN_IOCTL, 0,
		0 };
	static _Alignas(
	    16) char data[DATA_MAX]; /* one process uses the nodes */
	const struct answer *a = &unknown;

	giant_enter();
	if (index != 0)
		a = device_latest != NULL ?
		    nth_ioctl(&device_latest->description, index - 1) :
		    NULL;
	giant_leave();
	if (a == NULL)
		return false;
	*call = (struct m9e_ioctl){ a->offset,
		memset(data, (int)a->value, sizeof(data)) };
	return true;
}
