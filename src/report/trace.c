#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "host/process.h"
#include "report/site.h"
#include "report/trace.h"
#include "settings/settings.h"

#define TRACE_VERSION 1
#define FLUSH_AT      65536

static int fd = -1;		/* [G] */
static struct m9e_text pending; /* [G] */
static uint64_t began;		/* [G] */
static unsigned track;		/* [G] whose turn it is, or 0 */

void
trace_abandon(void)
{
	if (fd != -1)
		close(fd);
	fd = -1;
	text_free(&pending);
	attend(ATTEND_TRACE, false);
}

void
trace_flush(void)
{
	for (size_t done = 0; done < pending.length;) {
		const ssize_t n =
		    write(fd, pending.bytes + done, pending.length - done);

		if (n == -1 && errno != EINTR)
			host_stop(
			    "cannot write the trace: %s", strerror(errno));
		done += n > 0 ? (size_t)n : 0;
	}
	text_clear(&pending);
}

/* The array form, which stays readable if the process dies before the "]". */
bool
trace_open(const char *path)
{
	const int opened =
	    open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);

	if (opened == -1)
		return false;
	trace_close();
	fd = opened;
	began = host_now();
	attend(ATTEND_TRACE, true);
	m9e_append(&pending,
	    "[{\"ph\":\"M\",\"pid\":1,\"name\":\"process_name\",\"args\":"
	    "{\"name\":\"malloc9\",\"version\":%d}}",
	    TRACE_VERSION);
	trace_flush();
	return true;
}

void
trace_close(void)
{
	if (fd == -1)
		return;
	trace_turn(0);
	m9e_append(&pending, "\n]\n");
	trace_flush();
	trace_abandon();
}

static bool
begin_event(char phase, const char *name)
{
	uint64_t now;

	if (fd == -1)
		return false;
	if (pending.length >= FLUSH_AT)
		trace_flush();
	now = host_now() - began;
	m9e_append(&pending,
	    ",\n{\"ph\":\"%c\",\"pid\":1,\"tid\":%d,\"ts\":%ju.%03ju,\"name\":",
	    phase, track != 0 ? (int)track : gettid(), (uintmax_t)(now / 1000),
	    (uintmax_t)(now % 1000));
	text_json(&pending, name);
	return true;
}

static void
end_with_request(const char *type, size_t size, m9e_site site)
{
	m9e_append(&pending, ",\"args\":{\"type\":");
	text_json(&pending, type);
	m9e_append(&pending, ",\"size\":%zu,\"site\":", size);
	text_json(&pending, site_symbol(site)->where);
	m9e_append(&pending, "}}");
}

void
trace_turn(unsigned number)
{
	if (track != 0 && begin_event('E', "running"))
		m9e_append(&pending, "}");
	if ((track = number) != 0 && begin_event('B', "running"))
		m9e_append(&pending, "}");
}

void
trace_name_track(unsigned number, const char *name)
{
	if (fd == -1)
		return;
	m9e_append(&pending,
	    ",\n{\"ph\":\"M\",\"pid\":1,\"tid\":%u,\"name\":\"thread_name\","
	    "\"args\":{\"name\":",
	    number);
	text_json(&pending, name);
	m9e_append(&pending, "}}");
}

void
trace_memory(const char *type, size_t bytes)
{
	if (begin_event('C', type))
		m9e_append(&pending, ",\"args\":{\"bytes\":%zu}}", bytes);
}

void
trace_mark(const char *what, const char *type, size_t size, m9e_site site)
{
	if (begin_event('i', what))
		end_with_request(type, size, site);
}

void
trace_sleep_begin(const char *type, size_t size, m9e_site site)
{
	/*
	 * A track's slices must nest, but a sleep lasts beyond its thread's
	 * turn.
	 */
	if (begin_event(track != 0 ? 'i' : 'B', "sleep"))
		end_with_request(type, size, site);
}

void
trace_sleep_end(void)
{
	if (track == 0 && begin_event('E', "sleep"))
		m9e_append(&pending, "}");
}
