/*
 * libdw is loaded at the first lookup.  Linking it would double the start-up
 * time of every test, and most never print a report.
 */
#include <dlfcn.h>
#include <limits.h>
#include <search.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/memory.h"
#include "host/symbols.h"

#define KERNEL_PREFIX "m9k_"

struct lookup {
	uintptr_t pc;
	struct host_symbol symbol;
};

static void *entries; /* [G] a tsearch(3) tree */

#if __has_include(<elfutils/libdwfl.h>)
#include <dwarf.h>
#include <elfutils/libdwfl.h>

#define LIBDW_FUNCTIONS(X)                                                   \
	X(dwfl_begin)                                                        \
	X(dwfl_end) X(dwfl_linux_proc_report) X(dwfl_report_end)             \
	    X(dwfl_linux_proc_find_elf) X(dwfl_standard_find_debuginfo)      \
		X(dwfl_addrmodule) X(dwfl_module_addrname)                   \
		    X(dwfl_module_nextcu) X(dwarf_haspc) X(dwarf_getsrc_die) \
			X(dwarf_linesrc) X(dwarf_lineno) X(dwarf_getscopes)  \
			    X(dwarf_tag) X(dwarf_diename)

#define MEMBER(name) __typeof__(name) *name;
static struct {
	LIBDW_FUNCTIONS(MEMBER)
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
	return loaded;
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
	callbacks.find_debuginfo = dw.dwfl_standard_find_debuginfo;
	if ((session = dw.dwfl_begin(&callbacks)) == NULL)
		return NULL;
	dw.dwfl_linux_proc_report(session, getpid());
	dw.dwfl_report_end(session, NULL, NULL);
	return dw.dwfl_addrmodule(session, pc);
}

/* The innermost function, even if it was inlined. */
static const char *
function_at(Dwarf_Die *unit, Dwarf_Addr pc)
{
	Dwarf_Die *scopes = NULL;
	const int count = dw.dwarf_getscopes(unit, pc, &scopes);
	const char *name = NULL;

	for (int i = 0; i < count && name == NULL; i++) {
		const int tag = dw.dwarf_tag(&scopes[i]);

		if (tag == DW_TAG_subprogram ||
		    tag == DW_TAG_inlined_subroutine)
			name = dw.dwarf_diename(&scopes[i]);
	}
	free(scopes);
	return name;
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
		symbol->function = function_at(unit, pc - bias);
		if ((line = dw.dwarf_getsrc_die(unit, pc - bias)) != NULL) {
			symbol->file = dw.dwarf_linesrc(line, NULL, NULL);
			dw.dwarf_lineno(line, &symbol->line);
		}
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

static void
resolve(uintptr_t pc, struct host_symbol *symbol)
{
	char where[PATH_MAX + 32];
	Dl_info info = { 0 };

	if (dladdr((const void *)pc, &info) != 0)
		libdw_lookup(pc, symbol);
	if (symbol->function == NULL)
		symbol->function = info.dli_sname;
	if (symbol->function != NULL)
		symbol->function = host_strdup(
		    without_prefix(symbol->function, KERNEL_PREFIX));
	if (symbol->file != NULL) {
		symbol->file = host_strdup(symbol->file);
		snprintf(where, sizeof(where), "%s:%d", shorten(symbol->file),
		    symbol->line);
	} else
		snprintf(where, sizeof(where), "%s+%#zx",
		    info.dli_fname != NULL ? basename(info.dli_fname) : "?",
		    (size_t)(pc - (uintptr_t)info.dli_fbase));
	symbol->where = host_strdup(where);
}

static int
compare(const void *a, const void *b)
{
	const struct lookup *x = a, *y = b;

	return (x->pc > y->pc) - (x->pc < y->pc);
}

const struct host_symbol *
host_symbol(const void *return_address)
{
	const struct lookup key = { .pc = (uintptr_t)return_address - 1 };
	struct lookup *const *found = tfind(&key, &entries, compare);
	struct lookup *entry;

	if (found != NULL)
		return &(*found)->symbol;
	entry = host_alloc(sizeof(*entry));
	*entry = key;
	resolve(entry->pc, &entry->symbol);
	if (tsearch(entry, &entries, compare) == NULL)
		host_refused(sizeof(*entry));
	return &entry->symbol;
}
