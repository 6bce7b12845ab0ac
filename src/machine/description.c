#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "host/memory.h"
#include "machine/description.h"
#include "report/words.h"

#define BLANKS " \t"

const char *const phase_names[PHASES] = { "attach", "hooks", "interrupts",
	"timers", "open", "suspend", "detach", "reattach" };

static const char *const bank_names[] = { "bar0", "bar1", "bar2", "bar3",
	"bar4", "bar5", "config", "io", "memory", "ioctl" };

static const char *const space_names[] = { [M9E_ANY_SPACE] = "any",
	[M9E_MEMORY_SPACE] = "memory",
	[M9E_MEMORY64_SPACE] = "memory64",
	[M9E_IO_SPACE] = "io",
	[M9E_ABSENT] = "absent" };

/* Each is hexadecimal numbers with colons between, as lspci(8) shows them. */
static const struct field {
	const char *name;
	const char *example;
	unsigned width; /* of each number, in bytes */
	unsigned count;
	enum identity_byte at[3];
} fields[] = { { "id", "8086:100e", 2, 2, { ID_VENDOR, ID_PRODUCT } },
	{ "subsystem", "8086:001e", 2, 2, { ID_SUBVENDOR, ID_SUBPRODUCT } },
	{ "class", "02:00:00", 1, 3, { ID_CLASS, ID_SUBCLASS, ID_INTERFACE } },
	{ "revision", "01", 1, 1, { ID_REVISION } } };

struct description
description_blank(void)
{
	return (struct description){ .capabilities = { CAPABILITY_POWER,
					 CAPABILITY_MSI, CAPABILITY_EXPRESS,
					 CAPABILITY_MSIX },
		.firmware_size = DEFAULT_FIRMWARE_SIZE };
}

struct description
description_copy(const struct description *from)
{
	struct description d = *from;

	d.answers = NULL;
	d.answer_count = 0;
	for (size_t i = 0; i < from->answer_count; i++)
		description_answer(&d, &from->answers[i]);
	return d;
}

void
description_free(struct description *d)
{
	free(d->answers);
	*d = description_blank();
}

void
description_answer(struct description *d, const struct answer *a)
{
	size_t i = 0;

	while (i < d->answer_count &&
	    (d->answers[i].bank != a->bank ||
		d->answers[i].offset != a->offset ||
		d->answers[i].nth != a->nth))
		i++;
	if (i == d->answer_count)
		d->answers =
		    host_grow(d->answers, ++d->answer_count, sizeof(*a));
	d->answers[i] = *a;
}

void
description_unanswer(struct description *d, size_t index)
{
	memmove(&d->answers[index], &d->answers[index + 1],
	    (--d->answer_count - index) * sizeof(d->answers[0]));
}

static bool
find_name(
    const char *word, const char *const *names, size_t count, unsigned *index)
{
	for (*index = 0; *index < count; ++*index)
		if (strcmp(word, names[*index]) == 0)
			return true;
	return false;
}

/* Return the end of the digits, or NULL.  Base 0 takes no octal. */
static const char *
read_number(const char *s, int base, uint64_t *value)
{
	char *end;

	if (!isxdigit((unsigned char)*s))
		return NULL;
	if (base == 0)
		base = s[0] == '0' && tolower(s[1]) == 'x' ? 16 : 10;
	errno = 0;
	*value = strtoull(s, &end, base);
	return errno == 0 && end != s ? end : NULL;
}

static bool
is_number(const char *s, int base, uint64_t *value)
{
	return (s = read_number(s, base, value)) != NULL && *s == '\0';
}

static bool
parse_field(struct identity *id, const struct field *f, const char *s)
{
	for (unsigned i = 0; i < f->count; i++) {
		uint64_t value;

		if ((s = read_number(s, 16, &value)) == NULL ||
		    value >> (8 * f->width) != 0 ||
		    *s++ != (i + 1 < f->count ? ':' : '\0'))
			return false;
		for (unsigned byte = 0; byte < f->width; byte++)
			id->bytes[f->at[i] + byte] =
			    (uint8_t)(value >> (8 * byte));
	}
	return true;
}

/* Each of these returns what is wrong with the line, or NULL. */
static const char *
parse_heading(const struct words *w)
{
	uint64_t version;

	if (w->count != 3 || strcmp(w->at[1], "device") != 0 ||
	    !is_number(w->at[2], 10, &version))
		return "expected \"malloc9 device 1\"";
	return version == DESCRIPTION_VERSION ?
	    NULL :
	    "this release of malloc9 reads version 1 only";
}

static const char *
parse_capabilities(struct description *d, const struct words *w)
{
	memset(d->capabilities, 0, sizeof(d->capabilities));
	if (w->count == 2 && strcmp(w->at[1], "none") == 0)
		return NULL;
	if (w->count == 1 || w->count > 1 + CAPABILITIES_MAX)
		return "expected \"none\", or 1 to 8 capability ids";
	for (size_t i = 1; i < w->count; i++) {
		uint64_t id;

		if (!is_number(w->at[i], 0, &id) || id == 0 || id > 0xfe)
			return "a capability id is a number from 0x01 to 0xfe";
		if (memchr(d->capabilities, (int)id, i - 1) != NULL)
			return "a capability is listed twice";
		d->capabilities[i - 1] = (uint8_t)id;
	}
	return NULL;
}

static const char *
parse_skip(struct description *d, const struct words *w)
{
	unsigned phase;

	if (w->count != 2 ||
	    !find_name(w->at[1], phase_names, PHASES, &phase) ||
	    phase == PHASE_ATTACH)
		return "expected \"skip\" and one of hooks, interrupts, "
		       "timers, open, suspend, detach and reattach";
	d->skipped |= 1U << phase;
	return NULL;
}

static const char *
parse_bar(struct description *d, unsigned bar, const struct words *w)
{
	unsigned space;
	uint64_t size = 0;

	if (w->count < 3 ||
	    !find_name(w->at[2], space_names, M9E_COUNT(space_names), &space) ||
	    (w->count != 3 &&
		(space == M9E_ABSENT || w->count != 5 ||
		    strcmp(w->at[3], "size") != 0 ||
		    !is_number(w->at[4], 0, &size))))
		return "expected \"barN is memory|memory64|io|any [size N]\", "
		       "or \"barN is absent\"";
	if (w->count == 5 &&
	    (size < 4 || size > WINDOW_SIZE || (size & (size - 1)) != 0))
		return "a BAR's size is a power of two from 4 to 0x10000000";
	d->bars[bar].space = space;
	d->bars[bar].size = size;
	return NULL;
}

static const char *
parse_firmware(struct description *d, const struct words *w)
{
	if (w->count != 3 || strcmp(w->at[1], "size") != 0 ||
	    !is_number(w->at[2], 0, &d->firmware_size) ||
	    d->firmware_size == 0 || d->firmware_size > FIRMWARE_SIZE_MAX)
		return "expected \"firmware size\" and 1 to 0x1000000 bytes";
	return NULL;
}

static const char *
parse_answer(struct description *d, enum bank bank, const struct words *w)
{
	struct answer a = { .bank = bank };

	if ((w->count != 4 &&
		(w->count != 6 || strcmp(w->at[2], "read") != 0 ||
		    !is_number(w->at[3], 0, &a.nth) || a.nth == 0)) ||
	    !is_number(w->at[1], 0, &a.offset) ||
	    strcmp(w->at[w->count - 2], "=") != 0 ||
	    !is_number(w->at[w->count - 1], 0, &a.value))
		return "expected a line like \"bar0 0x10 = 0x1\" or \"bar0 "
		       "0x10 read 2 = 0x1\", with reads counted from 1";
	if (bank == BANK_CONFIG && a.offset >= CONFIG_SIZE)
		return "configuration space ends at 0xfff";
	if (bank == BANK_IOCTL &&
	    (a.nth != 0 || a.offset > UINT32_MAX || a.value > UINT8_MAX))
		return "expected \"ioctl COMMAND = BYTE\", with a command of "
		       "32 bits";
	description_answer(d, &a);
	return NULL;
}

static const char *
parse_line(struct description *d, const struct words *w, struct m9e_text *why)
{
	const char *first = w->at[0];
	unsigned bank;

	for (const struct field *f = fields; f < fields + M9E_COUNT(fields);
	     f++) {
		if (strcmp(first, f->name) != 0)
			continue;
		if (w->count == 2 && parse_field(&d->identity, f, w->at[1]))
			return NULL;
		m9e_append(why,
		    "expected a line like \"%s %s\", in hexadecimal", f->name,
		    f->example);
		return text_string(why);
	}
	if (strcmp(first, "malloc9") == 0)
		return parse_heading(w);
	if (strcmp(first, "fill") == 0)
		return w->count == 2 && is_number(w->at[1], 0, &d->fill) &&
			d->fill <= UINT32_MAX ?
		    NULL :
		    "expected \"fill\" and a number of up to 32 bits";
	if (strcmp(first, "capabilities") == 0)
		return parse_capabilities(d, w);
	if (strcmp(first, "firmware") == 0)
		return parse_firmware(d, w);
	if (strcmp(first, "skip") == 0)
		return parse_skip(d, w);
	if (find_name(first, bank_names, M9E_COUNT(bank_names), &bank))
		return bank < M9E_BARS && w->count > 1 &&
			strcmp(w->at[1], "is") == 0 ?
		    parse_bar(d, bank, w) :
		    parse_answer(d, bank, w);
	m9e_append(why,
	    "\"%.40s\" is none of id, subsystem, class, revision, fill, "
	    "capabilities, firmware, skip, bar0 to bar5, config, io, memory "
	    "and ioctl",
	    first);
	return text_string(why);
}

bool
description_parse(struct description *d, const char *s, struct m9e_text *error)
{
	static const char byte_order_mark[] = "\xef\xbb\xbf";
	struct m9e_text line = { 0 }, why = { 0 };
	const char *wrong = NULL;

	*d = description_blank();
	if (strncmp(s, byte_order_mark, strlen(byte_order_mark)) == 0)
		s += strlen(byte_order_mark);
	for (size_t number = 1; *s != '\0' && wrong == NULL; number++) {
		struct words w = { 0 };

		text_clear(&line);
		for (; *s != '\0' && strchr("#\r\n", *s) == NULL; s++)
			m9e_append(&line, *s == '=' ? " %c " : "%c", *s);
		words_split(&w, text_string(&line), BLANKS);
		if (w.count != 0 && (wrong = parse_line(d, &w, &why)) != NULL)
			m9e_append(error, "line %zu: %s", number, wrong);
		words_free(&w);
		s += strcspn(s, "\r\n");
		s += *s == '\r';
		s += *s == '\n';
	}
	text_free(&line);
	text_free(&why);
	if (wrong != NULL)
		description_free(d);
	return wrong == NULL;
}

static unsigned
part_of(const struct identity *id, const struct field *f, unsigned index)
{
	const uint8_t *at = &id->bytes[f->at[index]];

	return f->width == 1 ? at[0] : at[0] | (unsigned)at[1] << 8;
}

static void
print_field(
    struct m9e_text *t, const struct identity *id, const struct field *f)
{
	for (unsigned i = 0; i < f->count; i++)
		m9e_append(t, "%s%0*x", i != 0 ? ":" : "", 2 * (int)f->width,
		    part_of(id, f, i));
}

void
identity_print(struct m9e_text *t, const struct identity *id)
{
	print_field(t, id, &fields[0]);
}

void
register_print(struct m9e_text *t, enum bank bank, uint64_t offset)
{
	m9e_append(t, "%s 0x%02" PRIx64, bank_names[bank], offset);
}

static void
print_identity(struct m9e_text *t, const struct identity *id)
{
	for (const struct field *f = fields; f < fields + M9E_COUNT(fields);
	     f++) {
		unsigned bits = f == fields;

		for (unsigned i = 0; i < f->count; i++)
			bits |= part_of(id, f, i);
		if (bits == 0)
			continue;
		m9e_append(t, "%s ", f->name);
		print_field(t, id, f);
		m9e_append(t, "\n");
	}
}

static void
print_capabilities(struct m9e_text *t, const uint8_t *ids)
{
	const struct description usual = description_blank();

	if (memcmp(ids, usual.capabilities, CAPABILITIES_MAX) == 0)
		return;
	m9e_append(t, "capabilities%s", ids[0] == 0 ? " none" : "");
	for (size_t i = 0; i < CAPABILITIES_MAX && ids[i] != 0; i++)
		m9e_append(t, " 0x%02x", ids[i]);
	m9e_append(t, "\n");
}

void
description_print(struct m9e_text *t, const struct description *d)
{
	m9e_append(t, "malloc9 device %d\n", DESCRIPTION_VERSION);
	print_identity(t, &d->identity);
	print_capabilities(t, d->capabilities);
	for (unsigned i = 0; i < M9E_BARS; i++) {
		if (d->bars[i].space == M9E_ANY_SPACE && d->bars[i].size == 0)
			continue;
		m9e_append(t, "bar%u is %s", i, space_names[d->bars[i].space]);
		if (d->bars[i].size != 0)
			m9e_append(t, " size 0x%" PRIx64, d->bars[i].size);
		m9e_append(t, "\n");
	}
	if (d->firmware_size != DEFAULT_FIRMWARE_SIZE)
		m9e_append(
		    t, "firmware size 0x%" PRIx64 "\n", d->firmware_size);
	if (d->fill != 0)
		m9e_append(t, "fill 0x%" PRIx64 "\n", d->fill);
	for (size_t i = 0; i < d->answer_count; i++) {
		const struct answer *a = &d->answers[i];

		register_print(t, a->bank, a->offset);
		if (a->nth != 0)
			m9e_append(t, " read %" PRIu64, a->nth);
		m9e_append(t, " = 0x%" PRIx64 "\n", a->value);
	}
	for (unsigned phase = 0; phase < PHASES; phase++)
		if ((d->skipped & 1U << phase) != 0)
			m9e_append(t, "skip %s\n", phase_names[phase]);
}
