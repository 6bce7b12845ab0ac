#include "build/instrument.h"
#include "build/toolchain.h"

/* What heap/watch_string.c and host/frame.c define wrappers for. */
static const char wrapped[] =
    "-Wl,--wrap=bcmp,--wrap=bcopy,--wrap=bzero,--wrap=explicit_bzero,"
    "--wrap=memcmp,--wrap=memcpy,--wrap=memmove,--wrap=memset,--wrap=strcmp,"
    "--wrap=strcpy,--wrap=strlen,--wrap=strncmp,--wrap=strncpy,"
    "--wrap=__fentry__";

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

void
instrument_flags(
    const struct words *user, struct words *compile, struct words *link)
{
	bool clang;

	if (forbids(user) || forbids(&toolchain()->cc))
		return;
	words_add_once(link, wrapped);
	words_add_list(compile, for_both);
	if ((clang = compiler_defines("__clang__")))
		words_add_list(compile, for_clang);
	if (compiler_defines("__x86_64__") && !words_have(user, "-pg") &&
	    !words_have(user, "-p"))
		words_add_list(compile, clang ? clang_entry : gcc_entry);
}

bool
instrument_is_asked(const struct words *link)
{
	return words_have(link, for_both[0]);
}
