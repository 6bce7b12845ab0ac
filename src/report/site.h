/* Sites: return addresses, or whole stacks.  Call these with giant held. */
#ifndef REPORT_SITE_H
#define REPORT_SITE_H

#include "host/symbols.h"
#include "report/text.h"

/* The site, with as many of its callers as fit in depth frames. */
m9e_site site_deepen(m9e_site, size_t depth);

/* Equal stacks give the same site. */
m9e_site site_from_frames(const void *const *frames, size_t count);

/* Store at most HOST_STACK_MAX frames; return how many. */
size_t site_frames(m9e_site, const void **frames);

/* The innermost frame, and where it is. */
const void *site_top(m9e_site);
const struct host_symbol *site_symbol(m9e_site);

/* Add "function file:line". */
void site_name(struct m9e_text *, m9e_site);

/* Add a labelled line of a report, and one for each caller; none for NULL. */
void site_print(struct m9e_text *, const char *label, m9e_site);

#endif
