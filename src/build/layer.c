/*
 * A function whose parameters have changed would link, and read nonsense.  So a
 * probe takes the type of each from the tree's headers, and the two are
 * compared in their debug information.
 */
#include <unistd.h>

#include "build/layer.h"
#include "build/object.h"
#include "build/signature.h"
#include "build/toolchain.h"
#include "tool/files.h"
#include "tool/home.h"
#include "tree/scan.h"

#define PROBE_PREFIX "m9_declared_"

/* Mark its code, so that reports can leave its frames out. */
static const char script[] =
    "SECTIONS { .text : { m9e_layer_start = .;\n"
    "*(.text .text.unlikely .text.startup .text.exit .text.hot)\n"
    "m9e_layer_end = .; } }\n";

const char *
layer_clashes_path(const char *layer)
{
	return format("%s.clashes", layer);
}

static void
compile_probe(const char *source, const struct words *flags, const char *how,
    const char *output)
{
	struct task t = compiler_task(flags);

	task_add(&t, "-w", format("-iquote%s", home()->source), how, source,
	    "-o", output, NULL);
	task_must(&t);
}

static const char *
make_probe(
    const struct object *layer, const char *kernel, const struct words *flags)
{
	const char *source = format("%s.probe.c", layer->path);
	const char *output = format("%s.probe.o", layer->path);
	struct m9e_text text = { 0 }, facts = { 0 };
	struct words listing = { 0 };

	m9e_append(
	    &text, "#include \"dialect/%s/tree/prototypes.h\"\n", kernel);
	words_add_all(&listing, flags);
	words_add(&listing, "-MD");
	words_addf(&listing, "-MF%s.d", layer->path);
	compile_probe(
	    format("%s/dialect/%s/tree/prototypes.h", home()->source, kernel),
	    &listing, "-E", output);
	m9e_append(&facts, "\n");
	scan_prototypes(file_read(output, NULL), &facts);
	WORDS_FOREACH(name, &layer->functions.keys)
		if (strstr(facts.bytes,
			format("\n%c %s\n", FACT_DECLARES, name)) != NULL)
			m9e_append(&text,
			    "#undef %s\n__typeof__(%s) *" PROBE_PREFIX "%s;\n",
			    name, name, name);
	file_write(source, text.bytes);
	compile_probe(source, flags, "-c", output);
	return output;
}

void
layer_make(const char *to, const struct words *objects, const char *kernel,
    const struct words *flags)
{
	struct table ours = { 0 }, theirs = { 0 };
	struct m9e_text clashes = { 0 };
	const char *probe;

	objects_merge(to, objects, script, false);
	object_rename(to, to, OBJECT_LAYER);
	probe = make_probe(object_read(to), kernel, flags);
	signatures_read(to, KERNEL_PREFIX, &ours);
	signatures_read(probe, PROBE_PREFIX, &theirs);
	unlink(probe);
	WORDS_FOREACH(name, &theirs.keys) {
		const struct signature *own = table_get(&ours, name);
		const struct signature *declared = table_get(&theirs, name);

		if (own != NULL && !signature_serves(own, declared))
			m9e_append(&clashes,
			    "%s the tree declares %s, but malloc9 knows it as "
			    "%s\n",
			    name, signature_text(name, declared),
			    signature_text(name, own));
	}
	file_write(layer_clashes_path(to), text_string(&clashes));
}
