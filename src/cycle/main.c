/* The program that "malloc9 check" builds.  Each run checks one driver. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cycle/account.h"
#include "cycle/crash.h"
#include "cycle/memo.h"
#include "cycle/probe.h"
#include "cycle/race.h"
#include "cycle/search.h"
#include "cycle/subject.h"
#include "cycle/tune.h"
#include "harness/sweep/jobs.h"
#include "harness/sweep/sweep.h"
#include "heap/heap.h"
#include "heap/module.h"
#include "host/giant.h"
#include "host/process.h"
#include "machine/plug.h"

/* With more points than this, only the first and last of each stack fail. */
#define EVERY_POINT_MAX 200

struct request_to_check {
	const char *name;    /* the only driver that is wanted */
	const char *driver;  /* its index */
	const char *results; /* for the account; NULL in a replay */
	const char *devices; /* what the paths of device files begin with */
	const char *device;  /* a file to use, in place of a search */
	const char *memo;
	const char *attach_only;
	const char *every;
	const char *refused; /* missing names, with spaces between */
};

static struct request_to_check
read_arguments(int argc, char **argv)
{
	struct request_to_check r = { .driver = "0", .refused = "" };
	const struct {
		const char *key;
		const char **value;
	} keys[] = { { "name=", &r.name }, { "driver=", &r.driver },
		{ "results=", &r.results }, { "devices=", &r.devices },
		{ "device=", &r.device }, { "memo=", &r.memo },
		{ "attach-only=", &r.attach_only }, { "every=", &r.every },
		{ "refused=", &r.refused } };

	for (int i = 1; i < argc; i++)
		for (size_t k = 0; k < M9E_COUNT(keys); k++)
			if (strncmp(
				argv[i], keys[k].key, strlen(keys[k].key)) == 0)
				*keys[k].value = argv[i] + strlen(keys[k].key);
	if (r.results == NULL && r.device == NULL)
		host_stop("this program is for \"malloc9 check\" to run");
	return r;
}

/* The life catches a panic, so a debugger would otherwise run past it. */
static void
stop_in_debugger(const struct m9_finding *finding, void *unused)
{
	(void)finding;
	(void)unused;
	raise(SIGTRAP);
}

static int
replay(const struct m9e_driver *driver, const struct description *device)
{
	struct life life = { driver, device, GOAL_ALL };

	course_for_sweep();
	if (host_is_debugged())
		m9_set_panic_hook(stop_in_debugger, NULL);
	if (replay_is_given(&settings.replay)) {
		m9_sweep(life_run, &life);
		if (settings.replay.ordered)
			race_sweep(&life);
	} else
		(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, life_run(&life));
	/* Findings fail the program as it exits. */
	return HOST_CLEAN;
}

static struct outcome
attach_only(const struct m9e_driver *driver, const struct description *device)
{
	const struct outcome o = probe(driver, device, GOAL_ATTACH, 0);

	probe_demand_supply();
	crash_note(device, MET_ALWAYS);
	return o;
}

/* The last probe is of the device that this leaves. */
static struct outcome
choose_device(const struct request_to_check *r, const struct m9e_driver *driver,
    struct description *device)
{
	const bool searches = r->device == NULL &&
	    driver->sort == M9E_PCI_DRIVER &&
	    !memo_recall(r->memo, driver, device);
	struct outcome o;

	if (r->device != NULL)
		*device = device_file_read(r->device);
	else if (searches)
		*device = search_for_device(driver);
	if (r->attach_only != NULL)
		return attach_only(driver, device);
	o = tune_to_survive(driver, device, searches);
	if (searches && o.attached && !o.died) {
		tune_for_coverage(driver, device);
		o = tune_to_survive(driver, device, false);
		memo_write(r->memo, device);
	}
	if (r->device == NULL && o.commands != 0 && !o.died) {
		if (!tune_ioctls(driver, device))
			account_add("gap",
			    "only the first %d ioctl commands were tried",
			    COMMANDS_MAX);
		o = tune_to_survive(driver, device, false);
	}
	return o;
}

static void
note_skips(const struct description *device, bool is_given)
{
	unsigned explained = 0;

	for (const struct crash *c = crashes; c != NULL; c = c->next)
		explained |= (unsigned)(c->provenance == MET_ALWAYS)
		    << c->outcome.phase;
	for (unsigned phase = 0; phase < PHASES; phase++)
		if ((device->skipped & ~explained & 1U << phase) != 0)
			account_add("gap",
			    is_given ?
				"the device file skips %s" :
				"%s stopped at the same place as another phase",
			    phase_names[phase]);
}

static void
check(const struct request_to_check *r, const struct m9e_driver *driver)
{
	static struct description device;
	struct life life = { driver, &device, GOAL_ALL };
	const bool races = settings.races;
	struct outcome o;

	crashes_trust_device = r->device != NULL;
	device = description_blank();
	o = choose_device(r, driver, &device);
	giant_enter();
	account_life(driver, &device, &o, course->console);
	note_skips(&device, r->device != NULL);
	account_crashes();
	settings.sweep_unique |=
	    o.requests > EVERY_POINT_MAX && r->every == NULL;
	giant_leave();
	if (r->attach_only != NULL || !o.matched || o.died)
		return;
	course_for_sweep();
	sweep_reporter = account_sweep;
	settings.races = false;
	m9_sweep(life_run, &life);
	sweep_reporter = account_races;
	if (races && o.attached)
		race_sweep(&life);
}

/*
 * Return how many are wanted.  Those of a bus that the machine lacks are wanted
 * only if there are no others, and a second foo is called foo.2.
 */
static size_t
find_driver(const struct request_to_check *r, struct m9e_driver *found,
    struct m9e_text *found_name)
{
	struct words names = { 0 };
	struct m9e_driver d;
	bool any_usable = false;
	size_t count = 0;

	for (size_t i = 0; autoconf()->find(i, &d); i++)
		any_usable |= d.sort != M9E_OTHER_DRIVER;
	for (size_t i = 0; autoconf()->find(i, &d); i++) {
		struct m9e_text name = { 0 };

		if (any_usable && d.sort == M9E_OTHER_DRIVER)
			continue;
		m9e_append(&name, "%s", d.name);
		for (size_t n = 2; !words_add_once(&names, name.bytes); n++) {
			text_clear(&name);
			m9e_append(&name, "%s.%zu", d.name, n);
		}
		if ((r->name == NULL || strcmp(r->name, name.bytes) == 0) &&
		    count++ == strtoul(r->driver, NULL, 10)) {
			*found = d;
			m9e_append(found_name, "%s", name.bytes);
		}
		text_free(&name);
	}
	words_free(&names);
	return count;
}

int
m9_check_main_(struct m9e_subject *s, int argc, char **argv)
{
	const struct request_to_check r = read_arguments(argc, argv);
	struct m9e_driver driver;
	struct m9e_text name = { 0 };
	size_t count;
	bool found;

	subject = s;
	sweep_keeps_daemons = true;
	words_split(&probe_refused, r.refused, " ");
	count = find_driver(&r, &driver, &name);
	found = name.length != 0;
	giant_enter();
	modules_have_no_test = true;
	heap_keep_all();
	site_want_stacks(STACKS_FOR_SWEEP, true);
	settings.console &= r.results == NULL;
	giant_leave();
	course_open();
	if (r.results == NULL) {
		const struct description device = device_file_read(r.device);

		if (!found || driver.sort == M9E_OTHER_DRIVER)
			host_stop("the file has no such driver to replay");
		return replay(&driver, &device);
	}
	account_open(r.results, r.devices);
	account_add("drivers", "%zu", count);
	if (found)
		account_add("driver", "%s", name.bytes);
	if (found && driver.sort == M9E_OTHER_DRIVER)
		account_add("bus", "%s", driver.bus != NULL ? driver.bus : "?");
	else if (found)
		check(&r, &driver);
	account_close();
	_exit(HOST_CLEAN);
}
