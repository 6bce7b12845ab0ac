#include <stdlib.h>

#include "heap/damage.h"
#include "heap/leak.h"
#include "heap/type.h"
#include "host/giant.h"
#include "machine/device.h"
#include "machine/resource.h"
#include "pressure/inject.h"
#include "report/trace.h"
#include "thread/thread.h"

static const struct m9e_resource_spec softcs = { "softc", "freed" };

struct m9e_type *
resource_type(const struct m9e_resource_spec *spec)
{
	struct m9e_type *type = m9e_type_find(spec);

	if (type != NULL)
		return type;
	return m9e_type_attach(&(struct m9e_type_spec){ .family = M9E_RESOURCE,
				   .name = spec->name,
				   .released = spec->released,
				   .key = spec },
	    spec);
}

void *
m9e_resource_get(const struct m9e_resource_spec *spec, size_t size,
    unsigned how, m9e_site site)
{
	return m9e_alloc(resource_type(spec), size, how | M9_ZERO, site);
}

static _Noreturn void
raise_fatal(struct m9e_report *r)
{
	r->fatal = true;
	m9e_raise(r);
	abort();
}

void
resource_raise_unknown(const struct m9e_resource_spec *spec, enum m9_kind kind,
    const void *p, const char *op, m9e_site site)
{
	struct m9e_report r = { .kind = kind, .address = p, .site = site };
	struct ref ref;

	if (p == NULL) {
		m9e_sentence(&r, "%s was given NULL for %s", op,
		    resource_noun(spec->name).text);
	} else if (arena_find(p, &ref)) {
		report_block(&r, &ref);
		m9e_sentence(&r, "%s was given a pointer into %s, not %s", op,
		    block_noun(&ref).text, resource_noun(spec->name).text);
	} else
		m9e_sentence(&r, "%s was given %p, which is not %s", op, p,
		    resource_noun(spec->name).text);
	raise_fatal(&r);
}

void
resource_raise_twice(const struct m9e_resource_spec *spec, struct m9e_report *r)
{
	r->kind = M9_DOUBLE_FREE;
	r->verb = "again";
	m9e_sentence(r, "%s was %s twice", resource_noun(spec->name).text,
	    spec->released);
	raise_fatal(r);
}

/* Find the block, live or not, if it is a resource of this sort. */
static bool
find(const struct m9e_resource_spec *spec, const void *p, struct ref *ref)
{
	return arena_find(p, ref) && ref->start == p &&
	    types[ref->block->type]->spec.key == spec;
}

bool
m9e_resource_is_live(const struct m9e_resource_spec *spec, const void *p)
{
	struct ref ref;
	bool live;

	giant_enter();
	live = find(spec, p, &ref) && block_is_live(ref.block);
	giant_leave();
	return live;
}

void
m9e_resource_use(const struct m9e_resource_spec *spec, const void *p,
    const char *op, m9e_site site)
{
	struct ref ref;

	thread_enter();
	if (!find(spec, p, &ref))
		resource_raise_unknown(spec, M9_FAULT, p, op, site);
	if (!block_is_live(ref.block)) {
		struct m9e_report r = {
			.kind = M9_USE_AFTER_FREE, .site = site, .verb = "used"
		};

		report_block(&r, &ref);
		m9e_sentence(&r, "%s was given %s that had been %s", op,
		    resource_noun(spec->name).text, spec->released);
		raise_fatal(&r);
	}
	giant_leave();
}

void
m9e_resource_put(const struct m9e_resource_spec *spec, void *p, const char *op,
    m9e_site site)
{
	struct ref ref;

	thread_enter();
	if (!find(spec, p, &ref))
		resource_raise_unknown(spec,
		    p == NULL ? M9_NULL_FREE : M9_INVALID_FREE, p, op, site);
	if (!block_is_live(ref.block)) {
		struct m9e_report r = { .site = site };

		report_block(&r, &ref);
		resource_raise_twice(spec, &r);
	}
	if (ref.span->use != SPAN_SLAB && ref.span->contiguous)
		m9e_free_pages(p, NULL, M9E_ANY_SIZE, site);
	else
		m9e_free(p, NULL, M9E_ANY_SIZE, site);
	giant_leave();
}

bool
m9e_step_fails(const char *op, m9e_site site)
{
	const struct m9e_type_spec spec = { .family = M9E_RESOURCE,
		.name = op };
	struct account account = { .limit = SIZE_MAX, .spec = &spec };
	const struct request q = {
		.account = &account, .how = M9E_NOWAIT, .site = site
	};
	bool fails;

	thread_enter();
	if ((fails = inject_failure(&q) != INJECT_NOTHING))
		trace_mark("failed", op, 0, site);
	giant_leave();
	return fails;
}

/* It is the kernel's to free, so it is never the driver's leak. */
void *
m9e_softc_alloc(size_t size, m9e_site site)
{
	void *softc = m9e_resource_get(
	    &softcs, size, M9_WAITOK | M9E_IN_PLACE | M9E_GUARD, site);

	m9_keep(softc);
	giant_enter();
	if (device_latest != NULL && device_latest->plugged &&
	    device_latest->softc == NULL)
		device_latest->softc = softc;
	giant_leave();
	return softc;
}

void
m9e_softc_free(void *softc, m9e_site site)
{
	giant_enter();
	if (device_latest != NULL && device_latest->softc == softc)
		device_latest->softc = NULL;
	giant_leave();
	m9e_resource_put(&softcs, softc, "free", site);
}
