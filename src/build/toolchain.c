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

/* Its name, version and target.  This is far quicker than to preprocess. */
static const char *
compiler_description(void)
{
	static struct m9e_text said;

	if (said.length == 0) {
		struct task t = compiler_task(NULL);

		task_add(&t, "-v", NULL);
		words_add(&t.environment, "LC_ALL=C");
		t.output = &said;
		task_must(&t);
	}
	return text_string(&said);
}

uint64_t
compiler_digest(void)
{
	const char *text = compiler_description();

	return digest_words(digest(0, text, strlen(text)), &toolchain()->cc);
}

/* Not every compiler that is made from clang goes by that name. */
bool
compiler_is_clang(void)
{
	return strstr(compiler_description(), "\ngcc version ") == NULL;
}

bool
compiler_is_for_amd64(void)
{
	return strstr(compiler_description(), "\nTarget: x86_64-") != NULL;
}
