#include "build/boot.h"
#include "build/layer.h"
#include "build/link.h"
#include "build/supply.h"
#include "build/strip.h"
#include "build/toolchain.h"
#include "host/process.h"
#include "tool/files.h"
#include "tool/home.h"

/* An access further than this from its symbol is given the next trap's name. */
#define TRAP_STRIDE 65536

/* Functions that mean the same in libc, which supplies them if nobody else
 * does. */
static const char *const same_in_libc[] = { "abs", "bcmp", "bcopy", "bsearch",
	"bzero", "explicit_bzero", "ffs", "ffsl", "ffsll", "index", "labs",
	"llabs", "memchr", "memcmp", "memcpy", "memmem", "memmove", "memrchr",
	"memset", "qsort", "rindex", "sscanf", "stpcpy", "strcasecmp",
	"strcasestr", "strcat", "strchr", "strchrnul", "strcmp", "strcpy",
	"strcspn", "strlen", "strncasecmp", "strncat", "strncmp", "strncpy",
	"strnlen", "strpbrk", "strrchr", "strsep", "strspn", "strstr",
	"strtoimax", "strtol", "strtoll", "strtoq", "strtoul", "strtoull",
	"strtoumax", "strtouq", "tolower", "toupper", "vsscanf", NULL };

/* The engine tells the library's frames, and restores its variables, by these.
 */
static const char library_script[] =
    "SECTIONS {\n"
    ".text : { m9e_library_text = .; *(.text .text.*) m9e_library_text_end = "
    ".; }\n"
    ".data : { m9e_library_data = .; *(.data .data.*) m9e_library_data_end = "
    ".; }\n"
    ".bss : { m9e_library_bss = .; *(.bss .bss.*) m9e_library_bss_end = .; }\n"
    "}\n";

static const struct object *
make_part(const struct link *l, const char *name, const struct words *objects,
    enum object_role role)
{
	const char *path = format("%s/%s.o", l->folder, name);

	if (objects->count == 0)
		return NULL;
	if (objects->count > 1)
		objects_merge(path, objects, NULL, false);
	object_rename(objects->count > 1 ? path : objects->at[0], path, role);
	return object_read(path);
}

void
link_begin(struct link *l, const struct words *test_objects,
    const struct words *kernel_objects, const char *layer)
{
	folder_make(l->folder);
	l->test = make_part(l, "test", test_objects, OBJECT_TEST);
	l->kernel = make_part(l, "kernel", kernel_objects, OBJECT_KERNEL);
	if ((l->layer = object_read(layer)) == NULL)
		host_stop("\"%s\" is not an object file", layer);
}

/* The parts in the order of their precedence; NULL past the last. */
static const struct object *
part(const struct link *l, size_t index)
{
	const struct object *const own[] = { l->test,
		l->kernel != NULL ? l->kernel : l->test, l->layer };
	const char *path = words_at(&l->library.keys, index - M9E_COUNT(own));

	if (index < M9E_COUNT(own))
		return own[index];
	return path != NULL ?
	    ((const struct stored *)table_get(&l->library, path))->object :
	    NULL;
}

const struct object *
link_supplier(const struct link *l, const char *name)
{
	const struct object *o;

	for (size_t i = 0; (o = part(l, i)) != NULL; i++)
		if (table_has(&o->defines, name))
			break;
	return o;
}

static void
list_undefined(const struct link *l, struct words *names)
{
	struct table seen = { 0 };
	const struct object *o;

	for (size_t i = 0; (o = part(l, i)) != NULL; i++)
		WORDS_FOREACH(name, &o->needs)
			if (table_add(&seen, name) &&
			    link_supplier(l, name) == NULL)
				words_add(names, name);
	words_sort(names);
}

void
link_missing(const struct link *l, struct words *missing)
{
	struct words undefined = { 0 };

	list_undefined(l, &undefined);
	WORDS_FOREACH(name, &undefined)
		if (!is_one_of(name, same_in_libc))
			words_add(missing, name);
}

bool
link_is_wanted(const struct link *l, const char *name)
{
	const struct object *o;

	for (size_t i = 0; (o = part(l, i)) != NULL; i++)
		if (o != l->layer && words_have(&o->needs, name))
			return true;
	return false;
}

/* A difference matters only in a function that something is going to call. */
static void
refuse_clashes(const struct link *l)
{
	const char *text = file_read(layer_clashes_path(l->layer->path), NULL);
	struct words lines = { 0 };
	bool any = false;

	words_split(&lines, text != NULL ? text : "", "\n");
	WORDS_FOREACH(line, &lines) {
		const char *name = format("%.*s", (int)name_length(line), line);

		if (link_is_wanted(l, name) &&
		    link_supplier(l, name) == l->layer) {
			host_warn("%s", line + strlen(name) + 1);
			any = true;
		}
	}
	if (any)
		host_stop(
		    "this release has changed a function that the program "
		    "calls.  Define it in the test, to stand in for malloc9's");
}

static void
add_string(struct m9e_text *t, const char *s)
{
	m9e_append(t, ".quad 1f\n.pushsection .rodata\n1: .string \"");
	for (; *s != '\0'; s++)
		m9e_append(t,
		    *s < ' ' || *s == '"' || *s == '\\' ? "\\%03o" : "%c",
		    (unsigned char)*s);
	m9e_append(t, "\"\n.popsection\n");
}

static void
add_label(struct m9e_text *t, const char *section, const char *name)
{
	m9e_append(t, "%s\n.globl " KERNEL_PREFIX "%s\n" KERNEL_PREFIX "%s:\n",
	    section, name, name);
}

static void
add_trap(struct m9e_text *t, const struct link *l, const char *name)
{
	/* The subsystem that it would initialise is not here, so it is not
	 * missed. */
	if (boot_may_skip(l, name)) {
		add_label(t, ".text", name);
		m9e_append(
		    t, "cmpb $0, m9e_library_booting\nje 1f\nret\n.bss\n1:\n");
	} else if (is_notice(l, name)) {
		add_label(t, ".text", name);
		m9e_append(t, "xorl %%eax, %%eax\nret\n.bss\n");
	} else
		add_label(t, ".bss", name);
	m9e_append(t, ".skip %d\n", TRAP_STRIDE);
}

/* As struct linked in host/library.h lays it out. */
static void
add_tables(
    struct m9e_text *t, const struct link *l, const struct words *missing)
{
	struct words calls = { 0 };

	boot_plan(l, &calls);
	m9e_append(t,
	    ".data\n.balign 8\n.globl m9e_linked\nm9e_linked:\n"
	    ".quad m9e_trap_start, %d, %zu, trap_names, %d, %zu, boot_calls\n"
	    "trap_names:\n",
	    TRAP_STRIDE, missing->count, l->tree != NULL, calls.count);
	WORDS_FOREACH(name, missing) {
		add_string(t, name);
		add_string(t, supply_explain(l, name));
	}
	m9e_append(t, "boot_calls:\n");
	WORDS_FOREACH(call, &calls) {
		const int length = (int)name_length(call);

		m9e_append(t, ".quad " KERNEL_PREFIX "%.*s,%s\n", length, call,
		    call + length);
		add_string(t, format("%.*s", length, call));
	}
}

/* Assembly, so that none of the user's flags or headers can reach it. */
static const char *
traps_text(const struct link *l)
{
	struct words undefined = { 0 }, missing = { 0 };
	struct m9e_text t = { 0 };
	const struct object *o;

	list_undefined(l, &undefined);
	m9e_append(&t, ".bss\n.balign 4096\nm9e_trap_start:\n");
	WORDS_FOREACH(name, &undefined)
		if (is_one_of(name, same_in_libc)) {
			add_label(&t, ".text", name);
			m9e_append(&t, "jmp %s@PLT\n", name);
		} else {
			add_trap(&t, l, name);
			words_add(&missing, name);
		}
	add_tables(&t, l, &missing);
	/* A linker set that no file adds to must still have its two ends. */
	for (size_t i = 0; (o = part(l, i)) != NULL; i++)
		WORDS_FOREACH(set, &o->linker_sets)
			m9e_append(&t, ".section %s, \"a\"\n", set);
	m9e_append(&t, ".section .note.GNU-stack, \"\", @progbits\n");
	return t.bytes;
}

uint64_t
link_digest(const struct link *l)
{
	const char *traps = traps_text(l);

	return digest_words(digest(0, traps, strlen(traps)), &l->library.keys);
}

static const char *
make_traps(const struct link *l)
{
	const char *source = format("%s/traps.s", l->folder);
	const char *object = format("%s/traps.o", l->folder);
	struct task assemble = compiler_task(NULL);

	file_write(source, traps_text(l));
	task_add(&assemble, "-c", source, "-o", object, NULL);
	task_must(&assemble);
	return object;
}

/* Of two definitions in these, the first is to win. */
static struct words
all_parts(const struct link *l)
{
	struct words parts = { 0 }, library = { 0 };

	refuse_clashes(l);
	words_add(&parts, l->test->path);
	if (l->kernel != NULL)
		words_add(&parts, l->kernel->path);
	words_add(&parts, l->layer->path);
	WORDS_FOREACH(path, &l->library.keys)
		words_add(&library,
		    ((const struct stored *)table_get(&l->library, path))
			->object->path);
	if (library.count != 0) {
		words_addf(&parts, "%s/library.o", l->folder);
		objects_merge(
		    parts.at[parts.count - 1], &library, library_script, true);
	}
	words_add(&parts, make_traps(l));
	return parts;
}

void
link_object(const struct link *l, const char *to)
{
	const struct words parts = all_parts(l);

	objects_merge(to, &parts, NULL, true);
}

void
link_program(const struct link *l, const char *to, const struct words *flags)
{
	const struct words parts = all_parts(l);
	const char *engine = format("%s/libmalloc9-engine.a", home()->library);
	struct task t = compiler_task(&parts);

	if (l->stripped != NULL)
		engine = stripped_archive(l->stripped, engine);
	task_add(&t, "-no-pie", "-Wl,--allow-multiple-definition", "-o", to,
	    engine, NULL);
	words_add_all(&t.argv, flags);
	task_add(&t, "-pthread", "-ldl", NULL);
	task_must(&t);
}
