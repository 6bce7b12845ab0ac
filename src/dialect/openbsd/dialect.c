#include "dialect/openbsd/openbsd.h"

#include <sys/kernel.h>

int KERNEL(ticks);

static void
count_ticks(uint64_t now)
{
	KERNEL(ticks) = (int)nanoseconds_to_ticks(now);
}

void
vmstat(struct m9e_text *t)
{
	m9e_append(t, "Memory statistics by type\n");
	for (const struct m9e_type *type = NULL;
	     (type = m9e_type_next(type)) != NULL;) {
		struct m9_type_stats s;

		m9e_type_stats(type, &s);
		if (s.requests != 0)
			m9e_append(t, "%14s%6lu%6zuK\n", s.name, s.in_use,
			    howmany(s.bytes, 1024));
	}
}

const struct m9e_dialect m9e_dialect = {
	.name = "openbsd",
	.largest_bucket = 2 * M9E_PAGE_SIZE,
	.poison = 0xdeadbeef,
	.poison_span = 64,
	.ipl = { [M9_INTR_FAST] = 10, [M9_INTR_THREAD] = 2 },
	.softclock_ipl = 1,
	.diagnose = diagnose,
	.vmstat = vmstat,
	.attach_types = malloc_attach_types,
	.reset = malloc_debug_reset,
	.tick = count_ticks,
	.set_cold = set_cold,
};
