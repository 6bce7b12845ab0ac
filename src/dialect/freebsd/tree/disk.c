/* disk(9).  A disk is a resource.  There is no GEOM, so it is never opened. */
#include "dialect/freebsd/machine/newbus.h"

#if defined(HAS_NEWBUS) && __has_include(<geom/geom_disk.h>)
#include <geom/geom_disk.h>

static const struct m9e_resource_spec disk_spec = { "disk", "destroyed" };

struct disk *
KERNEL(disk_alloc)(void)
{
	m9e_may_sleep("disk_alloc", NULL, M9E_CALLER);
	return m9e_resource_get(
	    &disk_spec, sizeof(struct disk), M9_WAITOK, M9E_CALLER);
}

void
KERNEL(disk_create)(struct disk *disk, int version __unused)
{
	m9e_resource_use(&disk_spec, disk, "disk_create", M9E_CALLER);
	m9e_may_sleep("disk_create", NULL, M9E_CALLER);
	if (disk->d_strategy == NULL)
		m9e_panic(M9E_CALLER, "disk_create need d_strategy");
	if (disk->d_name == NULL || *disk->d_name == '\0')
		m9e_panic(M9E_CALLER, "disk_create need d_name");
	if (__builtin_strlen(disk->d_name) >= SPECNAMELEN - 4)
		m9e_panic(M9E_CALLER, "disk name too long");
}

void
KERNEL(disk_gone)(struct disk *disk)
{
	m9e_resource_use(&disk_spec, disk, "disk_gone", M9E_CALLER);
}

void
KERNEL(disk_destroy)(struct disk *disk)
{
	m9e_may_sleep("disk_destroy", NULL, M9E_CALLER);
	m9e_resource_put(&disk_spec, disk, "disk_destroy", M9E_CALLER);
}
#endif
