#include <bsd/sys/queue.h>

#include <string.h>
#include <unistd.h>

#include "host/memory.h"
#include "pressure/usage.h"
#include "report/remark.h"
#include "report/site.h"

struct usage {
	SLIST_ENTRY(usage) link;
	pid_t owner;
	m9e_site site;
	unsigned long most_seen; /* between two resets */
	bool acted;
	char title[1024];
	char caller[256];
};

static SLIST_HEAD(, usage) usages; /* [G] */

struct usage *
usage_track(m9e_site site, const char *title, const char *caller)
{
	struct usage *u;

	SLIST_FOREACH(u, &usages, link)
		if (u->site == site &&
		    (site != NULL || strcmp(u->title, title) == 0))
			return u;
	u = host_map(sizeof(*u), true);
	u->owner = getpid();
	u->site = site;
	text_copy(u->title, sizeof(u->title), title);
	text_copy(u->caller, sizeof(u->caller), caller);
	SLIST_INSERT_HEAD(&usages, u, link);
	return u;
}

void
usage_saw(struct usage *u, unsigned long count)
{
	if (u != NULL && count > u->most_seen)
		u->most_seen = count;
}

void
usage_acted(struct usage *u)
{
	if (u != NULL)
		u->acted = true;
}

void
usage_report(bool inherited)
{
	const struct usage *u;

	SLIST_FOREACH(u, &usages, link) {
		struct m9e_text t = { 0 };

		if (u->acted || (!inherited && u->owner != getpid()))
			continue;
		if (u->site != NULL)
			m9e_append(&t, "%s: ", m9e_where(u->site));
		m9e_append(&t, "%s never acted", u->title);
		if (u->most_seen == 0 && u->caller[0] != '\0')
			m9e_append(&t,
			    ": no request that may fail came from \"%s\" and "
			    "passed its filters",
			    u->caller);
		else if (u->most_seen == 0)
			m9e_append(&t, ": no request matched it");
		else
			m9e_append(&t, ": only %lu request%s matched it",
			    u->most_seen, plural(u->most_seen));
		remark(REMARK_PLAIN, "%s", text_string(&t));
		text_free(&t);
	}
}
