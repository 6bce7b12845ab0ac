/*
 * libdw is loaded at the first lookup.  Linking it would double the start-up
 * time of every test, and most never print a report.
 */
#include <bsd/sys/tree.h>

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/library.h"
#include "host/memory.h"
#include "host/static.h"
#include "host/symbols.h"

#define KERNEL_PREFIX "m9k_"

struct lookup {
	RB_ENTRY(lookup) link;
	uintptr_t pc;
	struct host_symbol symbol;
};

static RB_HEAD(lookups, lookup) lookups; /* [G] */

#if __has_include(<elfutils/libdwfl.h>)
#include <dwarf.h>
#include <elfutils/libdwfl.h>

/* clang-format off */
#define LIBDW_FUNCTIONS(X) \
	X(dwfl_begin) \
	X(dwfl_end) \
	X(dwfl_linux_proc_report) \
	X(dwfl_report_end) \
	X(dwfl_linux_proc_find_elf) \
	X(dwfl_build_id_find_debuginfo) \
	X(dwfl_addrmodule) \
	X(dwfl_module_addrname) \
	X(dwfl_module_nextcu) \
	X(dwarf_haspc) \
	X(dwarf_getsrc_die) \
	X(dwarf_linesrc) \
	X(dwarf_lineno) \
	X(dwarf_child) \
	X(dwarf_siblingof) \
	X(dwarf_tag) \
	X(dwarf_diename) \
	X(dwarf_hasattr_integrate) \
	X(dwarf_attr) \
	X(dwarf_formref_die) \
	X(dwarf_peel_type) \
	X(dwarf_bytesize) \
	X(dwarf_formudata) \
	X(dwarf_getsrcfiles) \
	X(dwarf_filesrc)
/* clang-format on */

#define MEMBER(name) __typeof__(name) *(name);
static struct {
	LIBDW_FUNCTIONS(MEMBER)

	/* zlib's, which libdw loads.  May be NULL. */
	unsigned long (*crc32)(unsigned long, const void *, unsigned);
} dw;

static Dwfl *session; /* [G] */

static bool
libdw_load(void)
{
	static bool tried, loaded;
	void *library;

	if (tried)
		return loaded;
	tried = true;
	if ((library = dlopen("libdw.so.1", RTLD_LAZY)) == NULL)
		return false;
	loaded = true;
#define LOAD(name) \
	loaded &= (dw.name = (__typeof__(name) *)dlsym(library, #name)) != NULL;
	LIBDW_FUNCTIONS(LOAD)
	dw.crc32 = (__typeof__(dw.crc32))dlsym(library, "crc32");
	return loaded;
}

static bool
has_checksum(int fd, unsigned long wanted)
{
	unsigned long sum = 0;
	char buffer[4096];
	off_t at = 0;

	for (ssize_t n; (n = pread(fd, buffer, sizeof(buffer), at)) > 0;
	     at += n)
		sum = dw.crc32(sum, buffer, (unsigned)n);
	return sum == wanted;
}

/*
 * Look by build ID, and then where gdb follows a .gnu_debuglink.  libdw's own
 * search would do both, but it ends at a debuginfod server.
 */
static int
find_debuginfo(Dwfl_Module *module, void **user, const char *name,
    Dwarf_Addr base, const char *file, const char *link, GElf_Word checksum,
    char **found)
{
	static const struct {
		const char *before, *after; /* the module's folder */
	} places[] = { { "", "" }, { "", ".debug/" },
		{ "/usr/lib/debug", "" } };
	char path[PATH_MAX];
	int fd = dw.dwfl_build_id_find_debuginfo(
	    module, user, name, base, file, link, checksum, found);

	if (fd != -1 || file == NULL || link == NULL || dw.crc32 == NULL)
		return fd;
	for (size_t i = 0; i < sizeof(places) / sizeof(places[0]); i++) {
		snprintf(path, sizeof(path), "%s%.*s%s%s", places[i].before,
		    (int)(basename(file) - file), file, places[i].after, link);
		if ((fd = open(path, O_RDONLY | O_CLOEXEC)) == -1)
			continue;
		if (has_checksum(fd, checksum))
			return fd;
		close(fd);
	}
	return -1;
}

/* A miss reads the process's modules again: one may have been loaded since. */
static Dwfl_Module *
module_at(uintptr_t pc)
{
	static Dwfl_Callbacks callbacks;
	Dwfl_Module *module;

	if (session != NULL) {
		if ((module = dw.dwfl_addrmodule(session, pc)) != NULL)
			return module;
		dw.dwfl_end(session);
	}
	callbacks.find_elf = dw.dwfl_linux_proc_find_elf;
	callbacks.find_debuginfo = find_debuginfo;
	if ((session = dw.dwfl_begin(&callbacks)) == NULL)
		return NULL;
	dw.dwfl_linux_proc_report(session, getpid());
	dw.dwfl_report_end(session, NULL, NULL);
	return dw.dwfl_addrmodule(session, pc);
}

/* Move a symbol to the line where this copy of a function was inlined. */
static bool
move_to_call(Dwarf_Die *unit, Dwarf_Die *inlined, struct host_symbol *symbol)
{
	Dwarf_Attribute attr;
	Dwarf_Word file, line;
	Dwarf_Files *files;

	if (dw.dwarf_formudata(
		dw.dwarf_attr(inlined, DW_AT_call_file, &attr), &file) != 0 ||
	    dw.dwarf_formudata(
		dw.dwarf_attr(inlined, DW_AT_call_line, &attr), &line) != 0 ||
	    dw.dwarf_getsrcfiles(unit, &files, NULL) != 0)
		return false;
	symbol->file = dw.dwarf_filesrc(files, file, NULL, NULL);
	symbol->line = (int)line;
	return true;
}

static bool
type_of(Dwarf_Die *die, Dwarf_Die *type)
{
	Dwarf_Attribute attr;

	return dw.dwarf_formref_die(
		   dw.dwarf_attr(die, DW_AT_type, &attr), type) != NULL &&
	    dw.dwarf_peel_type(type, type) == 0;
}

static size_t
result_size(Dwarf_Die *function)
{
	Dwarf_Die pointer, target;

	if (!type_of(function, &pointer) ||
	    dw.dwarf_tag(&pointer) != DW_TAG_pointer_type ||
	    !type_of(&pointer, &target) || dw.dwarf_bytesize(&target) < 0)
		return 0;
	return (size_t)dw.dwarf_bytesize(&target);
}

/*
 * Name the innermost function in a scope, and those that it was inlined in.
 * Return the symbol that the next function outwards is to name, or NULL if
 * there is none.  A mere wrapper, such as the memcpy() of _FORTIFY_SOURCE, is
 * passed over.
 *
 * dwarf_getscopes() gives up under -flto, where an inlined function is defined
 * in another unit.
 */
static struct host_symbol *
name_functions(Dwarf_Die *unit, Dwarf_Die *scope, Dwarf_Addr pc,
    struct host_symbol *symbol)
{
	const int tag = dw.dwarf_tag(scope);
	const bool inlined = tag == DW_TAG_inlined_subroutine;
	struct host_symbol call = { 0 };
	Dwarf_Die inner;

	for (int end = dw.dwarf_child(scope, &inner);
	     end == 0 && symbol != NULL;
	     end = dw.dwarf_siblingof(&inner, &inner))
		if (dw.dwarf_tag(&inner) == DW_TAG_namespace ||
		    dw.dwarf_haspc(&inner, pc) > 0)
			symbol = name_functions(unit, &inner, pc, symbol);
	if (symbol == NULL || (!inlined && tag != DW_TAG_subprogram))
		return symbol;
	if (inlined && dw.dwarf_hasattr_integrate(scope, DW_AT_artificial) &&
	    move_to_call(unit, scope, symbol))
		return symbol;
	symbol->function = dw.dwarf_diename(scope);
	symbol->result_size = result_size(scope);
	symbol->returns_nothing =
	    !dw.dwarf_hasattr_integrate(scope, DW_AT_type);
	if (!inlined || !move_to_call(unit, scope, &call))
		return NULL;
	symbol->inlined_in = host_alloc(sizeof(call));
	*symbol->inlined_in = call;
	return symbol->inlined_in;
}

static void
libdw_lookup(uintptr_t pc, struct host_symbol *symbol)
{
	Dwfl_Module *module;
	Dwarf_Die *unit = NULL;
	Dwarf_Line *line;
	Dwarf_Addr bias;

	if (!libdw_load() || (module = module_at(pc)) == NULL)
		return;
	/* Ask each unit: clang leaves out the index that libdw would use. */
	while ((unit = dw.dwfl_module_nextcu(module, unit, &bias)) != NULL)
		if (dw.dwarf_haspc(unit, pc - bias) > 0)
			break;
	if (unit != NULL) {
		if ((line = dw.dwarf_getsrc_die(unit, pc - bias)) != NULL) {
			symbol->file = dw.dwarf_linesrc(line, NULL, NULL);
			dw.dwarf_lineno(line, &symbol->line);
		}
		name_functions(unit, unit, pc - bias, symbol);
	}
	if (symbol->function == NULL)
		symbol->function = dw.dwfl_module_addrname(module, pc);
}
#else
static void
libdw_lookup(uintptr_t pc, struct host_symbol *symbol)
{
	(void)pc;
	(void)symbol;
}
#endif

static const char *
without_prefix(const char *s, const char *prefix)
{
	const size_t length = strlen(prefix);

	return strncmp(s, prefix, length) == 0 ? s + length : s;
}

/* A path beneath the current folder is shown from there. */
static const char *
shorten(const char *path)
{
	char here[PATH_MAX];
	const char *rest;

	if (getcwd(here, sizeof(here)) != NULL &&
	    (rest = without_prefix(path, here)) != path && *rest == '/')
		return rest + 1;
	return without_prefix(path, "./");
}

/* A lookup's strings do not last, so keep copies. */
static void
keep_names(struct host_symbol *symbol, const char *module, uintptr_t offset)
{
	char where[PATH_MAX + 32];

	if (symbol->function != NULL)
		symbol->function = host_strdup(
		    without_prefix(symbol->function, KERNEL_PREFIX));
	if (symbol->file != NULL) {
		symbol->file = host_strdup(symbol->file);
		snprintf(where, sizeof(where), "%s:%d", shorten(symbol->file),
		    symbol->line);
	} else
		snprintf(where, sizeof(where), "%s+%#zx",
		    module != NULL ? basename(module) : "?", (size_t)offset);
	symbol->where = host_strdup(where);
}

struct place {
	uintptr_t pc;
	const char *module;
	uintptr_t bias; /* so that addr2line(1) takes the offset */
};

/* dladdr(3) knows nothing of a static program. */
static int
find_module(struct dl_phdr_info *module, size_t size, void *place)
{
	struct place *p = place;

	(void)size;
	for (size_t i = 0; i < module->dlpi_phnum; i++) {
		const ElfW(Phdr) *segment = &module->dlpi_phdr[i];

		if (segment->p_type != PT_LOAD ||
		    p->pc - module->dlpi_addr - segment->p_vaddr >=
			segment->p_memsz)
			continue;
		p->module = *module->dlpi_name != '\0' ?
		    module->dlpi_name :
		    program_invocation_name;
		p->bias = module->dlpi_addr;
		return 1;
	}
	return 0;
}

static void
resolve(uintptr_t pc, struct host_symbol *symbol)
{
	struct place place = { .pc = pc };
	Dl_info info;

	dl_iterate_phdr(find_module, &place);
	if (place.module != NULL && host_is_static())
		addr2line_lookup(pc - place.bias, symbol);
	else if (place.module != NULL)
		libdw_lookup(pc, symbol);
	if (symbol->function == NULL && dladdr((const void *)pc, &info) != 0)
		symbol->function = info.dli_sname;
	for (; symbol != NULL; symbol = symbol->inlined_in) {
		keep_names(symbol, place.module, pc - place.bias);
		symbol->in_library = host_in_library((const void *)pc);
	}
}

static int
compare(const struct lookup *x, const struct lookup *y)
{
	return (x->pc > y->pc) - (x->pc < y->pc);
}

RB_GENERATE_INTERNAL(
    lookups, lookup, link, compare, __attribute__((unused)) static)

const struct host_symbol *
host_symbol(const void *return_address)
{
	struct lookup key = { .pc = (uintptr_t)return_address - 1 };
	struct lookup *entry = RB_FIND(lookups, &lookups, &key);

	if (entry != NULL)
		return &entry->symbol;
	entry = host_alloc(sizeof(*entry));
	*entry = key;
	resolve(entry->pc, &entry->symbol);
	RB_INSERT(lookups, &lookups, entry);
	return &entry->symbol;
}
