/* sbuf(9).  A tree has its own. */
#include "dialect/freebsd/machine/newbus.h"

#include <sys/sbuf.h>

#define FIRST_SIZE  16
#define LEAST_SIZE  2
#define SYSCTL_SIZE 64
#define USER_FLAGS  0xffff

static struct malloc_type sbuf_type = { .ks_mark = TYPE_MARK,
	.ks_shortdesc = "sbuf" };

static struct sbuf *
make(struct sbuf *s, char *buffer, int size, int flags, m9e_site site)
{
	if (size < 0)
		m9e_panic(site,
		    "attempt to create an sbuf of negative length (%d)", size);
	if ((flags & ~USER_FLAGS) != 0)
		m9e_panic(site, "sbuf_new called with invalid flags");
	if (!LEGACY && (flags & SBUF_AUTOEXTEND) == 0 && size < LEAST_SIZE)
		m9e_panic(site, "sbuf buffer %d smaller than minimum %d bytes",
		    size, LEAST_SIZE);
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

/* It never grows: the request gets its text whenever it is full. */
struct sbuf *
sbuf_new_for_sysctl(
    struct sbuf *s, char *buffer, int size, struct sysctl_req *req)
{
	if (!LEGACY && buffer == NULL && size == 0)
		size = SYSCTL_SIZE;
	s = make(s, buffer, size, SBUF_FIXEDLEN, M9E_CALLER);
	s->s_request = req;
	return s;
}

static void
require_intact(const struct sbuf *s, const char *op, m9e_site site)
{
	m9e_require_live(s, "sbuf", site);
	if (s == NULL)
		m9e_panic(site, "%s called with a NULL sbuf pointer", op);
	if (s->s_buf == NULL)
		m9e_panic(
		    site, "%s called with uninitialized or corrupt sbuf", op);
	if (s->s_len >= s->s_size)
		m9e_panic(site, "wrote past end of sbuf (%ld >= %ld)",
		    (long)s->s_len, (long)s->s_size);
}

static void
require_no_drain(const struct sbuf *s, const char *op, m9e_site site)
{
	if (s->s_request != NULL)
		m9e_panic(site, "%s makes no sense on sbuf %p with drain", op,
		    (const void *)s);
}

static void
require(const struct sbuf *s, bool finished, const char *op, m9e_site site)
{
	require_intact(s, op, site);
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

static void
drain(struct sbuf *s, ssize_t count, m9e_site site)
{
	s->s_error = request_out(s->s_request, s->s_buf, (size_t)count, site);
	s->s_len = 0;
}

/* The buffer is full, and this many bytes are still to come. */
static void
make_room(struct sbuf *s, size_t count, m9e_site site)
{
	if (s->s_request != NULL && s->s_len != 0)
		drain(s, s->s_len, site);
	else if ((s->s_flags & SBUF_AUTOEXTEND) != 0)
		extend(s, 2 * (s->s_size + (ssize_t)count), site);
	else
		s->s_error = ENOMEM;
}

static int
append(struct sbuf *s, const char *bytes, size_t count, const char *op,
    m9e_site site)
{
	require(s, false, op, site);
	while (count != 0 && s->s_error == 0) {
		/* The last byte is kept for the NUL. */
		const size_t part =
		    MIN(count, (size_t)(s->s_size - s->s_len - 1));

		if (part == 0)
			make_room(s, count, site);
		memcpy(s->s_buf + s->s_len, bytes, part);
		s->s_len += (ssize_t)part;
		bytes += part;
		count -= part;
	}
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
	char none[1], *text;
	size_t count;
	va_list ap;

	va_start(ap, fmt);
	count = (size_t)m9e_vformat(none, sizeof(none), fmt, ap);
	va_end(ap);
	text = __builtin_alloca(count + 1);
	va_start(ap, fmt);
	m9e_vformat(text, count + 1, fmt, ap);
	va_end(ap);
	return append(s, text, count, "sbuf_printf", M9E_CALLER);
}

void
sbuf_clear(struct sbuf *s)
{
	require_intact(s, "sbuf_clear", M9E_CALLER);
	if (!LEGACY)
		require_no_drain(s, "sbuf_clear", M9E_CALLER);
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
	/* 13 sends the NUL too. */
	if (s->s_request != NULL && s->s_error == 0)
		drain(s, s->s_len + (LEGACY ? 0 : 1), M9E_CALLER);
	return s->s_error;
}

char *
sbuf_data(struct sbuf *s)
{
	require(s, true, "sbuf_data", M9E_CALLER);
	require_no_drain(s, "sbuf_data", M9E_CALLER);
	return s->s_buf;
}

ssize_t
sbuf_len(struct sbuf *s)
{
	require_intact(s, "sbuf_len", M9E_CALLER);
	require_no_drain(s, "sbuf_len", M9E_CALLER);
	return s->s_error != 0 ? -1 : s->s_len;
}

void
sbuf_delete(struct sbuf *s)
{
	int flags;

	require_intact(s, "sbuf_delete", M9E_CALLER);
	flags = s->s_flags;
	if ((flags & SBUF_DYNAMIC) != 0)
		free_for(s->s_buf, &sbuf_type, M9E_CALLER);
	*s = (struct sbuf){ .s_buf = NULL };
	if ((flags & SBUF_DYNSTRUCT) != 0)
		free_for(s, &sbuf_type, M9E_CALLER);
}
