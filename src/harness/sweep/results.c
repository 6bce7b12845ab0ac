#include <errno.h>
#include <string.h>

#include "harness/sweep/results.h"
#include "host/file.h"
#include "host/process.h"

/* Each call of m9_sweep() after the first writes to r.2.xml, r.3.xml, ... */
static void
name_result(struct m9e_text *name, const char *path, uint64_t number)
{
	const char *extension = strrchr(basename(path), '.');

	if (strcmp(path, "-") == 0)
		host_stop("sweep: results need a file; for a pipe, name "
			  "/dev/fd/N");
	if (extension == NULL)
		extension = path + strlen(path);
	text_add(name, path, (size_t)(extension - path));
	if (number > 1)
		m9e_append(name, ".%ju", (uintmax_t)number);
	m9e_append(name, "%s", extension);
}

/* With no summary, only see whether it could be written. */
static void
write_result(const char *path, uint64_t number, const struct summary *s,
    void (*format)(struct m9e_text *, const struct summary *))
{
	struct m9e_text name = { 0 }, t = { 0 };

	if (*path == '\0')
		return;
	name_result(&name, path, number);
	if (s != NULL)
		format(&t, s);
	if (s != NULL ? !host_replace_file(name.bytes, t.bytes, t.length) :
			!host_may_write(name.bytes))
		host_stop("sweep: cannot write \"%s\": %s", name.bytes,
		    strerror(errno));
	text_free(&name);
	text_free(&t);
}

void
results_check(uint64_t number)
{
	write_result(settings.sweep_json, number, NULL, NULL);
	write_result(settings.sweep_junit, number, NULL, NULL);
}

void
results_write(const struct summary *s)
{
	write_result(settings.sweep_json, s->number, s, summary_json);
	write_result(settings.sweep_junit, s->number, s, summary_junit);
}
