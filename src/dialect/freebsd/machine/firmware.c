/* firmware(9).  Every image exists, and is all zeroes. */
#include "dialect/freebsd/machine/newbus.h"

#if defined(HAS_NEWBUS) && __has_include(<sys/firmware.h>)
#include <sys/firmware.h>

struct image {
	struct firmware visible; /* first */
	char name[64];
	char data[];
};

static const struct m9e_resource_spec image_spec = { "firmware image",
	"released" };

static const struct firmware *
image_get(const char *name, m9e_site site)
{
	const size_t size = m9e_firmware_size();
	struct image *i;

	m9e_may_sleep("firmware_get", NULL, site);
	i = m9e_resource_get(&image_spec, sizeof(*i) + size, M9E_NOWAIT, site);
	if (i == NULL)
		return NULL;
	m9e_format(i->name, sizeof(i->name), "%s", name);
	i->visible = (struct firmware){
		.name = i->name, .data = i->data, .datasize = size
	};
	return &i->visible;
}

const struct firmware *
KERNEL(firmware_get)(const char *name)
{
	return image_get(name, M9E_CALLER);
}

const struct firmware *
KERNEL(firmware_get_flags)(const char *name, uint32_t flags __unused)
{
	return image_get(name, M9E_CALLER);
}

void
KERNEL(firmware_put)(const struct firmware *image, int flags __unused)
{
	m9e_resource_put(
	    &image_spec, __DECONST(void *, image), "firmware_put", M9E_CALLER);
}
#endif
