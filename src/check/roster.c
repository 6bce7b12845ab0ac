#include <inttypes.h>

#include "build/compile.h"
#include "build/depends.h"
#include "build/toolchain.h"
#include "check/roster.h"
#include "tool/files.h"
#include "tool/home.h"
#include "tree/config.h"

struct roster {
	struct m9e_text declarations;
	struct m9e_text rows;
	size_t count;
};

static void
add_string(struct m9e_text *t, const char *s)
{
	m9e_append(t, "\"");
	for (; *s != '\0'; s++)
		m9e_append(t, *s < ' ' || strchr("\"\\?", *s) ? "\\%03o" : "%c",
		    (unsigned char)*s);
	m9e_append(t, "\"");
}

static void
add_row(struct roster *r, const char *name, const char *address,
    const char *sort, bool is_main)
{
	m9e_append(&r->rows, "\t{ ");
	add_string(&r->rows, name);
	m9e_append(&r->rows, ", %s, M9E_%s, %d },\n", address, sort, is_main);
}

/* An assembler name keeps it from clashing with anything that C declares. */
static const char *
declare(struct roster *r, const char *name, bool blank)
{
	m9e_append(&r->declarations, "%s s%zu[%s] __asm__(\"%s\");\n",
	    blank ? "long" : "extern char", r->count, blank ? "32" : "", name);
	return format("s%zu", r->count++);
}

static void
add_symbols(struct roster *r, const struct parts *p)
{
	WORDS_FOREACH(name, &p->defines.keys)
		add_row(r, name, declare(r, name, false),
		    table_has(&p->functions, name) ? "FUNCTION" : "VARIABLE",
		    table_has(&p->main_defines, name));
	WORDS_FOREACH(name, &p->uses.keys)
		if (table_has(&p->defines, name))
			continue;
		else if (ends_with(name, "_cd"))
			add_row(
			    r, name, declare(r, name, true), "BLANK", false);
		else
			add_row(r, name, "0", "USED", false);
}

static bool
names_a_part(const struct parts *p, const char *word)
{
	static const char *const suffixes[] = { "_ca", "_cd", "attach", NULL };

	for (const char *const *suffix = suffixes; *suffix != NULL; suffix++)
		if (table_has(&p->defines, format("%s%s", word, *suffix)))
			return true;
	return false;
}

static bool
concerns(const struct parts *p, const char *line, const char *file)
{
	struct words words = { 0 };
	bool found = false;

	if (starts_with(line, "file"))
		return file != NULL && config_condition(line, file) != NULL;
	words_split(&words, line, " \t,:{}[]=");
	WORDS_FOREACH(word, &words)
		found |= names_a_part(p, word);
	words_free(&words);
	return found;
}

static void
add_config(struct roster *r, const struct parts *p)
{
	static const char *const wanted[] = { "attach", "device", "file",
		"pseudo-device", "defpseudo", NULL };
	const struct tree *tree = p->check->program.tree;

	WORDS_FOREACH(line, &tree->config)
		if (starts_with_one_of(line, wanted) &&
		    concerns(p, line, path_beneath(tree->root, p->file)))
			add_row(r, line, "0", "CONFIG", false);
}

static const char *
roster_text(const struct parts *p)
{
	struct roster r = { 0 };
	struct m9e_text t = { 0 };

	add_symbols(&r, p);
	if (p->check->program.tree != NULL)
		add_config(&r, p);
	m9e_append(&t,
	    "#include \"engine/subject_roster.h\"\n\n%s\n"
	    "static const struct m9e_symbol symbols[] = {\n%s\t{ 0 }\n};\n\n"
	    "struct m9e_subject m9e_roster = { symbols, ",
	    text_string(&r.declarations), text_string(&r.rows));
	add_string(&t, p->file);
	m9e_append(&t, ",\n\t\"%s\",\n\tM9E_SUBJECT_RANGES };\n", p->endings);
	return t.bytes;
}

static const char *
state_of(const char *object, uint64_t inputs)
{
	return format("%" PRIx64 " %" PRIx64, file_digest(object), inputs);
}

/* Most edits leave the roster as it was.  Its headers are those of main(). */
static const char *
compile_roster(const char *folder, const char *text, const struct words *flags,
    const char *main_object)
{
	const char *source = format("%s/roster.c", folder);
	const char *object = format("%s/roster.o", folder);
	const char *ledger = format("%s.state", object);
	const char *state = file_read_summed(ledger);
	const uint64_t inputs =
	    digest(dependencies_stamp(main_object), text, strlen(text));
	struct task t = compiler_task(flags);

	if (state != NULL && strcmp(state, state_of(object, inputs)) == 0)
		return object;
	file_write(source, text);
	task_add(&t, "-c", source, "-o", object, NULL);
	task_must(&t);
	file_write_summed(ledger, state_of(object, inputs));
	return object;
}

void
roster_build(const struct parts *p, const char *folder, const char *cache,
    struct words *objects)
{
	struct words flags = { 0 }, main_flags = { 0 };
	const char *main_object;

	words_add(&flags, "-w");
	words_addf(&flags, "-I%s", home()->include);
	words_addf(&flags, "-I%s", home()->source);
	words_add_all(&main_flags, &flags);
	words_add_list(&main_flags,
	    (const char *const[]){ "-O2", "-fno-omit-frame-pointer",
		"-fno-stack-protector", NULL });
	main_object = compile_once(format("%s/main", cache),
	    format("%s/engine/subject_main.h", home()->source), &main_flags);
	words_add(objects,
	    compile_roster(folder, roster_text(p), &flags, main_object));
	words_add(objects, main_object);
}
