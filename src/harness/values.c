#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "harness/values.h"
#include "report/text.h"

struct unit {
	const char *suffix; /* NULL ends a list */
	uint64_t factor;
};

#define BINARY(letter, shift)                       \
	{ letter, UINT64_C(1) << (shift) },         \
	    { letter "b", UINT64_C(1) << (shift) }, \
	    { letter "i", UINT64_C(1) << (shift) }, \
	{                                           \
		letter "ib", UINT64_C(1) << (shift) \
	}

static const struct unit no_units[] = { { "", 1 }, { 0 } };
static const struct unit size_units[] = { { "", 1 }, { "b", 1 }, { "bytes", 1 },
	BINARY("k", 10), BINARY("m", 20), BINARY("g", 30), BINARY("t", 40),
	{ 0 } };
static const struct unit time_units[] = { { "", M9_SEC }, { "s", M9_SEC },
	{ "sec", M9_SEC }, { "ms", M9_MSEC }, { "us", M9_USEC },
	{ "m", 60 * M9_SEC }, { "min", 60 * M9_SEC }, { "h", 3600 * M9_SEC },
	{ 0 } };

const struct word boolean_words[] = { { "1", 1 }, { "0", 0 }, { "yes", 1 },
	{ "no", 0 }, { "on", 1 }, { "off", 0 }, { "true", 1 }, { "false", 0 },
	{ 0 } };
const struct word flag_words[] = { { "nowait", M9_NOWAIT },
	{ "waitok", M9_WAITOK }, { "canfail", M9_CANFAIL }, { "zero", M9_ZERO },
	{ "use_reserve", M9_USE_RESERVE }, { "nodump", M9_NODUMP }, { 0 } };
const struct word mode_words[] = { { "once", SWEEP_ONCE },
	{ "from", SWEEP_FROM }, { "both", SWEEP_BOTH }, { 0 } };

/* Copy a piece of a value without the spaces around it; false if too long. */
static bool
trim(char to[NAME_MAX_LENGTH + 1], const char *s, size_t length)
{
	for (; length != 0 && *s == ' '; length--)
		s++;
	while (length != 0 && s[length - 1] == ' ')
		length--;
	if (length > NAME_MAX_LENGTH)
		return false;
	text_copy(to, length + 1, s);
	return true;
}

/* The program's locale must not change what a decimal point is. */
static double
read_real(const char *s, char **end)
{
	const locale_t c = newlocale(LC_ALL_MASK, "C", (locale_t)0);
	const double value = strtod_l(s, end, c);

	freelocale(c);
	return value;
}

static bool
parse_scaled(const char *s, const struct unit *units, uint64_t *value)
{
	char suffix[NAME_MAX_LENGTH + 1], *end;
	double real = -1;

	s += strspn(s, " ");
	if (!isdigit((unsigned char)*s) && *s != '.')
		return false;
	errno = 0;
	*value = strtoull(s, &end, strncasecmp(s, "0x", 2) == 0 ? 16 : 10);
	if (*end == '.' && units != no_units)
		real = read_real(s, &end);
	if (errno != 0 || end == s || !trim(suffix, end, strlen(end)))
		return false;
	while (units->suffix != NULL && strcasecmp(units->suffix, suffix) != 0)
		units++;
	if (units->suffix == NULL)
		return false;
	if (real < 0)
		return !__builtin_mul_overflow(*value, units->factor, value);
	if (units->factor == 1 || (real *= (double)units->factor) >= 0x1p63)
		return false;
	*value = (uint64_t)(real + 0.5);
	return true;
}

bool
parse_number(const char *s, uint64_t *value)
{
	return parse_scaled(s, no_units, value);
}

bool
parse_size(const char *s, uint64_t *value)
{
	return parse_scaled(s, size_units, value);
}

bool
parse_duration(const char *s, uint64_t *nanoseconds)
{
	return parse_scaled(s, time_units, nanoseconds);
}

bool
parse_probability(const char *s, double *value)
{
	char *end;

	*value = read_real(s, &end);
	if (end == s)
		return false;
	end += strspn(end, " ");
	if (*end == '%') {
		*value /= 100;
		end++;
	}
	return *end == '\0' && *value >= 0 && *value <= 1;
}

/* Either end of "64-128" may be left out. */
bool
parse_range(const char *s, struct size_range *range)
{
	const size_t dash = strcspn(s, "-");
	char low[NAME_MAX_LENGTH + 1];
	uint64_t min = 0, max = SIZE_MAX;

	if (!trim(low, s, dash) ||
	    ((*low != '\0' || s[dash] == '\0') && !parse_size(low, &min)))
		return false;
	if (s[dash] == '\0')
		max = min;
	else if (s[dash + 1] != '\0' && !parse_size(s + dash + 1, &max))
		return false;
	*range = (struct size_range){ min, max };
	return min <= max;
}

bool
parse_word(const char *s, const struct word *words, unsigned *value)
{
	char text[NAME_MAX_LENGTH + 1];

	if (!trim(text, s, strlen(s)))
		return false;
	while (words->text != NULL && strcasecmp(words->text, text) != 0)
		words++;
	*value = words->value;
	return words->text != NULL;
}

bool
parse_flags(const char *s, unsigned *flags)
{
	for (*flags = 0;; s++) {
		const size_t length = strcspn(s, "+|");
		char text[NAME_MAX_LENGTH + 1];
		unsigned flag;

		if (!trim(text, s, length) ||
		    !parse_word(
			text + (strncasecmp(text, "M_", 2) == 0 ? 2 : 0),
			flag_words, &flag))
			return false;
		*flags |= flag;
		if (*(s += length) == '\0')
			return true;
	}
}

const char *
split_name(const char *s, char name[NAME_MAX_LENGTH + 1])
{
	const char *colon = strrchr(s, ':');

	if (colon == NULL || !trim(name, s, (size_t)(colon - s)) ||
	    *name == '\0')
		return NULL;
	return colon + 1;
}

bool
parse_guard(const char *s, struct guard_filter *g)
{
	const char *range;
	unsigned on;

	*g = (struct guard_filter){ .on = true, .size.max = SIZE_MAX };
	if (parse_word(s, boolean_words, &on))
		g->on = on != 0;
	else if (strchr(s, ':') != NULL) {
		if ((range = split_name(s, g->type)) == NULL ||
		    !parse_range(range, &g->size))
			return false;
	} else if (isdigit((unsigned char)*s) || *s == '-')
		return parse_range(s, &g->size);
	else if (!trim(g->type, s, strlen(s)) || g->type[0] == '\0')
		return false;
	if (strcasecmp(g->type, "none") == 0)
		g->on = false;
	if (!g->on || strcasecmp(g->type, "all") == 0)
		g->type[0] = '\0';
	return true;
}

/* "once:3" or "from:3-9", which ends at length. */
static bool
parse_failure(const char *s, size_t length, struct replay *replay)
{
	char text[2 * NAME_MAX_LENGTH + 2];
	char word[NAME_MAX_LENGTH + 1], point[NAME_MAX_LENGTH + 1];
	struct size_range range;
	const char *rest;
	unsigned mode;

	if (length >= sizeof(text))
		return false;
	text_copy(text, length + 1, s);
	if ((rest = split_name(text, word)) == NULL ||
	    !parse_word(word, mode_words, &mode) || mode == SWEEP_BOTH ||
	    !trim(point, rest, strlen(rest)) || !parse_range(point, &range) ||
	    range.min == 0)
		return false;
	replay->mode = (enum sweep_mode)mode;
	replay->point = range.min;
	replay->last = mode == SWEEP_FROM && strchr(point, '-') == NULL ?
	    UINT64_MAX :
	    range.max;
	return true;
}

/* Plain digits, and the character after them.  NULL if they are not there. */
static const char *
parse_field(const char *s, uint32_t *field, const char *ends)
{
	const char *const start = s;
	uint64_t n = 0;

	for (; *s >= '0' && *s <= '9' && n <= UINT32_MAX; s++)
		n = n * 10 + (uint64_t)(*s - '0');
	*field = (uint32_t)n;
	return s != start && n <= UINT32_MAX && strchr(ends, *s) != NULL &&
		(*s != '\0' || *ends != '.') ?
	    s :
	    NULL;
}

/* "default", or switches such as "1.12.2-2.3.1", up to an "@" or the end. */
static bool
parse_order(const char *s, struct order *order)
{
	if (strcspn(s, "@") == 7 && strncmp(s, "default", 7) == 0)
		return true;
	do {
		struct order_switch *it = &order->switches[order->count];

		if (order->count++ == ORDER_MAX ||
		    (s = parse_field(s, &it->from, ".")) == NULL ||
		    (s = parse_field(s + 1, &it->step, ".")) == NULL ||
		    (s = parse_field(s + 1, &it->to, "-@")) == NULL)
			return false;
	} while (*s++ == '-');
	return true;
}

/* A failure, an order, or both with a slash between; and then "@" and a sweep.
 */
bool
parse_replay(const char *s, struct replay *replay)
{
	static const char mark[] = "order:";
	const size_t at = strcspn(s, "@"), slash = strcspn(s, "/@");
	const char *order = slash < at ? s + slash + 1 : s;

	*replay = (struct replay){ .ordered = slash < at ||
		    strncmp(s, mark, strlen(mark)) == 0 };
	if ((order != s || !replay->ordered) &&
	    !parse_failure(s, slash, replay))
		return false;
	if (replay->ordered &&
	    (strncmp(order, mark, strlen(mark)) != 0 ||
		!parse_order(order + strlen(mark), &replay->order)))
		return false;
	return s[at] == '\0' || parse_number(s + at + 1, &replay->sweep);
}

/* Levenshtein's, over the first NAME_MAX_LENGTH letters, in either case. */
static size_t
distance(const char *a, const char *b)
{
	const size_t width = strnlen(b, NAME_MAX_LENGTH);
	size_t row[NAME_MAX_LENGTH + 1];

	for (size_t j = 0; j <= width; j++)
		row[j] = j;
	for (size_t i = 0; a[i] != '\0' && i < NAME_MAX_LENGTH; i++) {
		size_t diagonal = row[0]++;

		for (size_t j = 1; j <= width; j++) {
			size_t best =
			    diagonal + (strncasecmp(&a[i], &b[j - 1], 1) != 0);

			if (row[j] + 1 < best)
				best = row[j] + 1;
			if (row[j - 1] + 1 < best)
				best = row[j - 1] + 1;
			diagonal = row[j];
			row[j] = best;
		}
	}
	return row[width];
}

void
nearest_offer(struct nearest *n, const char *given, const char *candidate)
{
	/* An abbreviation is nearer than its length suggests. */
	const size_t d = strlen(given) >= 3 &&
		strncasecmp(given, candidate, strlen(given)) == 0 ?
	    1 :
	    distance(given, candidate);

	if (n->text == NULL || d < n->distance)
		*n = (struct nearest){ candidate, d };
}
