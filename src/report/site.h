/* Sites: return addresses, or whole stacks.  Call these with giant held. */
#ifndef REPORT_SITE_H
#define REPORT_SITE_H

#include "host/stack.h"
#include "host/symbols.h"
#include "report/text.h"

/* A stack as the source has it: with inlined calls, and without our glue. */
struct trail {
	size_t count;
	const struct host_symbol *frames[HOST_STACK_MAX];
};

/* The site, with as many of its callers as are wanted now. */
m9e_site site_deepen(m9e_site);

/* The same, from the first frame that is neither ours nor libc's. */
m9e_site site_of_caller(const void *return_address);

void site_trail(m9e_site, struct trail *);

/* The functions of <malloc9/cmocka.h> are compiled into the test. */
bool symbol_is_glue(const struct host_symbol *);

/* While any of these is wanted, sites are whole stacks. */
enum stack_user {
	STACKS_FOR_SWEEP = 0x1,
	STACKS_FOR_SUPPRESSIONS = 0x2,
	STACKS_FOR_LIBRARY = 0x4
};

void site_want_stacks(enum stack_user, bool wanted);

/* Equal stacks give the same site. */
m9e_site site_from_frames(const void *const *frames, size_t count);

/* Store at most HOST_STACK_MAX frames; return how many. */
size_t site_frames(m9e_site, const void **frames);

const void *site_top(m9e_site);

/* The innermost frame that is the code under test's, and not a library's. */
const void *site_own(m9e_site);
size_t trail_own(const struct trail *);

/* Where that is. */
const struct host_symbol *site_symbol(m9e_site);

/* Add "function file:line". */
void site_name(struct m9e_text *, m9e_site);
void symbol_name(struct m9e_text *, const struct host_symbol *);

/* Add a labelled line of a report, and one for each caller; none for NULL. */
void site_print(struct m9e_text *, const char *label, m9e_site);

/* Add only the lines for the library that it called, and for its callers. */
void site_print_callers(struct m9e_text *, m9e_site);

#endif
