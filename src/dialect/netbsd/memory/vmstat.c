/* "vmstat -m", with the columns that mean something here. */
#include "dialect/netbsd/netbsd.h"

#define SMALLEST_BUCKET 16

static size_t
kilobytes(size_t bytes)
{
	return howmany(bytes, 1024);
}

/* The next type after this one that is a pool, or not, and has been used. */
static const struct m9e_type *
next_used(const struct m9e_type *t, bool pool, struct m9_type_stats *s)
{
	while ((t = m9e_type_next(t)) != NULL) {
		m9e_type_stats(t, s);
		if ((m9e_type_spec(t)->family == M9E_POOL) == pool &&
		    s->requests + s->failures != 0)
			break;
	}
	return t;
}

static void
by_bucket(struct m9e_text *text)
{
	m9e_append(text, "Memory statistics by bucket size\n%8s %8s %10s\n",
	    "Size", "In Use", "Requests");
	for (size_t size = SMALLEST_BUCKET;
	     size <= 2 * m9e_dialect.largest_bucket; size *= 2) {
		const struct m9_bucket_stats *b = m9_bucket_stats(size);

		if (b->requests != 0 && b->size == size)
			m9e_append(text, "%8zu %8lu %10lu\n", size, b->in_use,
			    b->requests);
		else if (b->requests != 0 && b->size == 0)
			m9e_append(text, "%8s %8lu %10lu\n", "pages", b->in_use,
			    b->requests);
	}
}

static void
by_type(struct m9e_text *text)
{
	struct m9_type_stats s;
	unsigned long requests = 0;
	size_t bytes = 0;

	m9e_append(text,
	    "\nMemory statistics by type%40s\n%15s %6s %8s %8s %8s %8s %5s "
	    "%s\n",
	    "Type", "Type", "InUse", "MemUse", "HighUse", "Limit", "Requests",
	    "Limit", "Size(s)");
	for (const struct m9e_type *t = NULL;
	     (t = next_used(t, false, &s)) != NULL;) {
		char separator = ' ';

		m9e_append(text, "%15s %6lu %7zuK %7zuK %7zuK %8lu %5lu",
		    s.name, s.in_use, kilobytes(s.bytes),
		    kilobytes(s.peak_bytes), kilobytes(s.limit), s.requests,
		    s.sleeps);
		for (size_t size = 1; size <= s.sizes; size *= 2)
			if ((s.sizes & size) != 0) {
				m9e_append(text, "%c%zu", separator, size);
				separator = ',';
			}
		m9e_append(text, "\n");
		bytes += s.bytes;
		requests += s.requests;
	}
	m9e_append(text, "\nMemory totals: %8s %10s\n%22zuK %10lu\n", "In Use",
	    "Requests", kilobytes(bytes), requests);
}

static void
by_pool(struct m9e_text *text)
{
	struct m9_type_stats s;
	const struct m9e_type *t = next_used(NULL, true, &s);

	if (t != NULL)
		m9e_append(text,
		    "\nMemory resource pool statistics\n%-12s %5s %8s %4s "
		    "%8s\n",
		    "Name", "Size", "Requests", "Fail", "Releases");
	for (; t != NULL; t = next_used(t, true, &s))
		m9e_append(text, "%-12s %5zu %8lu %4lu %8lu\n", s.name,
		    m9e_type_spec(t)->item_size, s.requests, s.failures,
		    s.requests - s.in_use);
}

void
vmstat(struct m9e_text *text)
{
	by_bucket(text);
	by_type(text);
	by_pool(text);
}
