#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/configure.h"
#include "harness/options.h"
#include "heap/heap.h"
#include "heap/type.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "pressure/inject.h"
#include "pressure/names.h"
#include "report/finding.h"
#include "report/suppress.h"
#include "report/trace.h"

/* All [G]. */
static struct options *own_defaults; /* from m9_set_defaults(), or NULL */
static struct options *at_boot;	 /* those, then the environment's, or NULL */
static struct fail_options fail; /* in force */
static bool fail_has_when;
static const char *environment = "";
static const char *command = "";

static void
apply_fail_rule(void)
{
	const struct m9_rule rule = { .nth = fail.nth,
		.from = fail.from,
		.every = fail.every,
		.times = fail.times,
		.probability = fail.probability,
		.type = fail.type,
		.size_min = fail.size.min,
		.size_max = fail.size.max,
		.flags = fail.flags,
		.function = fail.function,
		.file = fail.file };
	/* fail_nth=0 means never, not that there is no condition. */
	const bool never = fail_has_when && fail.probability <= 0 &&
	    (fail.nth | fail.from | fail.every | fail.times) == 0;

	inject_set(RULE_OPTIONS_FAIL, never ? NULL : &rule);
}

static void
wish(const char *type, bool keep, size_t limit)
{
	if (type == NULL)
		host_stop("a type's name is NULL");
	if (!(keep ? type_wish_kept(type) : type_wish_limit(type, limit)))
		host_stop("cannot name \"%s\": at most %d types may be limited "
			  "or kept",
		    type, WISHES_MAX);
}

static bool
apply_trace(const char *path)
{
	if (strcmp(path, settings.trace) == 0)
		return true;
	if (*path == '\0')
		trace_close();
	else if (!trace_open(path)) {
		host_warn("cannot write the trace to \"%s\": %s", path,
		    strerror(errno));
		return false;
	}
	return true;
}

static bool
files_clash(const struct settings *s)
{
	struct m9e_text error = { 0 };
	const bool clash = options_files_clash(s, "/proc/self/exe", &error);

	if (clash)
		host_warn("%s", text_string(&error));
	text_free(&error);
	return clash;
}

static bool
apply(const struct options *o)
{
	if (o->help) {
		struct m9e_text help = { 0 };

		options_help(&help);
		fputs(text_string(&help), stdout);
		text_free(&help);
		host_exit(HOST_CLEAN);
	}
	if (files_clash(&o->settings) ||
	    !suppress_use(o->settings.suppressions) ||
	    !apply_trace(o->settings.trace)) {
		suppress_use(settings.suppressions);
		return false;
	}
	settings = o->settings;
	name_mention(settings.guard.type);
	fail = o->fail;
	fail_has_when |= (o->given & GROUP_FAIL_WHEN) != 0;
	if ((o->given & (GROUP_FAIL_WHEN | GROUP_FAIL_WHICH)) != 0)
		apply_fail_rule();
	if ((o->given & GROUP_EFAULT) != 0) {
		const struct m9_rule rule = { M9_EFAULT, .nth = o->efault_nth };

		inject_set(RULE_OPTIONS_EFAULT, rule.nth != 0 ? &rule : NULL);
	}
	for (size_t i = 0; i < o->named_count; i++)
		wish(o->named[i].type, o->named[i].keep, o->named[i].limit);
	heap_configure();
	return true;
}

static bool
parse(struct options *o, const char *source, const char *text)
{
	struct m9e_text error = { 0 };
	const bool ok = options_parse(o, text != NULL ? text : "", &error);

	if (!ok)
		host_warn("%s: %s", source, text_string(&error));
	text_free(&error);
	return ok;
}

/* A replay counts from the program's start, so it cannot be asked for later. */
static bool
parse_call(struct options *o, const char *function, const char *text)
{
	const struct replay before = o->settings.replay;
	bool same;

	if (!parse(o, function, text))
		return false;
	same = o->settings.replay.point == before.point &&
	    o->settings.replay.ordered == before.ordered;
	if (!same)
		host_warn("%s: replay works only in MALLOC9_OPTIONS", function);
	return same;
}

static bool
parse_environment(struct options *o)
{
	return parse(o, "MALLOC9_OPTIONS", environment) &&
	    parse(o, "sweep", command);
}

static void
remember(struct options **kept, const struct options *o)
{
	*kept = host_grow(*kept, 1, sizeof(*o));
	**kept = *o;
}

void
configure_reset(void)
{
	fail_has_when = false;
	if (at_boot == NULL)
		remember(&at_boot,
		    &(struct options){ .settings = default_settings });
	if (!apply(at_boot))
		host_exit(HOST_BAD_USE);
}

static __attribute__((noinline)) void
boot_with_options(void)
{
	struct options o = { .settings = default_settings };

	if (!parse_environment(&o))
		host_exit(HOST_BAD_USE);
	remember(&at_boot, &o);
	configure_reset();
}

void
configure_boot(const char *command_options)
{
	const char *text = getenv("MALLOC9_OPTIONS");

	if (text != NULL)
		environment = text;
	if (command_options != NULL)
		command = command_options;
	/* Page faults are most of a start, so the usual one copies nothing. */
	if (*environment == '\0' && *command == '\0')
		heap_configure();
	else
		boot_with_options();
}

const char *
configure_environment(void)
{
	return environment;
}

int
m9_configure(const char *text)
{
	struct options o;
	bool ok;

	giant_enter();
	o = (struct options){ .settings = settings, .fail = fail };
	ok = parse_call(&o, "m9_configure", text) && apply(&o);
	giant_leave();
	return ok ? 0 : -1;
}

int
m9_set_defaults(const char *text)
{
	struct options own, boot, now;
	bool ok;

	giant_enter();
	own = own_defaults != NULL ?
	    *own_defaults :
	    (struct options){ .settings = default_settings };
	now = (struct options){ .settings = settings, .fail = fail };
	ok = parse_call(&own, "m9_set_defaults", text);
	boot = own;
	ok = ok && parse_environment(&boot) &&
	    parse(&now, "m9_set_defaults", text) && parse_environment(&now) &&
	    apply(&now);
	if (ok) {
		remember(&own_defaults, &own);
		remember(&at_boot, &boot);
	}
	giant_leave();
	return ok ? 0 : -1;
}

static void
set_size(size_t *setting, size_t bytes)
{
	giant_enter();
	*setting = bytes;
	budget_configure();
	giant_leave();
}

void
m9_set_budget(size_t bytes)
{
	set_size(&settings.budget, bytes);
}

void
m9_set_reserve(size_t bytes)
{
	set_size(&settings.reserve, bytes);
}

void
m9_set_limit(const char *type, size_t bytes)
{
	giant_enter();
	wish(type, false, bytes);
	giant_leave();
}

void
m9_keep_type(const char *type)
{
	giant_enter();
	wish(type, true, 0);
	giant_leave();
}
