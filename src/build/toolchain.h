/* The programs that a build runs. */
#ifndef BUILD_TOOLCHAIN_H
#define BUILD_TOOLCHAIN_H

#include "tool/run.h"

struct toolchain {
	struct words cc; /* it may begin with a launcher, such as ccache */
	const char *ld;
	const char *objcopy;
	const char *objdump;
};

/* From CC, LD, OBJCOPY and OBJDUMP in the environment, or the usual names. */
const struct toolchain *toolchain(void);

/* A task that begins with the compiler and these flags, which may be NULL. */
struct task compiler_task(const struct words *flags);

bool compiler_is_clang(void);
bool compiler_is_for_amd64(void);

/* Changes with the compiler's name or version. */
uint64_t compiler_digest(void);

#endif
