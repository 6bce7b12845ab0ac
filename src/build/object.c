#include <fcntl.h>
#include <unistd.h>

#include "build/object.h"
#include "build/toolchain.h"
#include "host/memory.h"
#include "host/process.h"
#include "tool/files.h"

#define HOST_PREFIX "m9host_"

#if __has_include(<elfutils/libdwfl.h>)
#include <gelf.h>

static void
visit_table(Elf *elf, Elf_Scn *section, const GElf_Shdr *header,
    void (*visit)(const struct symbol *, void *), void *arg)
{
	Elf_Data *data = elf_getdata(section, NULL);
	GElf_Sym entry;

	for (int i = 0; data != NULL && gelf_getsym(data, i, &entry) != NULL;
	     i++) {
		const struct symbol s = {
			.name = elf_strptr(elf, header->sh_link, entry.st_name),
			.defined = entry.st_shndx != SHN_UNDEF,
			.weak = GELF_ST_BIND(entry.st_info) == STB_WEAK,
			.is_function = GELF_ST_TYPE(entry.st_info) == STT_FUNC
		};

		if (s.name != NULL && GELF_ST_BIND(entry.st_info) != STB_LOCAL)
			visit(&s, arg);
	}
}

bool
object_each_global(
    const char *path, void (*visit)(const struct symbol *, void *), void *arg)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC);
	GElf_Shdr header;
	bool whole = false;
	Elf *elf;

	elf_version(EV_CURRENT);
	if (fd == -1)
		return false;
	elf = elf_begin(fd, ELF_C_READ_MMAP, NULL);
	for (Elf_Scn *s = NULL; (s = elf_nextscn(elf, s)) != NULL;) {
		whole = true;
		if (gelf_getshdr(s, &header) != NULL &&
		    header.sh_type == SHT_SYMTAB)
			visit_table(elf, s, &header, visit, arg);
	}
	elf_end(elf);
	close(fd);
	return whole;
}
#else
bool
object_each_global(
    const char *path, void (*visit)(const struct symbol *, void *), void *arg)
{
	(void)visit;
	(void)arg;
	host_stop("cannot read \"%s\": for kernel trees, malloc9 must be built "
		  "with libelf and libdw (Debian: libdw-dev)",
	    path);
}
#endif

void
objects_merge(const char *to, const struct words *objects, const char *script,
    bool first_wins)
{
	struct task t = { 0 };

	task_add(&t, toolchain()->ld, "-r", "-o", to, NULL);
	if (script != NULL) {
		file_write(format("%s.ld", to), script);
		task_add(&t, "-T", format("%s.ld", to), NULL);
	}
	if (first_wins)
		task_add(&t, "--allow-multiple-definition", NULL);
	words_add_all(&t.argv, objects);
	task_must(&t);
}

/* What the compiler, the sanitizers and the harness need from outside. */
static bool
is_runtime(const char *name)
{
	static const char *const prefixes[] = { "m9_", "m9e_", "__asan_",
		"__ubsan_", "__tsan_", "__lsan_", "__msan_", "__sanitizer_",
		"__sancov", "__odr_asan", "___asan_", "__gcov", "llvm_gc",
		"__llvm_", "__stack_chk_", "__start_", "__stop_", "__atomic_",
		"_Unwind_", "__gcc_personality", NULL };
	static const char *const names[] = { "__divti3", "__udivti3",
		"__modti3", "__umodti3", "__multi3", "__divmodti4",
		"__udivmodti4", "__popcountsi2", "__popcountdi2", "__paritysi2",
		"__paritydi2", "_GLOBAL_OFFSET_TABLE_", "__tls_get_addr",
		"_setjmp", "__fentry__", "__dso_handle", NULL };

	return name[name_length(name)] != '\0' ||
	    starts_with_one_of(name, prefixes) || is_one_of(name, names);
}

struct renaming {
	enum object_role role;
	struct m9e_text pairs;
	struct m9e_text own;
};

static void
rename_symbol(const struct symbol *s, void *renaming)
{
	struct renaming *r = renaming;

	if (starts_with(s->name, HOST_PREFIX))
		m9e_append(&r->pairs, "%s %s\n", s->name,
		    s->name + strlen(HOST_PREFIX));
	else if (is_runtime(s->name) || starts_with(s->name, KERNEL_PREFIX) ||
	    (r->role == OBJECT_TEST && strcmp(s->name, "main") == 0))
		return;
	else if (r->role == OBJECT_LAYER && s->defined)
		m9e_append(&r->own, "%s\n", s->name);
	else
		m9e_append(
		    &r->pairs, "%s " KERNEL_PREFIX "%s\n", s->name, s->name);
}

void
object_rename(const char *from, const char *to, enum object_role role)
{
	struct renaming r = { .role = role };
	const char *pairs = format("%s.renames", to),
		   *own = format("%s.own", to);
	struct task t = { 0 };

	if (!object_each_global(from, rename_symbol, &r))
		host_stop("\"%s\" is not an object file", from);
	task_add(&t, toolchain()->objcopy, NULL);
	/* objcopy takes an empty file for an error. */
	if (r.pairs.length != 0) {
		file_write(pairs, r.pairs.bytes);
		words_addf(&t.argv, "--redefine-syms=%s", pairs);
	}
	if (r.own.length != 0) {
		file_write(own, r.own.bytes);
		words_addf(&t.argv, "--localize-symbols=%s", own);
	}
	task_add(&t, from, to, NULL);
	task_must(&t);
	unlink(pairs);
	unlink(own);
}

static void
note_symbol(const struct symbol *s, void *object)
{
	struct object *o = object;
	const char *name = s->name + strlen(KERNEL_PREFIX);

	if (starts_with(s->name, "__start_") && !s->defined)
		words_add_once(&o->linker_sets, s->name + strlen("__start_"));
	if (!starts_with(s->name, KERNEL_PREFIX))
		return;
	if (!s->defined) {
		if (!s->weak)
			words_add(&o->needs, name);
		return;
	}
	table_add(&o->defines, name);
	if (s->is_function)
		table_add(&o->functions, name);
	if (s->weak)
		table_add(&o->weak, name);
}

struct object *
object_read(const char *path)
{
	struct object *o = host_zalloc(sizeof(*o));

	o->path = host_strdup(path);
	return object_each_global(path, note_symbol, o) ? o : NULL;
}

const char *
object_privileged_instruction(const char *path)
{
	static const char *const mnemonics[] = { "cli", "sti", "hlt", "in",
		"inb", "inw", "inl", "out", "outb", "outw", "outl", "insb",
		"insw", "insl", "outsb", "outsw", "outsl", "rdmsr", "wrmsr",
		"lgdt", "lidt", "lldt", "ltr", "invlpg", "invpcid", "wbinvd",
		"clts", "monitor", "mwait", "xsetbv", "swapgs", "stac", "clac",
		NULL };
	struct m9e_text listing = { 0 };
	struct task t = { .output = &listing };

	task_add(
	    &t, toolchain()->objdump, "-d", "--no-show-raw-insn", path, NULL);
	task_must(&t);
	for (const char *s = text_string(&listing);
	     (s = strstr(s, ":\t")) != NULL;) {
		const char *end;
		char word[16];

		s += 2 + (starts_with(s + 2, "rep ") ? 4 : 0);
		end = s + strcspn(s, "\n");
		text_copy(word,
		    name_length(s) < sizeof(word) ? name_length(s) + 1 :
						    sizeof(word),
		    s);
		if (is_one_of(word, mnemonics))
			return host_strdup(word);
		if (memmem(s, (size_t)(end - s), "%cr", 3) != NULL)
			return "a move to or from a control register";
	}
	return NULL;
}
