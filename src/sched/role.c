#include <string.h>

#include "host/symbols.h"
#include "report/trace.h"
#include "sched/role.h"
#include "settings/settings.h"

void
role_name(struct m9e_text *t, const struct role *role)
{
	const struct host_symbol *s;

	if (role->sort == NULL) {
		m9e_append(t, "the test");
		return;
	}
	m9e_append(t, "%s", role->sort);
	if (role->function != NULL) {
		/* A symbol is looked up by an address just after it. */
		s = host_symbol((const char *)(uintptr_t)role->function + 1);
		while (s->inlined_in != NULL)
			s = s->inlined_in;
		m9e_append(
		    t, " %s", s->function != NULL ? s->function : s->where);
	}
	/* Several threads may run one function. */
	if (strstr(role->sort, "thread") != NULL)
		m9e_append(t, " (%u)", role->number);
}

void
role_trace(const struct role *role, bool runs)
{
	struct m9e_text name = { 0 };

	if ((attention & ATTEND_TRACE) == 0)
		return;
	role_name(&name, role);
	trace_name_track(role->number, name.bytes);
	text_free(&name);
	if (runs)
		trace_turn(role->number);
}
