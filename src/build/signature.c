#include "build/signature.h"
#include "host/memory.h"
#include "host/process.h"

#if __has_include(<elfutils/libdwfl.h>)
#include <dwarf.h>
#include <elfutils/libdwfl.h>

/* With no typedef or qualifier.  False for void. */
static bool
type_of(Dwarf_Die *die, Dwarf_Die *type)
{
	Dwarf_Attribute attribute;

	return dwarf_formref_die(
		   dwarf_attr_integrate(die, DW_AT_type, &attribute), type) !=
	    NULL &&
	    dwarf_peel_type(type, type) == 0;
}

static const char *
shape_of(Dwarf_Die *die)
{
	Dwarf_Die type;

	if (!type_of(die, &type))
		return "void";
	switch (dwarf_tag(&type)) {
	case DW_TAG_pointer_type:
	case DW_TAG_array_type:
		return "pointer";
	case DW_TAG_structure_type:
	case DW_TAG_union_type:
		return format("struct%d", dwarf_bytesize(&type) * 8);
	default:
		return format("int%d", dwarf_bytesize(&type) * 8);
	}
}

static struct signature *
signature_of(Dwarf_Die *function)
{
	struct signature *s = host_zalloc(sizeof(*s));
	Dwarf_Die child;

	s->result = shape_of(function);
	s->prototyped =
	    dwarf_hasattr_integrate(function, DW_AT_prototyped) != 0;
	for (int end = dwarf_child(function, &child); end == 0;
	     end = dwarf_siblingof(&child, &child))
		if (dwarf_tag(&child) == DW_TAG_formal_parameter)
			words_add(&s->parameters, shape_of(&child));
		else if (dwarf_tag(&child) == DW_TAG_unspecified_parameters)
			words_add(&s->parameters, "...");
	return s;
}

static void
read_entry(Dwarf_Die *die, const char *prefix, struct table *signatures)
{
	const char *name = dwarf_diename(die);
	Dwarf_Die pointer, function = *die;

	if (name == NULL || !starts_with(name, prefix) ||
	    dwarf_hasattr(die, DW_AT_declaration) ||
	    dwarf_hasattr(die, DW_AT_abstract_origin))
		return;
	if (dwarf_tag(die) == DW_TAG_subprogram ||
	    (dwarf_tag(die) == DW_TAG_variable && type_of(die, &pointer) &&
		type_of(&pointer, &function) &&
		dwarf_tag(&function) == DW_TAG_subroutine_type))
		*table_slot(signatures, name + strlen(prefix)) =
		    signature_of(&function);
}

/* libdwfl applies the relocations in an object's debug sections. */
void
signatures_read(
    const char *object, const char *prefix, struct table *signatures)
{
	static const Dwfl_Callbacks callbacks = {
		.find_debuginfo = dwfl_build_id_find_debuginfo,
		.section_address = dwfl_offline_section_address
	};
	Dwfl *session = dwfl_begin(&callbacks);
	Dwfl_Module *module = dwfl_report_offline(session, "", object, -1);
	Dwarf_Die *unit = NULL, die;
	Dwarf_Addr bias;

	dwfl_report_end(session, NULL, NULL);
	while (module != NULL &&
	    (unit = dwfl_module_nextcu(module, unit, &bias)) != NULL)
		for (int end = dwarf_child(unit, &die); end == 0;
		     end = dwarf_siblingof(&die, &die))
			read_entry(&die, prefix, signatures);
	dwfl_end(session);
	if (signatures->keys.count == 0)
		host_warn(
		    "\"%s\" has no debug information, so the dialect was not "
		    "checked against the tree's prototypes",
		    object);
}
#else
void
signatures_read(
    const char *object, const char *prefix, struct table *signatures)
{
	(void)prefix;
	(void)signatures;
	host_warn("without libdw, \"%s\" cannot be checked against the tree's "
		  "prototypes",
	    object);
}
#endif

/* A result that the caller does not expect does no harm. */
bool
signature_serves(const struct signature *own, const struct signature *declared)
{
	if (strcmp(declared->result, "void") != 0 &&
	    strcmp(declared->result, own->result) != 0)
		return false;
	return !declared->prototyped ||
	    digest_words(0, &own->parameters) ==
	    digest_words(0, &declared->parameters);
}

const char *
signature_text(const char *name, const struct signature *s)
{
	struct m9e_text t = { 0 };

	m9e_append(&t, "%s %s(", s->result, name);
	for (size_t i = 0; i < s->parameters.count; i++)
		m9e_append(&t, "%s%s", i != 0 ? ", " : "", s->parameters.at[i]);
	m9e_append(&t, "%s)", s->parameters.count == 0 ? "void" : "");
	return t.bytes;
}
