/* A NetBSD tree: the headers that config(1) would write for amd64. */
#include <stdlib.h>

#include "host/memory.h"
#include "host/process.h"
#include "tool/files.h"
#include "tree/config.h"
#include "tree/tree.h"

/* The folder beside the real one, if the tree is reached by a link. */
static const char *
common_folder(const struct tree *t)
{
	const char *real = realpath(t->root, NULL);

	return format("%s/common", folder_of(real != NULL ? real : t->root));
}

static void
check(const struct tree *t)
{
	if (!is_folder(format("%s/include", common_folder(t))))
		host_stop(
		    "the tree \"%s\" needs NetBSD's common/ beside it, but "
		    "there is no %s/include",
		    t->root, common_folder(t));
}

/* "defparam opt_foo.h FOO = 1 BAR", with the spaces around = taken out. */
static struct words
declared_options(const char *line, const char *keyword)
{
	struct m9e_text tight = { 0 };

	if (!starts_with(line, keyword))
		return (struct words){ 0 };
	for (const char *s = line; *s != '\0' && *s != ':'; s++)
		if (*s != ' ' ||
		    (s[strspn(s, " ")] != '=' &&
			!ends_with(text_string(&tight), "=")))
			text_add(&tight, s, 1);
	return config_words(text_string(&tight), keyword);
}

/* Options come from the command line, so their headers hold only defaults. */
static void
write_option(struct tree *t, const char *header, const char *option)
{
	const size_t length = name_length(option);
	const char *name = format("%.*s", (int)length, option);

	if (header != NULL && option[length] == '=' &&
	    name_length(option + length + 1) != 0)
		tree_default(t, header,
		    format("%s=%.*s", name,
			(int)name_length(option + length + 1),
			option + length + 1));
	*table_slot(&t->in_header, name) = header != NULL ?
	    host_strdup(header) :
	    format("opt_%s.h", lower_case(name));
}

static void
write_options(struct tree *t)
{
	struct words headers = { 0 };

	tree_included(t, "opt_", &headers);
	WORDS_FOREACH(header, &headers)
		tree_header(t, header);
	WORDS_FOREACH(line, &t->config) {
		struct words w = declared_options(line, "defparam");
		const char *header = NULL;

		if (w.count == 0)
			w = declared_options(line, "defflag");
		WORDS_FOREACH(word, &w)
			if (ends_with(word, ".h"))
				header = word;
			else
				write_option(t, header, word);
	}
	/* As in GENERIC: much of the stack needs them to compile. */
	tree_default(t, "opt_inet.h", "INET");
	tree_default(t, "opt_inet.h", "INET6");
}

static void
count_in(struct table *counts, const char *device, const char *counted)
{
	void **slot = table_slot(counts, format("%s.h", device));

	if (*slot == NULL)
		*slot = host_zalloc(sizeof(struct words));
	words_add_once(*slot, upper_case(counted));
}

/*
 * "bpfilter.h" holds NBPFILTER, which is 0 unless an option says otherwise.  A
 * header is such a one if config(1) is told so, or if a file tests its count.
 */
static void
write_counts(struct tree *t)
{
	/* Without these, whole families of drivers do not compile. */
	static const char *const present[] = { "ARP", "ATA_DMA", "ATA_UDMA",
		"ATA_PIOBM", "AUDIO", "ETHER", "ISDN", "WSMUX", NULL };
	struct words tested = { 0 }, headers = { 0 };
	struct table counts = { 0 };

	index_list(&t->index, FACT_COUNT, &tested);
	WORDS_FOREACH(name, &tested)
		count_in(&counts, lower_case(name), name);
	/* A header holds the count of everything in its file's condition. */
	WORDS_FOREACH(line, &t->config) {
		const struct words w = strstr(line, " needs-") != NULL ?
		    config_words(line, "file") :
		    (struct words){ 0 };

		for (size_t i = 1; i < w.count; i++)
			for (size_t j = 1; j < w.count; j++)
				if (w.at[j][name_length(w.at[j])] == '\0')
					count_in(&counts, w.at[i], w.at[j]);
	}
	tree_included(t, "", &headers);
	WORDS_FOREACH(header, &headers)
		if (table_has(&counts, header) &&
		    !table_has(&t->headers, header))
			WORDS_FOREACH(
			    name, (struct words *)table_get(&counts, header))
				tree_default(t, header,
				    format("N%s=%d", name,
					is_one_of(name, present)));
}

/* "define isa {[port = -1], [irq = -1]}" gives ISACF_IRQ and ISACF_IRQ_DEFAULT.
 */
static void
write_locators(struct m9e_text *text, const char *bus, const char *list)
{
	struct m9e_text tight = { 0 };
	struct words locators = { 0 };
	const char *prefix = upper_case(format("%sCF", bus));

	for (; *list != '\0' && *list != '}'; list++)
		if (strchr(" \"[]", *list) == NULL)
			text_add(&tight, list, 1);
	words_split(&locators, text_string(&tight), ",");
	for (size_t i = 0; i < locators.count; i++) {
		const char *locator = locators.at[i];
		const size_t length = name_length(locator);
		const char *name =
		    upper_case(format("%.*s", (int)length, locator));

		if (locator[length] == '\0' || locator[length] == '=')
			m9e_append(
			    text, "#define %s_%s %zu\n", prefix, name, i);
		if (locator[length] == '=')
			m9e_append(text, "#define %s_%s_DEFAULT %s\n", prefix,
			    name, locator + length + 1);
	}
	m9e_append(text, "#define %s_NLOCS %zu\n", prefix, locators.count);
}

static void
write_devices(struct tree *t)
{
	struct m9e_text *locators = tree_header(t, "locators.h");
	struct m9e_text *ioconf = tree_header(t, "ioconf.h");
	struct table buses = { 0 };

	WORDS_FOREACH(line, &t->config) {
		const bool pseudo = starts_with(line, "defpseudo");
		const bool driver = starts_with(line, "device ") ||
		    starts_with(line, "defpseudodev ");
		const char *name = line + name_length(line), *rest;

		name += strspn(name, " ");
		rest = name + name_length(name);
		if (rest == name ||
		    !(pseudo || driver || starts_with(line, "define ")))
			continue;
		name = format("%.*s", (int)(rest - name), name);
		if (driver)
			m9e_append(
			    ioconf, "extern struct cfdriver %s_cd;\n", name);
		if (pseudo)
			m9e_append(ioconf, "void %sattach(int);\n", name);
		if (*(rest += strspn(rest, " ")) == '{' &&
		    table_add(&buses, name))
			write_locators(locators, name, rest + 1);
	}
}

/* conf/param.c includes the configuration's text, and sizes tables by users. */
static void
write_parameters(struct tree *t)
{
	tree_default(t, "config_file.h", "MAXUSERS=64");
}

static void
add_folder(struct tree *t, const char *folder, size_t length)
{
	const char *path = format("%s/%.*s", t->root, (int)length, folder);

	if (is_folder(path))
		words_add_once(&t->includes, path);
}

/* Imported subsystems name their own folders in "makeoptions" lines. */
static void
find_folders(struct tree *t)
{
	static const char *const usual[] = { "arch", "external/bsd/ipf",
		"dist/pf" };
	static const char *const marks[] = { "-I$S/", "-I${S}/", "-I$(S)/" };

	words_addf(&t->includes, "%s/include", common_folder(t));
	for (size_t i = 0; i < M9E_COUNT(usual); i++)
		add_folder(t, usual[i], strlen(usual[i]));
	WORDS_FOREACH(line, &t->config)
		for (const char *s = line; (s = strstr(s, "-I$")) != NULL; s++)
			for (size_t i = 0; i < M9E_COUNT(marks); i++)
				if (starts_with(s, marks[i]))
					add_folder(t, s + strlen(marks[i]),
					    strcspn(
						s + strlen(marks[i]), " \""));
}

/* libkern's own functions, and proplib, are shared with userland. */
static void
index_common(const char *path, const struct stat *st, void *tree)
{
	(void)st;
	if (ends_with(path, ".c") && strstr(path, "/arch/") == NULL)
		index_add(&((struct tree *)tree)->index, path);
}

static void
prepare(struct tree *t)
{
	static const char *const machines[] = { "amd64", "x86", "i386" };

	for (size_t i = 0; i < M9E_COUNT(machines); i++)
		folder_link(format("%s/%s", t->generated, machines[i]),
		    format("%s/arch/%s/include", t->root, machines[i]));
	WORDS_FOREACH(path, &t->index.others)
		if (strcmp(basename(path), "files") == 0 ||
		    starts_with(basename(path), "files."))
			config_read(&t->config, tree_path(t, path));
	write_options(t);
	write_counts(t);
	write_devices(t);
	write_parameters(t);
	find_folders(t);
	config_options(&t->generic, t->root, "arch/amd64/conf/GENERIC");
	if (is_folder(format("%s/lib", common_folder(t))))
		folder_walk(
		    format("%s/lib", common_folder(t)), index_common, t);
}

/* The first of a condition's alternatives, less what that negates. */
static void
read_condition(const char *s, struct words *names)
{
	unsigned skipped = 0; /* depth of parentheses, plus one */
	bool negated = false;

	while (*s != '\0' && !starts_with(s, "needs-") &&
	    !starts_with(s, "compile-with")) {
		const size_t length = name_length(s);

		if (skipped != 0) {
			skipped += *s == '(';
			skipped -= *s == ')';
		} else if (*s == '|' || (*s == '(' && negated))
			skipped = 1;
		else if (length != 0 && !negated)
			words_addf(names, "%.*s", (int)length, s);
		if (*s != ' ')
			negated = *s == '!';
		s += length != 0 ? length : 1;
	}
}

/* The line that declares an option, or NULL. */
static const char *
flag_line(const struct tree *t, const char *option)
{
	WORDS_FOREACH(line, &t->config)
		if (starts_with(line, "defflag") &&
		    strstr(line, option) != NULL) {
			const struct words w =
			    declared_options(line, "defflag");

			if (words_have(&w, option))
				return line;
		}
	return NULL;
}

/* Setting an option sets each that it depends on. */
static void
imply_option(const struct tree *t, const char *option, struct words *options)
{
	const char *line = flag_line(t, option);
	struct words needed = { 0 };

	if (line == NULL || !words_add_once(options, option))
		return;
	if ((line = strchr(line, ':')) != NULL)
		words_split(&needed, line, ":, ");
	WORDS_FOREACH(name, &needed)
		if (strcmp(name, upper_case(name)) == 0) {
			imply_option(t, name, options);
			words_add_once(options, name);
		}
}

static void
imply_definitions(const struct tree *t, const char *name, struct words *options)
{
	WORDS_FOREACH(line, &t->config) {
		const struct words w = config_words(line, "makeoptions");

		if (w.count > 1 && strcmp(w.at[0], name) == 0 &&
		    starts_with(w.at[1], "CPPFLAGS"))
			WORDS_FOREACH(word, &w)
				if (starts_with(word, "-D"))
					words_add_once(options, word + 2);
	}
}

/* config(1) builds no file without the options and counts that select it. */
static void
implied(const struct tree *t, const char *path, struct words *options)
{
	const char *condition = NULL;
	struct words names = { 0 };

	WORDS_FOREACH(line, &t->config)
		if ((condition = config_condition(line, path)) != NULL)
			break;
	if (condition == NULL)
		return;
	read_condition(condition, &names);
	WORDS_FOREACH(name, &names) {
		imply_option(t, upper_case(name), options);
		if (strstr(condition, "needs-") != NULL)
			words_addf(options, "N%s=1", upper_case(name));
		imply_definitions(t, name, options);
	}
}

static void
flags(const struct tree *t, const struct words *given, struct words *options,
    struct words *list)
{
	static const char *const always[] = { "__NetBSD__", "_KERNEL_OPT",
		"DIAGNOSTIC", "amd64", "x86_64", NULL };

	(void)list;
	words_add_list(options, always);
	WORDS_FOREACH(option, given)
		imply_option(t, option, options);
}

const struct kernel netbsd_kernel = {
	.name = "netbsd",
	.title = "NetBSD",
	.version_macro = "__NetBSD_Version__",
	.oldest = 700000000,
	.newest = 1099999999,
	.releases = "7 to 10",
	.machine = "arch/amd64/include",
	.simulated_folders = (const char *const[]){ "uvm/", "ddb/", NULL },
	.simulated_names = (const char *const[]){ "main", "mi_switch",
	    "hardclock", "config_attach_pseudo", "sysctl_init", "proc0_init",
	    "cpu_startup", "module_init", NULL },
	.check = check,
	.prepare = prepare,
	.flags = flags,
	.implied = implied,
};
