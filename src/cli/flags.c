#include <getopt.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/flags.h"
#include "host/memory.h"
#include "host/process.h"

#define FIRST_FLAG 256 /* getopt's value for the first with no letter */
#define OPERAND	   1

struct known {
	const struct flag *flag;
	const struct flag_table *table;
	unsigned given;
};

void
flags_print(FILE *to, const struct flag *f)
{
	for (; f->name != NULL; f++) {
		const char *form = format(
		    "--%s %s", f->name, f->argument != NULL ? f->argument : "");

		fprintf(to, "  %-22s %s%s\n", form, f->help,
		    f->letter != 0 ? format(" (-%c)", f->letter) : "");
	}
}

static _Noreturn void
refuse(int c, char *const *argv)
{
	if (c == ':')
		host_stop("%s needs a value", argv[optind - 1]);
	if (optopt != 0 && optopt < FIRST_FLAG)
		host_stop("unknown flag \"-%c\"; see malloc9 --help", optopt);
	host_stop("unknown flag \"%s\"; see malloc9 --help", argv[optind - 1]);
}

static void
take(struct known *k, char *const *argv)
{
	const struct flag *f = k->flag;

	if (f->argument != NULL && *optarg == '\0')
		host_stop("--%s needs a value", f->name);
	if (f->argument != NULL && optarg == argv[optind - 1] &&
	    optarg[0] == '-' && optarg[1] != '\0' &&
	    !ends_with(f->argument, "FLAG"))
		host_stop("--%s needs a value, and \"%s\" looks like a flag",
		    f->name, optarg);
	if (f->argument != NULL && strcmp(f->argument, "FILE") == 0 &&
	    k->given++ != 0)
		host_stop("--%s was given twice", f->name);
	k->table->take(f, optarg, k->table->arg);
}

int
flags_read(int argc, char **argv, const struct flag_table *tables, size_t count,
    struct words *operands)
{
	struct m9e_text letters = { 0 };
	struct option *options = NULL;
	struct known *known = NULL;
	size_t size = 0;
	int c;

	m9e_append(&letters, "%c:h", operands != NULL ? '-' : '+');
	for (size_t i = 0; i < count; i++)
		for (const struct flag *f = tables[i].flags; f->name != NULL;
		     f++) {
			known = host_grow(known, size + 1, sizeof(*known));
			options =
			    host_grow(options, size + 3, sizeof(*options));
			known[size] = (struct known){ f, &tables[i], 0 };
			options[size] = (struct option){ f->name,
				f->argument != NULL ? required_argument :
						      no_argument,
				NULL,
				f->letter != 0 ? f->letter :
						 FIRST_FLAG + (int)size };
			size++;
			if (f->letter != 0)
				m9e_append(&letters, "%c%s", f->letter,
				    f->argument != NULL ? ":" : "");
		}
	options = host_grow(options, size + 2, sizeof(*options));
	options[size] = (struct option){ "help", no_argument, NULL, 'h' };
	options[size + 1] = (struct option){ 0 };
	while (
	    (c = getopt_long(argc, argv, letters.bytes, options, NULL)) != -1) {
		if (c == 'h') {
			usage(stdout);
			exit(HOST_CLEAN);
		}
		if (c == ':' || c == '?')
			refuse(c, argv);
		if (c == OPERAND)
			words_add(operands, optarg);
		for (size_t i = 0; i < size; i++)
			if (options[i].val == c)
				take(&known[i], argv);
	}
	free(options);
	free(known);
	return optind;
}
