/*
 * Finding the drivers of the code under test as config(8) would, by their
 * names: foo_ca, foo_cd and fooattach.
 */
#include "dialect/common/machine/machine.h"

#define MAX_WORDS 12
#define MAX_NAMES 128

struct line {
	char words[MAX_WORDS][NAME_SIZE];
	size_t count;
};

/* What "attach DEVICE at BUS with NAME" says of an attachment. */
struct attachment {
	char device[NAME_SIZE];
	char bus[NAME_SIZE];
};

bool
name_ends_with(const char *name, const char *suffix)
{
	return __builtin_strlen(name) > __builtin_strlen(suffix) &&
	    __builtin_strcmp(
		name + __builtin_strlen(name) - __builtin_strlen(suffix),
		suffix) == 0;
}

static void
copy_name(char *to, const char *name)
{
	m9e_format(to, NAME_SIZE, "%s", name);
}

static void
cut_suffix(char *to, const char *name, const char *suffix)
{
	m9e_format(to, NAME_SIZE, "%.*s",
	    (int)(__builtin_strlen(name) - __builtin_strlen(suffix)), name);
}

/* A copy that lasts, since a struct m9e_driver only points to its names. */
static const char *
lasting(const char *name)
{
	static char names[MAX_NAMES][NAME_SIZE];

	for (size_t i = 0; i < MAX_NAMES; i++) {
		if (names[i][0] == '\0')
			copy_name(names[i], name);
		if (__builtin_strcmp(names[i], name) == 0)
			return names[i];
	}
	m9e_panic(NULL, "malloc9 knows at most %d drivers and buses in a file",
	    MAX_NAMES);
}

const char *
name_stem(const char *name, const char *suffix)
{
	char stem[NAME_SIZE];

	cut_suffix(stem, name, suffix);
	return lasting(stem);
}

static bool
is_separator(char c)
{
	return c == ' ' || c == '\t' || c == ',' || c == ':' || c == '{';
}

/* False unless the symbol is a config line that begins with this keyword. */
static bool
read_line(const struct m9e_symbol *s, const char *keyword, struct line *l)
{
	if (s->sort != M9E_CONFIG)
		return false;
	l->count = 0;
	for (const char *at = s->name; *at != '\0' && l->count < MAX_WORDS;) {
		int length = 0;

		while (at[length] != '\0' && !is_separator(at[length]))
			length++;
		if (length != 0)
			m9e_format(l->words[l->count++], NAME_SIZE, "%.*s",
			    length, at);
		at += length != 0 ? length : 1;
	}
	return l->count > 1 && __builtin_strcmp(l->words[0], keyword) == 0;
}

/* Of several buses, it gives the wanted one if that is among them. */
static bool
read_attachment(const char *name, const char *wanted, struct attachment *a)
{
	const struct m9e_symbol *s;
	struct line l;

	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++) {
		size_t end = 3;

		if (!read_line(s, "attach", &l) || l.count <= end)
			continue;
		while (end < l.count &&
		    __builtin_strcmp(l.words[end], "with") != 0)
			end++;
		if (__builtin_strcmp(
			name, l.words[end + 1 < l.count ? end + 1 : 1]) != 0)
			continue;
		copy_name(a->device, l.words[1]);
		copy_name(a->bus, l.words[3]);
		while (--end > 3)
			if (__builtin_strcmp(l.words[end], wanted) == 0)
				copy_name(a->bus, wanted);
		return true;
	}
	return false;
}

static bool
uses_pci(void)
{
	const struct m9e_symbol *s;

	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++)
		if (s->sort == M9E_USED &&
		    __builtin_strncmp(s->name, "pci_", 4) == 0)
			return true;
	return false;
}

void *
drivers_cfdriver(const char *device)
{
	const struct m9e_symbol *s;
	char name[NAME_SIZE + sizeof("_cd")];

	m9e_format(name, sizeof(name), "%s_cd", device);
	if ((s = m9e_symbol_named(name, M9E_VARIABLE)) == NULL)
		s = m9e_symbol_named(name, M9E_BLANK);
	return s != NULL ? s->address : NULL;
}

/* With no line for it, foo_bus_ca is a foo, unless there is a foo_bus_cd. */
static void
guess_attachment(const char *name, struct attachment *a)
{
	size_t last = __builtin_strlen(name);

	while (last > 0 && name[last] != '_')
		last--;
	copy_name(a->device, name);
	copy_name(a->bus, "pci");
	if (last != 0 && drivers_cfdriver(name) == NULL) {
		a->device[last] = '\0';
		if (!uses_pci())
			copy_name(a->bus, name + last + 1);
	} else if (!uses_pci() && m9e_has_library())
		copy_name(a->bus, "an unknown bus");
}

static bool
is_cfattach(const struct m9e_symbol *s)
{
	return s->sort == M9E_VARIABLE && name_ends_with(s->name, "_ca");
}

static void
describe_cfattach(
    const struct m9e_symbol *s, const char *wanted, struct m9e_driver *d)
{
	struct attachment a;
	char name[NAME_SIZE];

	cut_suffix(name, s->name, "_ca");
	if (!read_attachment(name, wanted, &a))
		guess_attachment(name, &a);
	*d = (struct m9e_driver){ .name = lasting(a.device),
		.sort = __builtin_strcmp(a.bus, "pci") == 0 ? M9E_PCI_DRIVER :
							      M9E_OTHER_DRIVER,
		.bus = lasting(a.bus),
		.attachment = s->address,
		.cfdriver = drivers_cfdriver(a.device) };
}

/* Such a driver is checked with its parent, and not by itself. */
static bool
has_its_parent_here(const struct m9e_driver *child)
{
	const struct m9e_symbol *s;
	struct m9e_driver d;

	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++) {
		if (!s->is_main || !is_cfattach(s))
			continue;
		describe_cfattach(s, "pci", &d);
		if (d.sort == M9E_PCI_DRIVER &&
		    __builtin_strcmp(d.name, child->bus) == 0)
			return true;
	}
	return false;
}

static bool
is_listed_as_pseudo(const char *name)
{
	const struct m9e_symbol *s;
	struct line l;

	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++)
		if ((read_line(s, "pseudo-device", &l) ||
			read_line(s, "defpseudo", &l) ||
			read_line(s, "defpseudodev", &l)) &&
		    __builtin_strcmp(l.words[1], name) == 0)
			return true;
	return false;
}

/* A file that no list mentions is taken at its word, if it has no cfattach. */
static bool
is_pseudo_device(const char *name)
{
	const struct m9e_symbol *s;
	struct line l;

	if (is_listed_as_pseudo(name))
		return true;
	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++)
		if (is_cfattach(s) || read_line(s, "file", &l))
			return false;
	return name[__builtin_strlen(name) - 1] != '_';
}

static bool
describe(const struct m9e_symbol *s, struct m9e_driver *d)
{
	char name[NAME_SIZE];

	if (is_cfattach(s)) {
		describe_cfattach(s, "pci", d);
		/* On NetBSD a pseudo-device may have one, for its units. */
		return !is_listed_as_pseudo(name_stem(s->name, "_ca")) &&
		    (d->sort == M9E_PCI_DRIVER || !has_its_parent_here(d));
	}
	if (s->sort != M9E_FUNCTION || !name_ends_with(s->name, "attach"))
		return false;
	cut_suffix(name, s->name, "attach");
	if (!is_pseudo_device(name))
		return false;
	*d = (struct m9e_driver){ .sort = M9E_PSEUDO_DRIVER,
		.name = lasting(name),
		.attachment = s->address };
	return true;
}

bool
drivers_find(size_t index, struct m9e_driver *d)
{
	const struct m9e_symbol *s;

	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++)
		if (s->is_main && describe(s, d) && index-- == 0)
			return true;
	return false;
}

bool
drivers_find_child(const char *parent, size_t index, struct m9e_driver *d)
{
	const struct m9e_symbol *s;

	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++) {
		if (!is_cfattach(s))
			continue;
		describe_cfattach(s, parent, d);
		if (__builtin_strcmp(d->bus, parent) == 0 && index-- == 0)
			return true;
	}
	return false;
}
