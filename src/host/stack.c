#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "host/stack.h"
#include "host/static.h"
#include "host/walk.h"

#define WALK_MAX   256
#define CACHE_SIZE 1021

/* The bounds of our own code, and of a dialect built against a kernel tree. */
extern const char m9e_text_start[] __attribute__((weak));
extern const char m9e_text_end[] __attribute__((weak));
extern const char m9e_layer_start[] __attribute__((weak));
extern const char m9e_layer_end[] __attribute__((weak));

/* clang links its sanitizers into the program, under libc's names too. */
static bool
is_sanitizer(const Dl_info *info)
{
	char alias[128];

	if (info->dli_sname == NULL)
		return false;
	if (strncmp(info->dli_sname, "__interceptor_", 14) == 0 ||
	    strncmp(info->dli_sname, "__asan_", 7) == 0 ||
	    strncmp(info->dli_sname, "__ubsan_", 8) == 0)
		return true;
	snprintf(alias, sizeof(alias), "__interceptor_%s", info->dli_sname);
	return dlsym(RTLD_DEFAULT, alias) == info->dli_saddr;
}

static bool
is_foreign(const char *pc)
{
	static const char *const modules[] = { "libc.so", "libpthread",
		"libcmocka", "libasan", "libtsan", "libubsan", "libclang_rt",
		"vgpreload", "ld-linux", "linux-vdso" };
	Dl_info info;

	/* The libraries are linked after us, and the user's objects before. */
	if (host_is_static())
		return pc > m9e_text_end;
	if (dladdr(pc, &info) == 0 || info.dli_fname == NULL)
		return true;
	for (size_t i = 0; i < sizeof(modules) / sizeof(modules[0]); i++)
		if (strncmp(basename(info.dli_fname), modules[i],
			strlen(modules[i])) == 0)
			return true;
	return is_sanitizer(&info);
}

bool
host_in_simulator(const void *address)
{
	const char *pc = address;

	return (pc > m9e_text_start && pc <= m9e_text_end) ||
	    (pc > m9e_layer_start && pc <= m9e_layer_end);
}

/* dladdr(3) is slow, and a signal handler may ask, so the cache is static. */
static bool
is_left_out(const char *pc)
{
	static uintptr_t cache[CACHE_SIZE]; /* pc << 1 | answer */
	uintptr_t *const slot = &cache[(uintptr_t)pc % CACHE_SIZE];
	uintptr_t entry = __atomic_load_n(slot, __ATOMIC_RELAXED);

	if (host_in_simulator(pc))
		return true;
	if (entry == 0 || entry >> 1 != (uintptr_t)pc) {
		entry = (uintptr_t)pc << 1 | is_foreign(pc);
		__atomic_store_n(slot, entry, __ATOMIC_RELAXED);
	}
	return (entry & 1) != 0;
}

static bool
same_function(const void *a, const void *b)
{
	Dl_info x, y;

	return dladdr(a, &x) != 0 && dladdr(b, &y) != 0 &&
	    x.dli_saddr != NULL && x.dli_saddr == y.dli_saddr;
}

/* Which frame is this site's?  depth, if none is. */
static size_t
frame_of(const void *site, void *const *walk, size_t depth)
{
	size_t i;

	/* The site of a fault is one past the address that the walk gives. */
	for (i = 0; i < depth; i++)
		if (walk[i] == site || (const char *)walk[i] + 1 == site)
			return i;
	/*
	 * ASan's memcpy gives an address inside itself, so match by function.
	 */
	for (i = 0; i < depth && !same_function(walk[i], site); i++)
		continue;
	return i;
}

size_t
host_stack(const void *first, const void **frames, size_t max)
{
	void *walk[WALK_MAX];
	const size_t depth = host_walk(walk, WALK_MAX, first);
	size_t i = frame_of(first, walk, depth), count = 0;

	if (!is_left_out(first))
		frames[count++] = first;
	for (i++; i < depth && count < max; i++) {
		const bool entry_point = i + 1 == depth && depth < WALK_MAX;

		if (!entry_point && !is_left_out(walk[i]))
			frames[count++] = walk[i];
	}
	if (count == 0)
		frames[count++] = first;
	return count;
}

bool
host_stack_has(const void *return_address)
{
	void *walk[WALK_MAX];

	for (size_t i = host_walk(walk, WALK_MAX, NULL); i-- > 0;)
		if (walk[i] == return_address)
			return true;
	return false;
}

bool
host_stack_has_library(const char *name)
{
	void *walk[WALK_MAX];
	Dl_info info;

	for (size_t i = host_walk(walk, WALK_MAX, NULL); i-- > 0;)
		if (dladdr(walk[i], &info) != 0 && info.dli_fname != NULL &&
		    strncmp(basename(info.dli_fname), name, strlen(name)) == 0)
			return true;
	return false;
}
