/*
 * An OpenBSD tree, configured as amd64's GENERIC.MP with WITNESS, and with no
 * devices but those under test.
 */
#include <limits.h>

#include "host/process.h"
#include "tool/files.h"
#include "tree/config.h"
#include "tree/token.h"
#include "tree/tree.h"

static void
check(const struct tree *t)
{
	if (!is_file(format("%s/sys/malloc.h", t->root)))
		host_stop("the tree \"%s\" has no sys/malloc.h", t->root);
}

/*
 * config(8) writes foo.h to define NFOO, the number of foo devices.  Only the
 * kernel's own headers are named in quotes and without a folder, and one that
 * lies beside its includer is found there first.
 */
static void
write_counts(struct tree *t)
{
	struct words headers = { 0 };

	tree_included(t, "\"", &headers);
	WORDS_FOREACH(header, &headers)
		if (strcmp(header, lower_case(header)) == 0)
			tree_default(t, header,
			    upper_case(format(
				"N%.*s=0", (int)name_length(header), header)));
}

/* The tree names its malloc types; this lets options use their symbols too. */
static void
write_types(struct tree *t)
{
	struct m9e_text *table = tree_header(t, "m9/malloc_types.h");
	struct token line = { .text = file_read(
				  format("%s/sys/malloc.h", t->root), NULL) };

	m9e_append(table, "#define M9K_MALLOC_TYPES(X)");
	while (
	    line.text != NULL && (line = token_next(&line)).sort != TOKEN_END) {
		struct words w = { 0 };

		if (line.sort == TOKEN_DIRECTIVE)
			words_split(&w, format("%.*s", TOKEN(line)), "# \t\r");
		/* The flags are told from the types by being in hexadecimal. */
		if (w.count >= 3 && strcmp(w.at[0], "define") == 0 &&
		    starts_with(w.at[1], "M_") &&
		    strcmp(w.at[1], "M_LAST") != 0 &&
		    w.at[2][strspn(w.at[2], "0123456789")] == '\0')
			m9e_append(table, " \\\n\tX(%s, 0)", w.at[1]);
	}
	m9e_append(table, "\n");
}

static void
prepare(struct tree *t)
{
	struct words all = { 0 };

	write_counts(t);
	write_types(t);
	words_addf(&t->includes, "%s/arch", t->root);
	WORDS_FOREACH(path, &t->index.others)
		if (strcmp(path, "conf/files") == 0 ||
		    (starts_with(basename(path), "files.") &&
			(!starts_with(path, "arch/") ||
			    starts_with(path, "arch/amd64/"))))
			config_read(&t->config, tree_path(t, path));
	config_options(&all, t->root, "conf/GENERIC");
	config_options(&all, t->root, "arch/amd64/conf/GENERIC");
	/* Those with a value tune a real machine, as HZ does. */
	WORDS_FOREACH(option, &all)
		if (strchr(option, '=') == NULL)
			words_add(&t->generic, option);
	/* With this option, the Ethernet code takes pppoe(4) for granted. */
	if (words_have(&t->generic, "PIPEX"))
		words_add(&t->generic, "NPPPOE=1");
}

static void
flags(const struct tree *t, const struct words *given, struct words *options,
    struct words *list)
{
	static const char *const always[] = { "__OpenBSD__", "MULTIPROCESSOR",
		"DIAGNOSTIC", "WITNESS", "MAXUSERS=80", NULL };

	(void)given;
	words_add_list(options, always);
	words_add_all(options, &t->generic);
	words_add(list, "-fno-common");
	words_add(list, "-Wno-pointer-sign");
}

static bool
is_counted(const struct tree *t, const char *device)
{
	WORDS_FOREACH(line, &t->config)
		if (strstr(line, "needs-") != NULL &&
		    strstr(line, device) != NULL) {
			const struct words w = config_words(line, "file");

			if (words_have(&w, device))
				return true;
		}
	return false;
}

/* A file is built only if its device is there, and then NFOO is not 0. */
static void
implied(const struct tree *t, const char *path, struct words *options)
{
	WORDS_FOREACH(line, &t->config) {
		const char *device = config_condition(line, path);

		if (device == NULL)
			continue;
		device += strspn(device, " (");
		device = format("%.*s", (int)name_length(device), device);
		if (*device != '\0' && is_counted(t, device))
			words_addf(options, "N%s=1", upper_case(device));
		return;
	}
}

const struct kernel openbsd_kernel = {
	.name = "openbsd",
	.title = "OpenBSD",
	.version_macro = "OpenBSD",
	.oldest = 202110,
	.newest = ULONG_MAX,
	.releases = "7.0 (202110) and later",
	.machine = "arch/amd64/include",
	.simulated_folders = (const char *const[]){ "uvm/", "ddb/", NULL },
	.simulated_names = (const char *const[]){ "main", "mi_switch",
	    "hardclock", "config_attach", NULL },
	.check = check,
	.prepare = prepare,
	.flags = flags,
	.implied = implied,
};
