/* vmstat -m, less the columns about idle pages, which are not simulated. */
#include "dialect/openbsd/openbsd.h"

#define SMALLEST_BUCKET ((size_t)16)

#define FOREACH_BUCKET(size)                \
	for (size_t size = SMALLEST_BUCKET; \
	     size <= m9e_dialect.largest_bucket; size *= 2)

static size_t
kilobytes(size_t bytes)
{
	return howmany(bytes, 1024);
}

/* The next type that has been asked for anything: a pool, or not. */
static const struct m9e_type *
next_used(const struct m9e_type *type, bool pools, struct m9_type_stats *s)
{
	while ((type = m9e_type_next(type)) != NULL) {
		m9e_type_stats(type, s);
		if ((m9e_type_spec(type)->family == M9E_POOL) == pools &&
		    s->requests + s->failures != 0)
			break;
	}
	return type;
}

static void
show_buckets(struct m9e_text *t)
{
	const struct m9_bucket_stats *b;

	m9e_append(t,
	    "Memory statistics by bucket size\n"
	    "    Size   In Use           Requests\n");
	FOREACH_BUCKET(size)
	{
		b = m9_bucket_stats(size);
		if (b->size == size && b->requests != 0)
			m9e_append(t, "%8zu %8lu %18lu\n", size, b->in_use,
			    b->requests);
	}
	b = m9_bucket_stats(m9e_dialect.largest_bucket + 1);
	if (b->requests != 0)
		m9e_append(
		    t, "%8s %8lu %18lu\n", "pages", b->in_use, b->requests);
}

static void
show_types_by_bucket(struct m9e_text *t)
{
	m9e_append(
	    t, "\nMemory usage type by bucket size\n    Size  Type(s)\n");
	FOREACH_BUCKET(size)
	{
		const struct m9e_type *type = NULL;
		struct m9_type_stats s;
		bool first = true;

		while ((type = next_used(type, false, &s)) != NULL) {
			if ((s.sizes & size) == 0)
				continue;
			if (first)
				m9e_append(t, "%8zu  %s", size, s.name);
			else
				m9e_append(t, ", %s", s.name);
			first = false;
		}
		if (!first)
			m9e_append(t, "\n");
	}
}

static void
show_types(struct m9e_text *t)
{
	const struct m9e_type *type = NULL;
	unsigned long requests = 0;
	struct m9_type_stats s;
	size_t bytes = 0;

	m9e_append(t,
	    "\nMemory statistics by type                            Type\n"
	    "          Type InUse MemUse HighUse   Limit Requests Limit "
	    "Size(s)\n");
	while ((type = next_used(type, false, &s)) != NULL) {
		const char *separator = " ";

		m9e_append(t, "%14s %5lu %5zuK %6zuK %6zuK %8lu %5lu", s.name,
		    s.in_use, kilobytes(s.bytes), kilobytes(s.peak_bytes),
		    kilobytes(s.limit), s.requests, s.sleeps);
		FOREACH_BUCKET(size)
		{
			if ((s.sizes & size) != 0) {
				m9e_append(t, "%s%zu", separator, size);
				separator = ",";
			}
		}
		m9e_append(t, "\n");
		requests += s.requests;
		bytes += s.bytes;
	}
	m9e_append(t, "\nMemory Totals:  In Use    Requests\n%21zuK %11lu\n",
	    kilobytes(bytes), requests);
}

static void
show_pools(struct m9e_text *t)
{
	struct m9_type_stats s;
	const struct m9e_type *type = next_used(NULL, true, &s);

	if (type != NULL)
		m9e_append(t,
		    "Memory resource pool statistics\n"
		    "Name        Size Requests Fail    InUse\n");
	for (; type != NULL; type = next_used(type, true, &s))
		m9e_append(t, "%-11s %4zu %8lu %4lu %8lu\n", s.name,
		    m9e_type_spec(type)->item_size, s.requests, s.failures,
		    s.in_use);
}

void
vmstat(struct m9e_text *t)
{
	show_buckets(t);
	show_types_by_bucket(t);
	show_types(t);
	show_pools(t);
}
