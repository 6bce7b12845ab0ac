/*
 * The compiler has put a call at the head of each block, so the relocations say
 * where the blocks begin, and the line table which lines lie in each.  This
 * costs a run nothing, and counts a run that crashes, which gcov would not.
 */
#include <stdlib.h>

#include "check/lines.h"
#include "engine/subject.h"
#include "host/memory.h"
#include "tool/files.h"

#if __has_include(<elfutils/libdwfl.h>)
#include <elfutils/libdwfl.h>

/* From a call's relocation to its return, and back to its first byte. */
#define TO_RETURN 4
#define TO_CALL	  1

struct start {
	size_t offset;
	bool is_function; /* its prologue goes with its first block */
	bool ran;
};

struct starts {
	struct start *at;
	size_t count;
	size_t room;
};

static void
add_start(struct starts *list, const struct start *s)
{
	if (list->count == list->room)
		list->at = host_grow(
		    list->at, list->room = list->room * 2 + 256, sizeof(*s));
	list->at[list->count++] = *s;
}

static int
compare_starts(const void *a, const void *b)
{
	const struct start *x = a, *y = b;

	if (x->offset != y->offset)
		return x->offset < y->offset ? -1 : 1;
	return y->is_function - x->is_function;
}

static void
find_blocks(Elf *elf, Elf_Scn *section, const GElf_Shdr *header,
    const struct table *ran, struct starts *list)
{
	Elf_Scn *table = elf_getscn(elf, header->sh_link);
	Elf_Data *symbols = elf_getdata(table, NULL),
		 *data = elf_getdata(section, NULL);
	GElf_Shdr table_header;
	GElf_Rela r;
	GElf_Sym s;

	gelf_getshdr(table, &table_header);
	for (int i = 0; gelf_getrela(data, i, &r) != NULL; i++)
		if (gelf_getsym(symbols, (int)GELF_R_SYM(r.r_info), &s) !=
			NULL &&
		    strcmp(elf_strptr(elf, table_header.sh_link, s.st_name),
			"__sanitizer_cov_trace_pc") == 0)
			add_start(list,
			    &(struct start){ .offset = r.r_offset - TO_CALL,
				.ran = table_has(ran,
				    format("%zx",
					(size_t)(r.r_offset + TO_RETURN) /
					    M9E_BLOCK_GRAIN)) });
	for (int i = 0; gelf_getsym(symbols, i, &s) != NULL; i++)
		if (GELF_ST_TYPE(s.st_info) == STT_FUNC &&
		    s.st_shndx == header->sh_info)
			add_start(
			    list, &(struct start){ s.st_value, true, false });
}

static void
find_starts(const char *object, const struct table *ran, struct starts *list)
{
	size_t size, names;
	char *image = file_read(object, &size);
	Elf *elf = elf_memory(image, size);
	GElf_Shdr header;

	elf_getshdrstrndx(elf, &names);
	for (Elf_Scn *s = NULL; (s = elf_nextscn(elf, s)) != NULL;)
		if (gelf_getshdr(s, &header) != NULL &&
		    strcmp(elf_strptr(elf, names, header.sh_name),
			".rela.text") == 0)
			find_blocks(elf, s, &header, ran, list);
	elf_end(elf);
	free(image);
	if (list->count != 0)
		qsort(
		    list->at, list->count, sizeof(list->at[0]), compare_starts);
	for (size_t i = list->count; i-- > 1;)
		if (list->at[i - 1].is_function)
			list->at[i - 1].ran = list->at[i].ran;
}

static bool
has_run(const struct starts *list, size_t offset)
{
	size_t low = 0, high = list->count;

	while (low < high)
		if (list->at[(low + high) / 2].offset <= offset)
			low = (low + high) / 2 + 1;
		else
			high = (low + high) / 2;
	return low != 0 && list->at[low - 1].ran;
}

static GElf_Addr
text_address(Dwfl_Module *module)
{
	const char *name;
	GElf_Addr address;
	GElf_Sym s;

	for (int i = 0; i < dwfl_module_getsymtab(module); i++)
		if ((name = dwfl_module_getsym_info(
			 module, i, &s, &address, NULL, NULL, NULL)) != NULL &&
		    strcmp(name, "m9e_subject_text") == 0)
			return address;
	return 0;
}

/* What a header's inline functions add is not the driver's. */
static void
mark_unit(Dwarf_Die *unit, const char *source, GElf_Addr text,
    const struct starts *starts, struct m9e_text *states)
{
	Dwarf_Lines *lines;
	size_t count = 0;

	dwarf_getsrclines(unit, &lines, &count);
	for (size_t i = 0; i < count; i++) {
		Dwarf_Line *row = dwarf_onesrcline(lines, i);
		const char *file = dwarf_linesrc(row, NULL, NULL);
		Dwarf_Addr address;
		bool ends;
		int line;

		if (file == NULL || !ends_with(source, file) ||
		    dwarf_lineno(row, &line) != 0 || line <= 0 ||
		    dwarf_lineaddr(row, &address) != 0 ||
		    dwarf_lineendsequence(row, &ends) != 0 || ends)
			continue;
		while (states->length <= (size_t)line)
			text_add(states, &(char){ LINE_NO_CODE }, 1);
		if (states->bytes[line] != LINE_RUN)
			states->bytes[line] = has_run(starts, address - text) ?
			    LINE_RUN :
			    LINE_NOT_RUN;
	}
}

void
lines_that_ran(const struct parts *p, const char *blocks, struct words *result)
{
	static const Dwfl_Callbacks callbacks = {
		.find_debuginfo = dwfl_standard_find_debuginfo,
		.section_address = dwfl_offline_section_address
	};
	Dwfl *session = dwfl_begin(&callbacks);
	Dwfl_Module *module = dwfl_report_offline(session, "", p->merged, -1);
	struct words numbers = { 0 };
	struct starts starts = { 0 };
	struct table ran = { 0 };

	dwfl_report_end(session, NULL, NULL);
	words_split(&numbers, blocks, " ");
	WORDS_FOREACH(number, &numbers)
		table_add(&ran, number);
	find_starts(p->merged, &ran, &starts);
	WORDS_FOREACH(source, &p->sources) {
		struct m9e_text states = { 0 };
		Dwarf_Addr bias;

		for (Dwarf_Die *unit = NULL; module != NULL &&
		     (unit = dwfl_module_nextcu(module, unit, &bias)) != NULL;)
			if (dwarf_diename(unit) != NULL &&
			    strcmp(basename(source),
				basename(dwarf_diename(unit))) == 0)
				mark_unit(unit, source,
				    text_address(module) - bias, &starts,
				    &states);
		words_add(result, text_string(&states));
		text_free(&states);
	}
	free(starts.at);
	dwfl_end(session);
}
#else
/* Without libdw no object can be read, and the command has stopped by now. */
void
lines_that_ran(const struct parts *p, const char *blocks, struct words *result)
{
	(void)p;
	(void)blocks;
	(void)result;
}
#endif
