#include <stdlib.h>

#include "build/toolchain.h"

static const char *
tool(const char *variable, const char *usual)
{
	const char *value = getenv(variable);

	return value != NULL && *value != '\0' ? value : usual;
}

const struct toolchain *
toolchain(void)
{
	static struct toolchain t;

	if (t.ld == NULL) {
		words_parse(&t.cc, tool("CC", "cc"));
		t.ld = tool("LD", "ld");
		t.objcopy = tool("OBJCOPY", "objcopy");
		t.objdump = tool("OBJDUMP", "objdump");
	}
	return &t;
}

struct task
compiler_task(const struct words *flags)
{
	struct task t = { 0 };

	words_add_all(&t.argv, &toolchain()->cc);
	if (flags != NULL)
		words_add_all(&t.argv, flags);
	return t;
}

uint64_t
compiler_digest(void)
{
	static struct m9e_text version;

	if (version.length == 0) {
		struct task t = compiler_task(NULL);

		task_add(&t, "--version", NULL);
		t.output = &version;
		task_must(&t);
	}
	return digest_words(
	    digest(0, version.bytes, version.length), &toolchain()->cc);
}

bool
compiler_defines(const char *macro)
{
	static struct m9e_text macros;

	if (macros.length == 0) {
		struct task t = compiler_task(NULL);

		task_add(&t, "-dM", "-E", "-x", "c", "/dev/null", NULL);
		t.output = &macros;
		task_must(&t);
	}
	return strstr(text_string(&macros), format("#define %s ", macro)) !=
	    NULL;
}
