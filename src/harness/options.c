#include <string.h>
#include <strings.h>

#include "harness/lexer.h"
#include "harness/options.h"
#include "harness/values.h"
#include "host/file.h"
#include "host/stack.h"

#define GIB ((uint64_t)1 << 30)

enum option_type {
	BOOLEAN,
	NUMBER,
	SIZE,
	SIZE_OR_DEFAULT,
	POWER_OF_TWO,
	DURATION,
	PROBABILITY,
	RANGE,
	FLAGS,
	CHECKS,
	MODE,
	TEXT,
	GUARD,
	REPLAY,
	LIMIT,
	KEEP
};

struct option {
	const char *key;
	enum option_type type;
	enum option_group group;
	size_t offset;
	size_t size;
	uint64_t min;
	uint64_t max;
	const char *help;
};

#define AT(member) \
	offsetof(struct options, member), sizeof(((struct options *)0)->member)
#define SETTING(member) GROUP_NONE, AT(settings.member)
#define WHEN(member)	GROUP_FAIL_WHEN, AT(fail.member)
#define WHICH(member)	GROUP_FAIL_WHICH, AT(fail.member)
#define ANY		0, UINT64_MAX

static const struct option table[] = {
	{ "checks", CHECKS, SETTING(checks), ANY,
	    "strict (default), kernel or none" },
	{ "kmem_size", SIZE, SETTING(kmem_size), M9E_PAGE_SIZE, 256 * GIB,
	    "the simulated memory (1G)" },
	{ "budget", SIZE_OR_DEFAULT, SETTING(budget), ANY,
	    "how much of it is available for now (all)" },
	{ "reserve", SIZE_OR_DEFAULT, SETTING(reserve), ANY,
	    "kept for M_USE_RESERVE (FreeBSD: 1/32)" },
	{ "limit", LIMIT, GROUP_NONE, AT(named), ANY,
	    "TYPE:SIZE, a limit for one type; may be repeated" },
	{ "max_request", SIZE_OR_DEFAULT, SETTING(max_request), ANY,
	    "the largest request that can ever fit" },
	{ "minbucket", POWER_OF_TWO, SETTING(minbucket), 1, M9E_PAGE_SIZE,
	    "the smallest bucket (16)" },
	{ "quarantine", SIZE, SETTING(quarantine), 0, GIB,
	    "freed memory held back in each bucket (256K)" },
	{ "guard", GUARD, SETTING(guard), ANY,
	    "guard pages: all, TYPE, MIN-MAX or TYPE:MIN-MAX" },
	{ "keep", KEEP, GROUP_NONE, AT(named), ANY,
	    "a type whose blocks are no leaks; may be repeated" },
	{ "stack_depth", NUMBER, SETTING(stack_depth), 1, HOST_STACK_MAX,
	    "frames recorded for each site (1)" },
	{ "wait_timeout", DURATION, SETTING(wait_timeout), M9_MSEC, INT64_MAX,
	    "real time before a wait counts as endless (5s)" },
	{ "poll_timeout", DURATION, SETTING(poll_timeout), M9_MSEC, INT64_MAX,
	    "virtual time before a poll counts as endless (60s)" },
	{ "fresh", BOOLEAN, SETTING(fresh), ANY,
	    "run every test as m9_fresh_test() does" },
	{ "suppressions", TEXT, SETTING(suppressions), ANY,
	    "a file of findings to ignore and sites to spare" },
	{ "print_suppressions", BOOLEAN, SETTING(print_suppressions), ANY,
	    "end each report with the line that suppresses it" },
	{ "fail_nth", NUMBER, WHEN(nth), ANY,
	    "fail the Nth request that may fail" },
	{ "fail_from", NUMBER, WHEN(from), ANY,
	    "fail the Nth and all later ones" },
	{ "fail_every", NUMBER, WHEN(every), ANY, "fail every Nth" },
	{ "fail_prob", PROBABILITY, WHEN(probability), ANY,
	    "fail each with this probability" },
	{ "fail_times", NUMBER, WHEN(times), ANY, "fail at most this many" },
	{ "fail_type", TEXT, WHICH(type), ANY, "only requests of this type" },
	{ "fail_size", RANGE, WHICH(size), ANY,
	    "only of this size, or MIN-MAX" },
	{ "fail_flags", FLAGS, WHICH(flags), ANY,
	    "only with these flags, as in nowait+zero" },
	{ "fail_function", TEXT, WHICH(function), ANY,
	    "only from this function" },
	{ "fail_file", TEXT, WHICH(file), ANY, "only from this source file" },
	{ "efault_nth", NUMBER, GROUP_EFAULT, AT(efault_nth), ANY,
	    "fail the Nth copyin or copyout" },
	{ "seed", NUMBER, SETTING(seed), ANY,
	    "for fail_prob and the kernel's random numbers (1)" },
	{ "console", BOOLEAN, SETTING(console), ANY,
	    "copy printf(9) and log(9) to stdout (1)" },
	{ "stats", BOOLEAN, SETTING(stats), ANY,
	    "print vmstat -m as a test or the program ends" },
	{ "trace", TEXT, SETTING(trace), ANY,
	    "write a trace for Perfetto to this file" },
	{ "replay", REPLAY, SETTING(replay), ANY,
	    "repeat one run of a sweep, as it printed it" },
	{ "replay_sysinit", BOOLEAN, SETTING(replay_sysinit), ANY,
	    "its numbers count the requests of modules' SYSINITs" },
	{ "sweep_mode", MODE, SETTING(sweep_mode), ANY,
	    "once, from or both (default)" },
	{ "sweep_jobs", NUMBER, SETTING(sweep_jobs), 1, 256,
	    "runs at a time (one for each core)" },
	{ "sweep_timeout", DURATION, SETTING(sweep_timeout), M9_MSEC,
	    INT64_MAX / 4, "real time for one run (10s)" },
	{ "sweep_unique", BOOLEAN, SETTING(sweep_unique), ANY,
	    "fail only the first and last request of each stack" },
	{ "sweep_share", BOOLEAN, SETTING(sweep_share), ANY,
	    "fork at the failure point where that is safe (1)" },
	{ "sweep_efault", BOOLEAN, SETTING(sweep_efault), ANY,
	    "fail copyin and copyout too" },
	{ "sweep_status", BOOLEAN, SETTING(sweep_status), ANY,
	    "count a failed test or exit status as a finding" },
	{ "sweep_json", TEXT, SETTING(sweep_json), ANY,
	    "write the sweep's results to this file" },
	{ "sweep_junit", TEXT, SETTING(sweep_junit), ANY,
	    "the same, as JUnit XML" },
	{ "races", BOOLEAN, SETTING(races), ANY,
	    "a sweep tries the orders of threads and handlers too" },
	{ "race_orders", NUMBER, SETTING(race_orders), 1, 10000000,
	    "how many orders it may try (5000)" },
	{ "help", BOOLEAN, GROUP_NONE, AT(help), ANY,
	    "list the options and exit" },
};

static const struct word checks_words[] = { { "strict", CHECKS_STRICT },
	{ "kernel", CHECKS_KERNEL }, { "none", CHECKS_NONE }, { 0 } };

static const struct {
	const char *text;
	const struct word *words; /* to suggest one of */
} expected[] = {
	[BOOLEAN] = { "1 or 0", boolean_words },
	[NUMBER] = { "a whole number", NULL },
	[SIZE] = { "a size such as 4096, 64K or 8 MiB", NULL },
	[SIZE_OR_DEFAULT] = { "a size such as 64K, or \"default\"", NULL },
	[POWER_OF_TWO] = { "a power of two", NULL },
	[DURATION] = { "a time such as 5s or 200ms", NULL },
	[PROBABILITY] = { "a probability from 0 to 1, or a percentage", NULL },
	[RANGE] = { "a size above 0, or a range such as 64-4K", NULL },
	[FLAGS] = { "flags such as nowait+zero", flag_words },
	[CHECKS] = { "strict, kernel or none", checks_words },
	[MODE] = { "once, from or both", mode_words },
	[TEXT] = { "a shorter name", NULL },
	[GUARD] = { "all, none, TYPE, MIN-MAX or TYPE:MIN-MAX", NULL },
	[REPLAY] = { "once:N, from:N or order:..., as a sweep printed it",
	    NULL },
	[LIMIT] = { "TYPE:SIZE, such as devbuf:64K (16 at most)", NULL },
	[KEEP] = { "a type, such as devbuf (16 at most)", NULL },
};

static const struct option *
find(const char *key)
{
	for (size_t i = 0; i < M9E_COUNT(table); i++)
		if (strcmp(table[i].key, key) == 0)
			return &table[i];
	return NULL;
}

static bool
is_key(const char *key)
{
	return find(key) != NULL;
}

static bool
parse_size_or_default(const char *value, uint64_t *size)
{
	*size = M9_DEFAULT;
	return strcasecmp(value, "default") == 0 || parse_size(value, size);
}

static bool
set_named(struct options *o, const char *value, bool keep)
{
	struct named_option n = { .keep = keep };
	const char *size;
	size_t i = 0;

	if (keep) {
		if (*value == '\0' || strlen(value) > NAME_MAX_LENGTH)
			return false;
		text_copy(n.type, sizeof(n.type), value);
	} else if ((size = split_name(value, n.type)) == NULL ||
	    !parse_size_or_default(size, &n.limit))
		return false;
	while (i < o->named_count &&
	    (o->named[i].keep != keep ||
		strcasecmp(o->named[i].type, n.type) != 0))
		i++;
	if (i == NAMED_MAX)
		return false;
	o->named[i] = n;
	o->named_count += i == o->named_count;
	return true;
}

static bool
set_integer(const struct option *option, const char *value, uint64_t *n)
{
	bool (*const parse)(const char *, uint64_t *) = option->type == NUMBER ?
	    parse_number :
	    option->type == DURATION	    ? parse_duration :
	    option->type == SIZE_OR_DEFAULT ? parse_size_or_default :
					      parse_size;

	return parse(value, n) && *n >= option->min && *n <= option->max &&
	    (option->type != POWER_OF_TWO || (*n & (*n - 1)) == 0);
}

static bool
set(struct options *o, const struct option *option, const char *value)
{
	void *member = (char *)o + option->offset;
	unsigned word;

	switch (option->type) {
	case BOOLEAN:
		if (!parse_word(value, boolean_words, &word))
			return false;
		*(bool *)member = word != 0;
		return true;
	case CHECKS:
	case MODE:
		return parse_word(value, expected[option->type].words, member);
	case PROBABILITY:
		return parse_probability(value, member);
	case RANGE:
		/* A rule takes a largest size of 0 for no filter at all. */
		return parse_range(value, member) &&
		    ((const struct size_range *)member)->max != 0;
	case FLAGS:
		return parse_flags(value, member);
	case TEXT:
		text_copy(member, option->size, value);
		return strlen(value) < option->size;
	case GUARD:
		return parse_guard(value, member);
	case REPLAY:
		return parse_replay(value, member);
	case LIMIT:
	case KEEP:
		return set_named(o, value, option->type == KEEP);
	default:
		return set_integer(option, value, member);
	}
}

static void
explain_key(struct m9e_text *error, const char *key)
{
	struct nearest nearest = { 0 };

	for (size_t i = 0; i < M9E_COUNT(table); i++)
		nearest_offer(&nearest, key, table[i].key);
	m9e_append(error,
	    "unknown option \"%s\"; did you mean \"%s\"? (help=1 lists them)",
	    key, nearest.text);
}

static void
explain_value(
    struct m9e_text *error, const struct option *option, const char *value)
{
	const struct word *word = expected[option->type].words;
	struct nearest nearest = { 0 };

	m9e_append(error, "bad value \"%.80s\" for %s: expected %s", value,
	    option->key, expected[option->type].text);
	if (option->type == DURATION)
		m9e_append(error, ", of 1ms or more");
	else if (option->max != UINT64_MAX)
		m9e_append(error, ", from %ju to %ju", (uintmax_t)option->min,
		    (uintmax_t)option->max);
	else if (option->type == TEXT)
		m9e_append(error, ", of %zu bytes at most", option->size - 1);
	for (; word != NULL && word->text != NULL; word++)
		nearest_offer(&nearest, value, word->text);
	if (nearest.text != NULL && *value != '\0')
		m9e_append(error, "; did you mean \"%s\"?", nearest.text);
}

static bool
take(struct options *o, const struct pair *p, struct m9e_text *error)
{
	const struct option *option = find(p->key);

	if (option == NULL)
		explain_key(error, p->key);
	else if (p->flaw != NULL)
		m9e_append(error, "the value of %s %s", p->key, p->flaw);
	else if (!p->has_value && option->type != BOOLEAN)
		m9e_append(error, "%s needs a value: %s", p->key, option->help);
	else if (!set(o, option, p->has_value ? p->value : "1"))
		explain_value(error, option, p->value);
	else {
		o->given |= option->group;
		return true;
	}
	return false;
}

/* Text pasted from a page may hold what only looks like a space or a quote. */
static void
explain_lookalikes(struct m9e_text *error, const char *text)
{
	if (strstr(text, "\xc2\xa0") != NULL ||
	    strstr(text, "\xe2\x80") != NULL)
		m9e_append(error,
		    " (the text has a no-break space, or a typographic quote "
		    "or "
		    "dash; type it again in ASCII)");
}

bool
options_parse(struct options *o, const char *text, struct m9e_text *error)
{
	struct lexer lexer;
	struct pair pair;

	if (strnlen(text, OPTIONS_MAX_LENGTH + 1) > OPTIONS_MAX_LENGTH) {
		m9e_append(error, "the options are longer than %d bytes",
		    OPTIONS_MAX_LENGTH);
		return false;
	}
	lexer_start(&lexer, text, is_key);
	while (lexer_next(&lexer, &pair))
		if (!take(o, &pair, error)) {
			explain_lookalikes(error, text);
			return false;
		}
	return true;
}

bool
options_files_clash(
    const struct settings *s, const char *program, struct m9e_text *error)
{
	const struct {
		const char *what, *path;
	} files[] = { { "the JSON report", s->sweep_json },
		{ "the JUnit report", s->sweep_junit },
		{ "the trace", s->trace },
		{ "the suppressions", s->suppressions },
		{ "the program", program } };

	for (size_t i = 0; i < M9E_COUNT(files); i++)
		for (size_t j = i + 1; j < M9E_COUNT(files); j++)
			if (host_same_file(files[i].path, files[j].path)) {
				m9e_append(error,
				    "\"%s\" cannot be both %s and %s",
				    files[i].path, files[i].what,
				    files[j].what);
				return true;
			}
	return false;
}

void
options_help(struct m9e_text *t)
{
	m9e_append(t, "MALLOC9_OPTIONS=\"key=value,key=value\"\n");
	for (size_t i = 0; i < M9E_COUNT(table); i++)
		m9e_append(t, "  %-18s %s\n", table[i].key, table[i].help);
}
