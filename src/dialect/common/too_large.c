/* Requests that a kernel refuses before it looks for memory. */
#include "dialect/common/layer.h"

static void
refuse(struct m9e_report *r, m9e_site site)
{
	r->kind = M9_TOO_LARGE;
	r->fatal = true;
	r->site = site;
	r->verb = "requested";
	m9e_raise(r);
}

void
refuse_overflow(size_t nmemb, size_t size, const char *fmt, m9e_site site)
{
	struct m9e_report r = { 0 };

	m9e_sentence(
	    &r, "%zu elements of %zu bytes overflow a size_t", nmemb, size);
	m9e_panics(&r, fmt, nmemb, size);
	refuse(&r, site);
}

void
refuse_excess(
    const struct m9e_type *type, size_t size, const char *fmt, m9e_site site)
{
	const struct m9e_type_spec *spec = m9e_type_spec(type);
	struct m9e_report r = { .type = spec->name, .size = size };

	m9e_sentence(
	    &r, "%zu bytes is more than the 65535 pages of one request", size);
	m9e_panics(&r, fmt, spec->number, size);
	refuse(&r, site);
}
