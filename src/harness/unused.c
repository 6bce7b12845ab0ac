#include <stdio.h>
#include <unistd.h>

#include "harness/unused.h"
#include "harness/values.h"
#include "heap/type.h"
#include "host/giant.h"
#include "host/process.h"
#include "pressure/names.h"
#include "pressure/usage.h"
#include "report/finding.h"
#include "report/remark.h"
#include "report/suppress.h"

static void
describe(struct m9e_text *t, const char *name)
{
	struct nearest nearest = { 0 };

	for (size_t i = 0; i < type_count; i++) {
		nearest_offer(&nearest, name, types[i]->name);
		if (types[i]->spec.symbol != NULL)
			nearest_offer(&nearest, name, types[i]->symbol);
	}
	m9e_append(t,
	    "an option or rule names the type \"%s\", which this program never "
	    "had; did you mean \"%s\"?",
	    name, nearest.text != NULL ? nearest.text : "");
}

/* Describe the first name that no type has had, if there is one. */
static bool
find_unmet(struct m9e_text *t, bool inherited)
{
	struct mention *m;

	for (size_t i = 0; (m = name_mentioned(i)) != NULL; i++) {
		m->met |= type_named(m->name) != NULL;
		if (!m->met && t->length == 0 &&
		    (inherited || m->owner == getpid()))
			describe(t, m->name);
	}
	return t->length != 0 && findings_open() == 0;
}

void
unused_report_own(void)
{
	struct m9e_text t = { 0 };

	giant_enter();
	if (find_unmet(&t, false))
		remark(REMARK_PLAIN, "%s", text_string(&t));
	else
		usage_report(false);
	giant_leave();
	text_free(&t);
}

/* A rule may be right for another program of the suite, so it is no error. */
void
unused_report_all(void)
{
	struct m9e_text t = { 0 };

	giant_enter();
	if (find_unmet(&t, true)) {
		host_warn("%s", text_string(&t));
		giant_leave();
		host_exit(HOST_BAD_USE);
	}
	usage_report(true);
	giant_leave();
	text_free(&t);
}

void
unused_report_suppressions(void)
{
	struct m9e_text t = { 0 };

	giant_enter();
	suppress_print_counts(&t, "malloc9: ");
	suppress_print_unused(&t, "malloc9: ");
	giant_leave();
	if (t.length != 0) {
		fflush(stdout);
		fputs(text_string(&t), stderr);
	}
	text_free(&t);
}
