/* The tables of "vmstat -m" and, if any zone has been used, "vmstat -z". */
#include "dialect/freebsd/freebsd.h"

/* The next type that is a zone, or is not, and has been asked for memory. */
static const struct m9e_type *
next_used(const struct m9e_type *type, bool zone, struct m9_type_stats *s)
{
	while ((type = m9e_type_next(type)) != NULL) {
		m9e_type_stats(type, s);
		if (m9e_type_spec(type)->family ==
			(zone ? M9E_POOL : M9E_MALLOC) &&
		    s->requests + s->failures != 0)
			break;
	}
	return type;
}

static void
list_types(struct m9e_text *t)
{
	const struct m9e_type *type = NULL;
	struct m9_type_stats s;

	m9e_append(t, "%13s %5s %6s %7s %8s  Size(s)\n", "Type", "InUse",
	    "MemUse", "HighUse", "Requests");
	while ((type = next_used(type, false, &s)) != NULL) {
		m9e_append(t, "%13s %5lu %5zuK %7s %8lu  ", s.name, s.in_use,
		    howmany(s.bytes, 1024), "-", s.requests);
		for (size_t left = s.sizes; left != 0; left &= left - 1)
			m9e_append(t, "%s%zu", left != s.sizes ? "," : "",
			    left & -left);
		m9e_append(t, "\n");
	}
}

static void
list_zones(struct m9e_text *t)
{
	struct m9_type_stats s;
	const struct m9e_type *type = next_used(NULL, true, &s);

	if (type != NULL)
		m9e_append(t, "\n%-20s %6s %6s %8s %8s %4s %4s\n", "ITEM",
		    "SIZE", "LIMIT", "USED", "REQ", "FAIL", "SLEEP");
	for (; type != NULL; type = next_used(type, true, &s)) {
		const struct m9e_type_spec *spec = m9e_type_spec(type);
		const size_t stride = roundup(MAX(spec->item_size, 1),
		    MAX(spec->item_align, sizeof(long)));
		char name[80];

		m9e_format(name, sizeof(name), "%s:", s.name);
		m9e_append(t, "%-20s %6zu, %6zu,%8lu,%8lu,%4lu,%4lu\n", name,
		    spec->item_size, s.limit / stride, s.in_use, s.requests,
		    s.failures, s.sleeps);
	}
}

void
vmstat(struct m9e_text *t)
{
	list_types(t);
	list_zones(t);
}
