#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "cycle/crash.h"
#include "cycle/memo.h"
#include "cycle/probe.h"
#include "harness/sweep/output.h"
#include "host/file.h"
#include "host/process.h"

#define SEPARATOR "\f"

static bool
read_file(const char *path, struct m9e_text *t)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd == -1)
		return false;
	output_read(fd, 0, t);
	close(fd);
	return true;
}

struct description
device_file_read(const char *path)
{
	struct m9e_text text = { 0 }, error = { 0 };
	struct description d;

	if (!read_file(path, &text))
		host_stop("cannot read \"%s\": %s", path, strerror(errno));
	if (!description_parse(&d, text_string(&text), &error))
		host_stop("%s: %s", path, error.bytes);
	text_free(&text);
	return d;
}

static bool
parse(struct description *d, const char *text)
{
	struct m9e_text error = { 0 };
	const bool good = description_parse(d, text, &error);

	text_free(&error);
	return good;
}

static bool
survives(const struct m9e_driver *driver, const struct description *d)
{
	const struct outcome o = probe(driver, d, GOAL_ALL, 0);

	return o.attached && !o.died;
}

bool
memo_recall(
    const char *path, const struct m9e_driver *driver, struct description *d)
{
	struct m9e_text text = { 0 };
	struct words devices = { 0 };
	struct description other;
	bool good;

	read_file(path, &text);
	words_split(&devices, text_string(&text), SEPARATOR);
	good = devices.count != 0 && parse(d, devices.at[0]) &&
	    survives(driver, d);
	for (size_t i = 1; good && i < devices.count; i++) {
		if (parse(&other, devices.at[i])) {
			probe(driver, &other, GOAL_ALL, 0);
			crash_note(&other, MET_IN_SEARCH);
			if (course->outcome.attached)
				crash_note_survived(&other, MET_IN_SEARCH);
		}
		description_free(&other);
	}
	/* The edit may have mended what a phase was skipped for. */
	d->skipped = 0;
	words_free(&devices);
	text_free(&text);
	return good;
}

void
memo_write(const char *path, const struct description *chosen)
{
	struct m9e_text t = { 0 };

	description_print(&t, chosen);
	for (const struct crash *c = crashes; c != NULL; c = c->next)
		if (c->provenance == MET_IN_SEARCH &&
		    crash_weight(c) != WEIGHT_STOP) {
			m9e_append(&t, SEPARATOR);
			description_print(&t, &c->device);
		}
	if (!host_replace_file(path, t.bytes, t.length))
		host_stop("cannot write \"%s\": %s", path, strerror(errno));
	text_free(&t);
}
