/* Building a report, and deciding what becomes of it. */
#include <stdio.h>
#include <string.h>

#include "host/giant.h"
#include "report/finding.h"
#include "report/panic.h"

#define FORMAT_INTO(array, fmt)                           \
	do {                                              \
		va_list ap;                               \
                                                          \
		va_start(ap, fmt);                        \
		vsnprintf(array, sizeof(array), fmt, ap); \
		va_end(ap);                               \
	} while (0)

void
m9e_sentence(struct m9e_report *r, const char *fmt, ...)
{
	FORMAT_INTO(r->sentence, fmt);
}

void
m9e_prints(struct m9e_report *r, const char *fmt, ...)
{
	const size_t used = strlen(r->console);
	char line[sizeof(r->console)];

	FORMAT_INTO(line, fmt);
	m9e_format(r->console + used, sizeof(r->console) - used, "%s\n", line);
}

void
m9e_panics(struct m9e_report *r, const char *fmt, ...)
{
	FORMAT_INTO(r->panic, fmt);
}

void
m9e_note(struct m9e_report *r, const char *label, m9e_site site)
{
	for (size_t i = 0; i < M9E_NOTES; i++)
		if (r->notes[i].site == NULL) {
			r->notes[i].label = label;
			r->notes[i].site = site;
			break;
		}
}

static bool
wanted(const struct m9e_report *r)
{
	return r->fatal || settings.checks == CHECKS_STRICT ||
	    (settings.checks == CHECKS_KERNEL &&
		(r->console[0] != '\0' || r->panic[0] != '\0'));
}

void
m9e_raise(const struct m9e_report *r)
{
	giant_enter();
	if (wanted(r)) {
		if (r->fatal || r->panic[0] != '\0')
			panic_throw(finding_record(r, true));
		finding_record(r, false);
	}
	giant_leave();
}

void
report_post_mortem(const struct m9e_report *r)
{
	if (wanted(r))
		finding_record(r, false);
}

void
report_trouble(const struct m9e_trouble *t, struct m9e_report *r)
{
	m9e_dialect.diagnose(t, r);
	m9e_raise(r);
}

void
m9e_rule_panics(enum m9_kind kind, m9e_site site, const char *sentence,
    const char *fmt, ...)
{
	struct m9e_report r = { .kind = kind, .site = site };

	m9e_sentence(&r, "%s", sentence);
	FORMAT_INTO(r.panic, fmt);
	m9e_raise(&r);
}

void
m9e_rule_prints(enum m9_kind kind, m9e_site site, const char *sentence,
    const char *fmt, ...)
{
	struct m9e_report r = { .kind = kind, .site = site };
	char line[sizeof(r.console)];

	m9e_sentence(&r, "%s", sentence);
	FORMAT_INTO(line, fmt);
	m9e_prints(&r, "%s", line);
	m9e_raise(&r);
}

void
m9e_rule_broken(enum m9_kind kind, m9e_site site, const char *fmt, ...)
{
	struct m9e_report r = { .kind = kind, .site = site };

	FORMAT_INTO(r.sentence, fmt);
	m9e_raise(&r);
}

void
m9e_vpanic(m9e_site site, const char *fmt, va_list ap)
{
	struct m9e_report r = {
		.kind = M9_PANIC, .site = site, .verb = "called"
	};
	size_t length;

	m9e_vformat(r.panic, sizeof(r.panic), fmt, ap);
	for (length = strlen(r.panic);
	     length != 0 && r.panic[length - 1] == '\n';)
		r.panic[--length] = '\0';
	m9e_sentence(&r, "%.*s", (int)strcspn(r.panic, "\n"), r.panic);
	giant_enter();
	panic_throw(finding_record(&r, true));
}

void
m9e_panic(m9e_site site, const char *fmt, ...)
{
	va_list ap;

	va_start(ap, fmt);
	m9e_vpanic(site, fmt, ap);
}

void
m9_fail(const char *fmt, ...)
{
	struct m9e_report r = {
		.kind = M9_PANIC, .site = M9E_CALLER, .verb = "called"
	};

	FORMAT_INTO(r.sentence, fmt);
	giant_enter();
	panic_throw(finding_record(&r, true));
}
