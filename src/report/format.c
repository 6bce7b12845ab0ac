/*
 * printf(9).  libc does each conversion but the two that only kernels have:
 * %b, which names the bits of a value, and %D, which dumps bytes.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/checker.h"
#include "report/format.h"

struct conversion {
	char flags[8];
	int width;
	int precision; /* negative: none */
	bool wide;     /* l, ll, q, j, t or z: all 64 bits here */
	bool long_double;
	int shorts; /* how many h */
	char letter;
};

static int
read_count(const char **s, va_list *ap)
{
	char *end;
	long count;

	if (**s == '*') {
		++*s;
		return va_arg(*ap, int);
	}
	if (**s < '0' || **s > '9')
		return 0;
	count = strtol(*s, &end, 10);
	*s = end;
	return (int)count;
}

static const char *
read_conversion(const char *s, va_list *ap, struct conversion *c)
{
	const size_t flags = strspn(s, "-+ #0'");

	*c = (struct conversion){ .precision = -1 };
	snprintf(c->flags, sizeof(c->flags), "%.*s", (int)flags, s);
	s += flags;
	c->width = read_count(&s, ap);
	if (*s == '.') {
		s++;
		c->precision = read_count(&s, ap);
	}
	for (; *s != '\0' && strchr("hlqjtzL", *s) != NULL; s++)
		if (*s == 'h')
			c->shorts++;
		else if (*s == 'L')
			c->long_double = true;
		else
			c->wide = true;
	c->letter = *s;
	return s + (*s != '\0');
}

static long long
read_signed(const struct conversion *c, va_list *ap)
{
	int value;

	if (c->wide)
		return va_arg(*ap, long long);
	value = va_arg(*ap, int);
	if (c->shorts == 0)
		return value;
	return c->shorts == 1 ? (short)value : (signed char)value;
}

static unsigned long long
read_unsigned(const struct conversion *c, va_list *ap)
{
	if (c->wide)
		return va_arg(*ap, unsigned long long);
	return va_arg(*ap, unsigned) &
	    (c->shorts == 0	   ? ~0U :
		    c->shorts == 1 ? 0xffffU :
				     0xffU);
}

/* After the base come pairs: a bit's number, from 1, and its name. */
static void
add_bits(struct m9e_text *t, unsigned long long value, const char *names)
{
	const int base = (unsigned char)*names++;
	char opener = '<';

	m9e_append(t, base == 8 ? "%llo" : base == 10 ? "%llu" : "%llx", value);
	while (*names != '\0') {
		const unsigned code = (unsigned char)*names++;
		const unsigned bit = code >= 0x80 ? code & 0x3f : code - 1;
		int length = 0;

		while ((signed char)names[length] > ' ')
			length++;
		if (bit < 64 && (value >> bit & 1) != 0) {
			m9e_append(t, "%c%.*s", opener, length, names);
			opener = ',';
		}
		names += length;
	}
	if (opener == ',')
		m9e_append(t, ">");
}

static void
add_bytes(struct m9e_text *t, const struct conversion *c, va_list *ap)
{
	const unsigned char *bytes = va_arg(*ap, const unsigned char *);
	const char *between = va_arg(*ap, const char *);

	for (int i = 0; i < (c->width > 0 ? c->width : 16); i++)
		m9e_append(t, "%s%02x", i != 0 ? between : "", bytes[i]);
}

/* No kernel prints libc's "(nil)". */
static void
add_pointer(struct m9e_text *t, const struct conversion *c, const void *p)
{
	char digits[24];

	snprintf(digits, sizeof(digits), "0x%jx", (uintmax_t)(uintptr_t)p);
	m9e_append(t, strchr(c->flags, '-') != NULL ? "%-*s" : "%*s", c->width,
	    digits);
}

static void
add_signed_hex(struct m9e_text *t, const struct conversion *c, long long value)
{
	const unsigned long long bits = (unsigned long long)value;
	char digits[24];

	snprintf(digits, sizeof(digits),
	    strchr(c->flags, '#') != NULL ? "%s%#llx" : "%s%llx",
	    value < 0 ? "-" : "", value < 0 ? -bits : bits);
	m9e_append(t, strchr(c->flags, '-') != NULL ? "%-*s" : "%*s", c->width,
	    digits);
}

static void
add_conversion(struct m9e_text *t, const struct conversion *c, va_list *ap)
{
	unsigned long long value;
	char fmt[24];

	switch (c->letter) {
	case 'd':
	case 'i':
		snprintf(fmt, sizeof(fmt), "%%%s*.*lld", c->flags);
		m9e_append(t, fmt, c->width, c->precision, read_signed(c, ap));
		break;
	case 'r':
		snprintf(fmt, sizeof(fmt), "%%%s*.*ll%c", c->flags,
		    strchr(c->flags, '+') != NULL ? 'd' : 'u');
		m9e_append(t, fmt, c->width, c->precision,
		    strchr(c->flags, '+') != NULL ?
			(unsigned long long)read_signed(c, ap) :
			read_unsigned(c, ap));
		break;
	case 'y':
		add_signed_hex(t, c, read_signed(c, ap));
		break;
	case 'o':
	case 'u':
	case 'x':
	case 'X':
		snprintf(fmt, sizeof(fmt), "%%%s*.*ll%c", c->flags, c->letter);
		m9e_append(
		    t, fmt, c->width, c->precision, read_unsigned(c, ap));
		break;
	case 'c':
		snprintf(fmt, sizeof(fmt), "%%%s*c", c->flags);
		m9e_append(t, fmt, c->width, va_arg(*ap, int));
		break;
	case 'p':
		add_pointer(t, c, va_arg(*ap, const void *));
		break;
	case 's':
		snprintf(fmt, sizeof(fmt), "%%%s*.*s", c->flags);
		m9e_append(
		    t, fmt, c->width, c->precision, va_arg(*ap, const char *));
		break;
	case 'a':
	case 'A':
	case 'e':
	case 'E':
	case 'f':
	case 'F':
	case 'g':
	case 'G':
		/*
		 * No kernel's printf has these conversions, but a test may use
		 * them.
		 */
		snprintf(fmt, sizeof(fmt), "%%%s*.*L%c", c->flags, c->letter);
		m9e_append(t, fmt, c->width, c->precision,
		    c->long_double ? va_arg(*ap, long double) :
				     (long double)va_arg(*ap, double));
		break;
	case 'b':
		value = read_unsigned(c, ap);
		add_bits(t, value, va_arg(*ap, const char *));
		break;
	case 'D':
		add_bytes(t, c, ap);
		break;
	case '%':
	case '\0':
		text_add(t, "%", 1);
		break;
	default:
		m9e_append(t, "%%%c", c->letter);
	}
}

void
format_kernel(struct m9e_text *t, const char *fmt, va_list args)
{
	struct conversion c;
	va_list ap;

	va_copy(ap, args);
	for (;;) {
		const size_t plain = strcspn(fmt, "%");

		text_add(t, fmt, plain);
		if (fmt[plain] == '\0')
			break;
		fmt = read_conversion(fmt + plain + 1, &ap, &c);
		add_conversion(t, &c, &ap);
	}
	va_end(ap);
}

int
m9e_vformat(char *to, size_t size, const char *fmt, va_list ap)
{
	struct m9e_text t = { 0 };
	size_t length;

	format_kernel(&t, fmt, ap);
	length = t.length;
	if (size != 0) {
		const size_t kept = length < size ? length : size - 1;

		memcpy(to, text_string(&t), kept);
		to[kept] = '\0';
		checker_written(to, kept + 1);
	}
	text_free(&t);
	return (int)length;
}

int
m9e_format(char *to, size_t size, const char *fmt, ...)
{
	va_list ap;
	int length;

	va_start(ap, fmt);
	length = m9e_vformat(to, size, fmt, ap);
	va_end(ap);
	return length;
}
