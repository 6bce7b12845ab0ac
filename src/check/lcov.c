/*
 * The lines that ran, as a tracefile for genhtml(1).  Its tools add up the
 * records of a file that several drivers share.
 */
#include "check/lines.h"
#include "check/result.h"

static void
add_record(struct m9e_text *t, const char *source, const char *states)
{
	size_t found = 0, hit = 0;

	m9e_append(t, "TN:\nSF:%s\n", source);
	for (size_t line = 0; states[line] != '\0'; line++) {
		if (states[line] == LINE_NO_CODE)
			continue;
		m9e_append(t, "DA:%zu,%d\n", line, states[line] == LINE_RUN);
		found++;
		hit += states[line] == LINE_RUN;
	}
	m9e_append(t, "LF:%zu\nLH:%zu\nend_of_record\n", found, hit);
}

void
results_lcov(struct m9e_text *t, const struct results *all)
{
	for (const struct row *r = all->rows; r < all->rows + all->count; r++)
		for (size_t i = 0; i < r->lines.count; i++)
			add_record(t, r->sources.at[i], r->lines.at[i]);
}
