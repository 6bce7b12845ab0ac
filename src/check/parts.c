#include <ctype.h>
#include <stdio.h>

#include "build/toolchain.h"
#include "check/endings.h"
#include "check/parts.h"
#include "host/process.h"
#include "tool/files.h"

#define MAIN_OBJECT "driver-main.o"

#define VARIABLES(name, sections)                                              \
	"." name " : { m9e_subject_" name " = .; *" MAIN_OBJECT "(" sections   \
	") m9e_subject_" name "_middle = .; *(" sections ") m9e_subject_" name \
	"_end = .; }\n"

static const char script[] =
    "SECTIONS {\n"
    ".text : { m9e_subject_text = .; *(.text .text.*) "
    "m9e_subject_text_end = .; }\n" VARIABLES("data", ".data .data.*")
	VARIABLES("bss", ".bss .bss.*") "}\n";

/* An optimiser would merge the very branches that the search goes by. */
static const char *const tracing[] = { "-w", "-O0", "-fno-omit-frame-pointer",
	"-fsanitize-coverage=trace-pc,trace-cmp", NULL };

/* clang leaves out the blocks whose running follows from that of others. */
static void
add_tracing(struct words *flags)
{
	words_add_list(flags, tracing);
	if (compiler_is_clang())
		words_add(flags, "-fsanitize-coverage=no-prune");
}

static void
note_symbol(const struct symbol *s, void *parts)
{
	struct parts *p = parts;
	const bool prefixed = starts_with(s->name, KERNEL_PREFIX);
	const char *name = s->name + (prefixed ? strlen(KERNEL_PREFIX) : 0);

	if (!s->defined) {
		table_add(&p->uses, name);
		return;
	}
	/* With the bundled headers, the prefix marks a fake of the kernel's. */
	if (prefixed != (p->layer != NULL) || name[name_length(name)] != '\0')
		return;
	table_add(&p->defines, name);
	if (s->is_function)
		table_add(&p->functions, name);
	if (p->objects.count == 1)
		table_add(&p->main_defines, name);
}

static void
add_part(struct parts *p, const char *source, const char *object)
{
	words_add(&p->sources, source);
	words_add(&p->objects, object);
	object_each_global(object, note_symbol, p);
}

/* With no tree to say which drivers there are, declare each that it names. */
static const char *
write_ioconf(const struct parts *p, const char *text)
{
	const char *folder = format("%s/config", p->folder);
	struct m9e_text header = { 0 };

	for (const char *s = text; *s != '\0';) {
		const int length = (int)name_length(s);

		if (length > 3 && strncmp(s + length - 3, "_cd", 3) == 0 &&
		    !isdigit((unsigned char)*s))
			m9e_append(&header, "extern struct cfdriver %.*s;\n",
			    length, s);
		s += length != 0 ? length : 1;
	}
	folder_make(folder);
	file_write(format("%s/ioconf.h", folder), text_string(&header));
	return folder;
}

static void
compile(
    struct parts *p, const char *source, const char *object, const char *flag)
{
	const struct program *program = &p->check->program;
	struct words options = { 0 }, flags = { 0 };
	const char *text = file_read(source, NULL);
	struct m9e_text said = { 0 };
	struct task t;

	words_add_all(&options, &program->options);
	if (program->tree != NULL)
		tree_imply(program->tree, source, &options);
	program_flags(program, &options, &flags);
	if (program->tree == NULL && text != NULL &&
	    strstr(text, "\"ioconf.h\"") != NULL)
		words_addf(&flags, "-idirafter%s", write_ioconf(p, text));
	add_tracing(&flags);
	t = compiler_task(&flags);
	task_add(&t, "-c", source, "-o", object, flag, NULL);
	t.output = &said;
	folder_make(folder_of(object));
	if (task_run(&t) != 0) {
		fputs(text_string(&said), stderr);
		if (program->tree == NULL &&
		    strstr(text_string(&said), "fatal error") != NULL)
			host_warn("the bundled headers are only the core of a "
				  "kernel's.  Give "
				  "--tree SYS for the rest, or -I for headers "
				  "of your own");
		host_stop(
		    "%s does not compile", check_short_path(p->check, source));
	}
	if (program->tree != NULL)
		object_rename(object, object, OBJECT_KERNEL);
	add_part(p, source, object);
}

static void
compile_companion(struct parts *p, const char *source)
{
	words_add(&p->companions, source);
	compile(
	    p, source, format("%s/%zu.o", p->folder, p->objects.count), NULL);
}

/* Each compiler has its own name for the file that -save-temps leaves. */
static void
read_endings(const char *path, const struct stat *st, void *parts)
{
	(void)st;
	if (ends_with(path, ".i"))
		((struct parts *)parts)->endings =
		    endings_of(file_read(path, NULL));
}

/* "vte" of if_vte.c, and "uhci" of uhci_pci.c. */
static const char *
leading_word(const char *path)
{
	const char *name = basename(path);

	name += starts_with(name, "if_") ? strlen("if_") : 0;
	return format("%.*s", (int)strcspn(name, "_.-"), name);
}

/* Of paths in the tree.  A bus's folder holds many drivers, and few halves. */
static bool
is_half(const char *file, const char *other)
{
	const char *folder = format("%.*s", (int)(basename(file) - file), file);

	if (!starts_with(other, "dev/") && !starts_with(other, "pci/"))
		return false;
	if (starts_with(other, "dev/ic/") ||
	    (starts_with(other, folder) && ends_with(other, "_common.c")))
		return true;
	if (starts_with(other, folder) && strlen(folder) > strlen("dev/") &&
	    !ends_with(folder, "/pci/"))
		return true;
	return strcmp(leading_word(file), leading_word(other)) == 0 &&
	    strcmp(leading_word(file), "pci") != 0;
}

/* What is wrong with one that is passed over is said if it is ever missed. */
static void
take_half(struct parts *p, struct store *store, const char *name)
{
	const struct tree *tree = p->check->program.tree;
	const char *file = path_beneath(tree->root, p->file);
	struct words definers = { 0 };

	index_files(&tree->index, FACT_DEFINES, name, &definers);
	WORDS_FOREACH(path, &definers) {
		const struct stored *f;

		if (file == NULL || !is_half(file, path) ||
		    words_have(&p->sources, tree_path(tree, path)))
			continue;
		f = store_get(store, path);
		if (f->object != NULL && table_has(&f->object->defines, name)) {
			add_part(p, tree_path(tree, path), f->object->path);
			return;
		}
	}
}

static bool
take_spare(struct parts *p, const char *name)
{
	struct words definers = { 0 };

	index_files(&p->check->spare, FACT_DEFINES, name, &definers);
	WORDS_FOREACH(path, &definers)
		if (!words_have(&p->sources, path)) {
			compile_companion(p, path);
			return true;
		}
	return false;
}

static void
take_halves(struct parts *p)
{
	const struct program *program = &p->check->program;
	struct store *store = NULL;

	if (program->tree != NULL) {
		store = program_store(program, &program->options);
		add_tracing(&store->extra_flags);
		store = store_open(
		    program->tree, &store->options, &store->extra_flags);
	}
	WORDS_FOREACH(name, &p->uses.keys)
		if (!table_has(&p->defines, name) && !take_spare(p, name) &&
		    store != NULL && !table_has(&p->layer->defines, name))
			take_half(p, store, name);
}

void
parts_build(struct parts *p)
{
	const char *folder = format("%s/main", p->folder);

	compile(
	    p, p->file, format("%s/" MAIN_OBJECT, folder), "-save-temps=obj");
	p->endings = "";
	folder_walk(folder, read_endings, p);
	WORDS_FOREACH(source, &p->check->companions)
		compile_companion(p, source);
	take_halves(p);
	p->merged = format("%s/subject.o", p->folder);
	objects_merge(p->merged, &p->objects, script, true);
}
