/* sbuf(9).  A tree has its own. */
#include "dialect/freebsd/freebsd.h"

#include <sys/sbuf.h>

#include <m9/sysctl_add.h>

#define FIRST_SIZE 16

static struct malloc_type sbuf_type = { .ks_mark = TYPE_MARK,
	.ks_shortdesc = "sbuf" };

static struct sbuf *
make(struct sbuf *s, char *buffer, int size, int flags, m9e_site site)
{
	if (size < 0)
		m9e_panic(site,
		    "attempt to create an sbuf of negative length (%d)", size);
	if (s == NULL) {
		s = malloc_for(sizeof(*s), &sbuf_type, M_WAITOK, site);
		flags |= SBUF_DYNSTRUCT;
	}
	if (buffer == NULL) {
		if ((flags & SBUF_AUTOEXTEND) != 0)
			size = MAX(size, FIRST_SIZE);
		buffer = malloc_for(
		    (size_t)size, &sbuf_type, M_WAITOK | M_ZERO, site);
		flags |= SBUF_DYNAMIC;
	}
	*s = (struct sbuf){ .s_buf = buffer, .s_size = size, .s_flags = flags };
	return s;
}

struct sbuf *
sbuf_new(struct sbuf *s, char *buffer, int size, int flags)
{
	return make(s, buffer, size, flags, M9E_CALLER);
}

/* The request gets the whole text at sbuf_finish(). */
struct sbuf *
sbuf_new_for_sysctl(
    struct sbuf *s, char *buffer, int size, struct sysctl_req *req)
{
	s = make(s, buffer, size, SBUF_AUTOEXTEND, M9E_CALLER);
	s->s_request = req;
	return s;
}

static void
require(const struct sbuf *s, bool finished, const char *op, m9e_site site)
{
	m9e_require_live(s, "sbuf", site);
	if (s == NULL || s->s_buf == NULL)
		m9e_panic(
		    site, "%s called with uninitialized or corrupt sbuf", op);
	if (((s->s_flags & SBUF_FINISHED) != 0) != finished)
		m9e_panic(site, "%s called with %sfinished or corrupt sbuf", op,
		    finished ? "un" : "");
}

static void
extend(struct sbuf *s, ssize_t size, m9e_site site)
{
	char *larger =
	    malloc_for((size_t)size, &sbuf_type, M_WAITOK | M_ZERO, site);

	memcpy(larger, s->s_buf, (size_t)s->s_len);
	if ((s->s_flags & SBUF_DYNAMIC) != 0)
		free_for(s->s_buf, &sbuf_type, site);
	s->s_buf = larger;
	s->s_size = size;
	s->s_flags |= SBUF_DYNAMIC;
}

/* Return how many of these bytes fit, with a NUL after them. */
static size_t
reserve(struct sbuf *s, size_t count, const char *op, m9e_site site)
{
	const ssize_t needed = s->s_len + (ssize_t)count + 1;

	require(s, false, op, site);
	if (s->s_error != 0)
		return 0;
	if (needed > s->s_size && (s->s_flags & SBUF_AUTOEXTEND) != 0)
		extend(s, 2 * needed, site);
	if (needed <= s->s_size)
		return count;
	s->s_error = ENOMEM;
	return (size_t)MAX(s->s_size - s->s_len - 1, 0);
}

static int
append(struct sbuf *s, const void *bytes, size_t count, const char *op,
    m9e_site site)
{
	count = reserve(s, count, op, site);
	memcpy(s->s_buf + s->s_len, bytes, count);
	s->s_len += (ssize_t)count;
	return s->s_error != 0 ? -1 : 0;
}

int
sbuf_bcat(struct sbuf *s, const void *bytes, size_t count)
{
	return append(s, bytes, count, "sbuf_bcat", M9E_CALLER);
}

int
sbuf_cat(struct sbuf *s, const char *text)
{
	return append(s, text, strlen(text), "sbuf_cat", M9E_CALLER);
}

int
sbuf_putc(struct sbuf *s, int c)
{
	return append(s, &(char){ (char)c }, 1, "sbuf_putc", M9E_CALLER);
}

int
sbuf_printf(struct sbuf *s, const char *fmt, ...)
{
	char none[1];
	size_t count;
	va_list ap;

	va_start(ap, fmt);
	count = (size_t)m9e_vformat(none, sizeof(none), fmt, ap);
	va_end(ap);
	count = reserve(s, count, "sbuf_printf", M9E_CALLER);
	va_start(ap, fmt);
	m9e_vformat(s->s_buf + s->s_len, count + 1, fmt, ap);
	va_end(ap);
	s->s_len += (ssize_t)count;
	return s->s_error != 0 ? -1 : 0;
}

void
sbuf_clear(struct sbuf *s)
{
	s->s_flags &= ~SBUF_FINISHED;
	s->s_error = 0;
	s->s_len = 0;
}

int
sbuf_error(const struct sbuf *s)
{
	return s->s_error;
}

int
sbuf_finish(struct sbuf *s)
{
	require(s, false, "sbuf_finish", M9E_CALLER);
	s->s_buf[s->s_len] = '\0';
	s->s_flags |= SBUF_FINISHED;
	if (s->s_request != NULL && s->s_error == 0)
		s->s_error =
		    SYSCTL_OUT(s->s_request, s->s_buf, (size_t)s->s_len + 1);
	return s->s_error;
}

char *
sbuf_data(struct sbuf *s)
{
	require(s, true, "sbuf_data", M9E_CALLER);
	return s->s_buf;
}

ssize_t
sbuf_len(struct sbuf *s)
{
	return s->s_error != 0 ? -1 : s->s_len;
}

void
sbuf_delete(struct sbuf *s)
{
	int flags;

	m9e_require_live(s, "sbuf", M9E_CALLER);
	flags = s->s_flags;
	require(s, (flags & SBUF_FINISHED) != 0, "sbuf_delete", M9E_CALLER);
	if ((flags & SBUF_DYNAMIC) != 0)
		free_for(s->s_buf, &sbuf_type, M9E_CALLER);
	*s = (struct sbuf){ .s_buf = NULL };
	if ((flags & SBUF_DYNSTRUCT) != 0)
		free_for(s, &sbuf_type, M9E_CALLER);
}
