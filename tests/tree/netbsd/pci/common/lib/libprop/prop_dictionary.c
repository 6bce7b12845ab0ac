/* Empty dictionaries, from a pool that only a link set leads to. */
#include <sys/param.h>
#include <sys/device.h>
#include <sys/pool.h>

static struct pool dictionaries;

static const struct {
	struct pool *pool;
	size_t size;
	const char *name;
} description = { &dictionaries, 16, "propdict" };

static const void *const entry
    __attribute__((__used__, __section__("link_set_prop_linkpools"))) =
	&description;

prop_dictionary_t
prop_dictionary_create(void)
{
	return pool_get(&dictionaries, PR_WAITOK);
}

void
prop_object_release(void *object)
{
	pool_put(&dictionaries, object);
}
