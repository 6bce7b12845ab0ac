#include <stdio.h>
#include <string.h>

#include "host/giant.h"
#include "host/memory.h"
#include "report/console.h"
#include "report/format.h"
#include "settings/settings.h"

#define CONSOLE_SIZE ((size_t)1 << 20)

/* The buffer never moves, so a test may read it while a thread prints. */
static char *console; /* [G] mapped at first use */
static size_t length; /* [G] */

static void
console_open(void)
{
	if (console == NULL)
		console = host_map(CONSOLE_SIZE + 1, false);
}

/* Like a kernel's, a full buffer forgets its oldest lines. */
void
console_write(const char *s)
{
	size_t more = strlen(s);

	console_open();
	if (more > CONSOLE_SIZE / 2) {
		s += more - CONSOLE_SIZE / 2;
		more = CONSOLE_SIZE / 2;
	}
	if (length + more > CONSOLE_SIZE) {
		memmove(console, console + length - CONSOLE_SIZE / 2,
		    CONSOLE_SIZE / 2);
		length = CONSOLE_SIZE / 2;
	}
	memcpy(console + length, s, more + 1);
	length += more;
}

size_t
console_length(void)
{
	return length;
}

void
console_truncate(size_t kept)
{
	if (kept < length)
		console[length = kept] = '\0';
}

const char *
m9_console(void)
{
	giant_enter();
	console_open();
	giant_leave();
	return console;
}

int
m9e_vprintf(const char *fmt, va_list ap)
{
	struct m9e_text t = { 0 };
	int written;

	format_kernel(&t, fmt, ap);
	giant_enter();
	console_write(text_string(&t));
	if (settings.console)
		fwrite(text_string(&t), 1, t.length, stdout);
	giant_leave();
	written = (int)t.length;
	text_free(&t);
	return written;
}
