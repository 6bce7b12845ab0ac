/*
 * Each entry is "key=value" and a NUL.  check/result.c reads them:
 *
 *	drivers, driver, bus		what was found in the file
 *	id, device, probes, progress	the device, and how far it went
 *	phase				one that ran
 *	gap, remark			what was not checked; what else to know
 *	requests, points, runs		the sweep
 *	finding				its kind; entries up to the next are its
 *own blocks, end
 */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cycle/account.h"
#include "cycle/crash.h"
#include "cycle/excuse.h"
#include "cycle/probe.h"
#include "engine/dialect.h"
#include "harness/linked.h"
#include "host/file.h"
#include "host/process.h"
#include "report/suppress.h"

static int file = -1;
static const char *folder;

/* From account_life(). */
static const struct description *chosen;
static struct outcome baseline;

void
account_open(const char *path, const char *devices)
{
	file = open(
	    path, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC, 0666);
	if (file == -1)
		host_stop("cannot write \"%s\": %s", path, strerror(errno));
	folder = devices;
}

void
account_add(const char *key, const char *format, ...)
{
	struct m9e_text t = { 0 };
	va_list ap;

	m9e_append(&t, "%s=", key);
	va_start(ap, format);
	text_vappend(&t, format, ap);
	va_end(ap);
	if (write(file, t.bytes, t.length + 1) != (ssize_t)t.length + 1)
		host_stop("cannot write the results: %s", strerror(errno));
	text_free(&t);
}

/* A file is named by what is in it, so an old replay line stays true. */
static void
add_device(const char *key, const struct description *device)
{
	struct m9e_text text = { 0 }, path = { 0 };
	uint64_t digest = UINT64_C(0xcbf29ce484222325);

	description_print(&text, device);
	for (size_t i = 0; i < text.length; i++)
		digest =
		    (digest ^ (uint8_t)text.bytes[i]) * UINT64_C(0x100000001b3);
	m9e_append(&path, "%s-%012" PRIx64 ".device", folder, digest >> 16);
	if (!host_replace_file(path.bytes, text.bytes, text.length))
		host_stop(
		    "cannot write \"%s\": %s", path.bytes, strerror(errno));
	account_add(key, "%s", path.bytes);
	text_free(&text);
	text_free(&path);
}

static void
add_place(const char *key, m9e_site site)
{
	const struct host_symbol *s = site_symbol(site);

	if (site != NULL && s->file != NULL)
		account_add(key, "%d %s %s", s->line,
		    s->function != NULL ? s->function : "?", s->file);
}

static void
add_finding(const struct m9e_report *r, const char *text, enum weight weight,
    const struct description *device)
{
	static const char *const weights[] = { [WEIGHT_SURE] = "sure",
		[WEIGHT_MARKED] = "marked",
		[WEIGHT_ASIDE] = "aside" };

	account_add("finding", "%s", m9_kind_name(r->kind));
	account_add("message", "%s", r->sentence);
	account_add("report", "%s", text);
	account_add("weight", "%s", weights[weight]);
	add_place("place",
	    r->site != NULL && r->kind != M9_LEAK ? r->site : r->allocated);
	add_device("with", device);
}

/* Probes and sweeps may each meet one misuse.  Leaks are told apart already. */
static bool
is_news(const struct m9e_report *r, enum weight weight)
{
	static struct words told;
	char key[128];

	snprintf(key, sizeof(key), "%d %d %p %p %p", weight, r->kind, r->site,
	    r->allocated, r->freed);
	return r->kind == M9_LEAK || r->site == NULL ||
	    words_add_once(&told, key);
}

/* Add why a report that is no bug ended a run, and where. */
static void
describe_stop(struct m9e_text *t, const struct m9e_report *r)
{
	const char *name =
	    r->kind == M9_UNIMPLEMENTED ? m9e_trap_name(r->address) : NULL;

	if (r->site != NULL) {
		m9e_append(t, " at ");
		site_name(t, r->site);
	}
	if (name != NULL)
		m9e_append(t, ", since nothing supplies %s (%s)", name,
		    trap_explanation(r->address));
	else if (r->kind == M9_LOCK_MISUSE)
		m9e_append(t,
		    ", at a lock of the kernel's that nothing has initialised");
	else if (r->kind == M9_DEADLOCK)
		m9e_append(
		    t, ", perhaps waiting for the device: %s", r->sentence);
	else
		m9e_append(t, ": %s", r->sentence);
}

static void
add_crash(const struct crash *c)
{
	const struct m9e_report *r = &c->record.report;
	const enum weight weight = crash_weight(c);
	struct m9e_text t = { 0 };

	if (c->provenance == MET_BY_IOCTL && weight == WEIGHT_STOP) {
		m9e_append(&t, "an ioctl stopped");
		describe_stop(&t, r);
		account_add("gap", "%s", t.bytes);
	} else if (c->provenance == MET_ALWAYS) {
		m9e_append(&t, "%s stopped", phase_names[c->outcome.phase]);
		if (c->record.standing == FINDING_SUPPRESSED)
			m9e_append(&t, " at a suppressed finding");
		else if (weight == WEIGHT_STOP)
			describe_stop(&t, r);
		else
			m9e_append(
			    &t, " at a finding (%s)", m9_kind_name(r->kind));
		account_add("gap", "%s", t.bytes);
	}
	text_clear(&t);
	if (weight != WEIGHT_STOP && is_news(r, weight)) {
		report_print(&t, r);
		m9e_append(&t, "    %-10s %s, with no failure injected\n",
		    "during",
		    c->provenance == MET_BY_IOCTL ?
			"a life with one more ioctl" :
			c->outcome.died ? phase_names[c->outcome.phase] :
					  "a life with another device");
		report_print_suppression(&t, r);
		add_finding(r, t.bytes, weight, &c->device);
	}
	text_free(&t);
}

void
account_crashes(void)
{
	for (const struct crash *c = crashes; c != NULL; c = c->next)
		if (c->provenance != MET_IN_SWEEP)
			add_crash(c);
}

static void
add_exit(const struct outcome *o, const char *console)
{
	struct m9e_text t = { 0 };

	m9e_append(&t, "attach gave up");
	if (o->left_at != NULL) {
		m9e_append(&t, " at ");
		site_name(&t, o->left_at);
	}
	if (*console != '\0')
		m9e_append(&t, ", after printing \"%s\"", console);
	account_add("gap", "%s", t.bytes);
	text_free(&t);
}

void
account_life(const struct m9e_driver *driver, const struct description *device,
    const struct outcome *o, const char *console)
{
	struct m9e_text id = { 0 };

	chosen = device;
	baseline = *o;
	if (driver->sort == M9E_PCI_DRIVER && o->matched) {
		identity_print(&id, &device->identity);
		account_add("id", "%s", id.bytes);
	}
	add_device("device", device);
	account_add("probes", "%" PRIu64, probes_made);
	account_add("progress", "%s",
	    o->attached	   ? "attached" :
		o->matched ? "unattached" :
			     "unmatched");
	for (unsigned phase = 0; phase < PHASES && o->attached; phase++)
		if ((o->phases & 1U << phase) != 0 &&
		    !(o->died && o->phase == phase) &&
		    (phase != PHASE_DETACH || !o->kept))
			account_add("phase", "%s", phase_names[phase]);
	if (o->attached && o->kept)
		account_add("remark",
		    "it has no detach, or that refused, so it keeps what "
		    "attach acquired");
	if (!o->matched && !o->died)
		account_add("gap", "it matched no device that was tried");
	else if (!o->attached && !(o->died && o->phase == PHASE_ATTACH))
		add_exit(o, console);
	text_free(&id);
}

/* With no failure injected, an attach gives up because of the device. */
static enum weight
weight_of(const struct cause *c)
{
	const struct m9e_report *r = &c->record.report;

	if (c->record.run->point == NULL && !baseline.attached &&
	    !crashes_trust_device)
		return WEIGHT_ASIDE;
	if (c->record.run->prompted && !crashes_trust_device &&
	    (r->kind == M9_FAULT || r->kind == M9_USE_AFTER_FREE))
		return WEIGHT_ASIDE;
	/* The search has crashed it there with register values alone. */
	for (const struct crash *seen = crashes; seen != NULL;
	     seen = seen->next)
		if (seen->record.report.kind == r->kind &&
		    r->kind == M9_FAULT &&
		    (uintptr_t)r->address >= M9E_PAGE_SIZE &&
		    site_own(seen->record.report.site) == site_own(r->site))
			return WEIGHT_ASIDE;
	return WEIGHT_SURE;
}

/* A sleep that ends unless a request fails is not waiting for the device. */
static bool
is_stop(const struct cause *c)
{
	const struct m9e_report *r = &c->record.report;

	return report_is_stop(r,
	    baseline.reads != 0 &&
		(c->record.run->point == NULL ||
		    strstr(r->sentence, "wakeup") == NULL));
}

static void
add_cause(const struct summary *s, const struct cause *c)
{
	const struct m9e_report *r = &c->record.report;
	struct m9e_text t = { 0 };

	if (is_stop(c)) {
		m9e_append(&t, "%zu run%s stopped", c->runs + c->orders,
		    plural(c->runs + c->orders));
		describe_stop(&t, r);
		account_add("gap", "%s", t.bytes);
	} else if (is_news(r, weight_of(c))) {
		summary_describe_cause(&t, c);
		if (settings.races)
			m9e_append(&t, "    %-10s %s\n", "during",
			    "detach or close, with the device in use");
		add_finding(r, t.bytes, weight_of(c), chosen);
		add_place("failed", run_failure(c->record.run));
		text_clear(&t);
		summary_replay_value(&t, s, c->record.run);
		account_add("replay", "%s", text_string(&t));
	}
	text_free(&t);
}

static void
add_lines(const char *key, struct m9e_text *t)
{
	struct words lines = { 0 };

	words_split(&lines, text_string(t), "\n");
	for (size_t i = 0; i < lines.count; i++)
		account_add(key, "%s", lines.at[i]);
	words_free(&lines);
	text_clear(t);
}

static void
add_caveats(const struct summary *s)
{
	struct m9e_text t = { 0 };

	for (size_t i = 0; i < s->remarks.count; i++)
		account_add(
		    s->limit_met ? "gap" : "remark", "%s", s->remarks.at[i]);
	if (!s->baseline_ended)
		account_add("gap",
		    "the first run did not reach its end, so nothing was "
		    "failed");
	summary_print_unjudged(&t, &s->counts, "");
	add_lines("gap", &t);
	if (s->suppressed != 0 || board->spared != 0)
		account_add("remark",
		    "%zu finding%s suppressed, and %" PRIu64
		    " request%s spared",
		    s->suppressed, plural(s->suppressed), board->spared,
		    plural(board->spared));
	suppress_print_unused(&t, "");
	add_lines("unused", &t);
	text_free(&t);
}

static void
add_causes(const struct summary *s)
{
	for (size_t i = 0; i < s->cause_count; i++) {
		const struct cause *c = s->causes[i];
		struct m9e_text t = { 0 };

		if (cause_is_excused(c, &t))
			account_add("remark", "%s", t.bytes);
		else if (!cause_repeats(s, i))
			add_cause(s, c);
		text_free(&t);
	}
}

void
account_sweep(const struct summary *s)
{
	account_add("requests", "%" PRIu64, board->requests);
	account_add("points", "%zu", board->point_count);
	account_add(
	    "runs", "%zu", board->run_count - s->counts.runs[RUN_NOT_MADE]);
	add_causes(s);
	add_caveats(s);
}

void
account_races(const struct summary *s)
{
	struct m9e_text t = { 0 };

	add_causes(s);
	if (!s->baseline_ended) {
		account_add("gap",
		    "detach with the device open did not reach its end, so no "
		    "other order was tried");
		return;
	}
	account_add("orders", "%zu", summary_orders());
	summary_print_orders(&t, "");
	add_lines("raced", &t);
	summary_print_order_caveats(&t, "");
	add_lines("gap", &t);
	text_free(&t);
}

void
account_close(void)
{
	struct m9e_text t = { 0 };

	for (size_t i = 0; course_hits != NULL && i < course_block_limit(); i++)
		if (course_hits[i] != 0)
			m9e_append(&t, " %zx", i);
	account_add("blocks", "%s", text_string(&t));
	account_add("end", "%s", "");
	text_free(&t);
}
