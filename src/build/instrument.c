#include "build/instrument.h"
#include "build/toolchain.h"

/* What heap/watch_string.c defines wrappers for. */
static const char *const wrapped[] = { "bcmp", "bcopy", "bzero",
	"explicit_bzero", "memcmp", "memcpy", "memmove", "memset", "strcmp",
	"strcpy", "strlen", "strncmp", "strncpy", NULL };

/* Code that sees the macro expects ASan's runtime, and there is none. */
static const char *const for_both[] = { "-fsanitize=kernel-address",
	"-U__SANITIZE_ADDRESS__", "-U_FORTIFY_SOURCE", NULL };

/* gcc takes these for granted in a kernel. */
static const char *const for_clang[] = { "-mllvm",
	"-asan-instrumentation-with-call-threshold=0", "-mllvm",
	"-asan-stack=0", "-mllvm", "-asan-globals=0", NULL };

/* Each is -pg to the compiler proper, and nothing to the linker. */
static const char *const gcc_entry[] = { "-fprofile", "-mfentry", NULL };
static const char *const clang_entry[] = { "-Xclang", "-pg", "-mfentry", NULL };

static bool
lists_one_of(const char *flag, const char *prefix, const char *const *names)
{
	struct words listed = { 0 };

	if (starts_with(flag, prefix))
		words_split(&listed, flag + strlen(prefix), ",");
	WORDS_FOREACH(name, &listed)
		if (is_one_of(name, names))
			return true;
	return false;
}

static bool
forbids(const struct words *flags)
{
	static const char *const rivals[] = { "address", "hwaddress", "thread",
		"memory", "leak", "dataflow", "safe-stack", "kernel-memory",
		"kernel-hwaddress", NULL };
	static const char *const ours[] = { "kernel-address", "all", NULL };

	WORDS_FOREACH(flag, flags)
		if (lists_one_of(flag, "-fsanitize=", rivals) ||
		    lists_one_of(flag, "-fno-sanitize=", ours))
			return true;
	return false;
}

/* A wrapper's reference is weak, so -u takes the function from a static libc.
 */
static void
add_wrappers(struct words *link)
{
	struct m9e_text flag = { 0 };

	m9e_append(&flag, "-Wl,--wrap=__fentry__");
	for (const char *const *name = wrapped; *name != NULL; name++)
		m9e_append(&flag, ",--wrap=%s,-u,%s", *name, *name);
	words_add_once(link, text_string(&flag));
	text_free(&flag);
}

void
instrument_flags(
    const struct words *user, struct words *compile, struct words *link)
{
	bool clang;

	if (forbids(user) || forbids(&toolchain()->cc))
		return;
	add_wrappers(link);
	words_add_list(compile, for_both);
	if ((clang = compiler_is_clang()))
		words_add_list(compile, for_clang);
	if (compiler_is_for_amd64() && !words_have(user, "-pg") &&
	    !words_have(user, "-p"))
		words_add_list(compile, clang ? clang_entry : gcc_entry);
}

bool
instrument_is_asked(const struct words *link)
{
	return words_have(link, for_both[0]);
}
