/* The commands that a process gives a device node. */
#include <string.h>

#include "host/giant.h"
#include "machine/device.h"

/* The length of a command's data, in every BSD. */
#define LENGTH_OF(command) ((size_t)(command) >> 16 & 0x1fff)

/* The kernels keep any shorter data in a buffer of this size, on the stack. */
#define SMALL_DATA 128

static const struct m9e_resource_spec data_spec = { "ioctl argument", "freed" };

static const struct answer *
nth_ioctl(const struct description *d, size_t n)
{
	for (size_t i = 0; i < d->answer_count; i++)
		if (d->answers[i].bank == BANK_IOCTL && n-- == 0)
			return &d->answers[i];
	return NULL;
}

/* One process uses the nodes, so a call's data goes when the next is made. */
void *
m9e_ioctl_data(unsigned long command, unsigned char fill, m9e_site site)
{
	static void *data;
	const size_t size =
	    LENGTH_OF(command) > SMALL_DATA ? LENGTH_OF(command) : SMALL_DATA;

	if (m9e_resource_is_live(&data_spec, data))
		m9e_resource_put(&data_spec, data, "ioctl", site);
	data = m9e_resource_get(
	    &data_spec, size, M9_WAITOK | M9E_IN_PLACE | M9E_GUARD, site);
	m9_keep(data);
	return memset(data, fill, size);
}

bool
m9e_ioctl(size_t index, m9e_site site, struct m9e_ioctl *call)
{
	static const struct answer unknown = { BANK_IOCTL, UNKNOWN_IOCTL, 0,
		0 };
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
		m9e_ioctl_data(a->offset, (unsigned char)a->value, site) };
	return true;
}
