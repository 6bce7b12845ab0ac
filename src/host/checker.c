#include <dlfcn.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "host/checker.h"
#include "host/memory.h"

#if __has_include(<valgrind/memcheck.h>)
#include <valgrind/memcheck.h>
#define MEMCHECK(request)        \
	do {                     \
		if (valgrind) {  \
			request; \
		}                \
	} while (0)
#else
#define RUNNING_ON_VALGRIND   0
#define VALGRIND_COUNT_ERRORS 0U
#define MEMCHECK(request)     ((void)0)
#endif

#define WEAK __attribute__((weak, visibility("default")))

void __asan_poison_memory_region(const volatile void *, size_t) WEAK;
void __asan_unpoison_memory_region(const volatile void *, size_t) WEAK;
void __asan_set_error_report_callback(void (*)(const char *)) WEAK;
void *__asan_get_report_address(void) WEAK;
void *__asan_get_report_pc(void) WEAK;
int __asan_get_report_access_type(void) WEAK;
const char *__asan_get_report_description(void) WEAK;
void __asan_handle_no_return(void) WEAK;
void __ubsan_on_report(void) WEAK;
void __ubsan_get_current_report_data(const char **kind, const char **message,
    const char **file, unsigned *line, unsigned *column, char **address) WEAK;
void __lsan_register_root_region(const void *, size_t) WEAK;
void __tsan_init(void) WEAK;
void __msan_allocated_memory(const volatile void *, size_t) WEAK;
void __msan_unpoison(const volatile void *, size_t) WEAK;
intptr_t __msan_test_shadow(const volatile void *, size_t) WEAK;
void __msan_check_mem_is_initialized(const volatile void *, size_t) WEAK;
void __msan_scoped_disable_interceptor_checks(void) WEAK;

/* glibc's other name for it, which no sanitizer intercepts. */
int __sigaction(int, const struct sigaction *, struct sigaction *);

static bool valgrind;
static checker_handler *handler;
static void (*asan_handle_no_return)(void);

static void
asan_reported(const char *text)
{
	(void)text;
	handler(&(struct checker_report){ .tool = "ASan",
	    .what = __asan_get_report_description(),
	    .pc = __asan_get_report_pc(),
	    .address = __asan_get_report_address(),
	    .write = __asan_get_report_access_type() != 0,
	    .fatal = true });
}

/* UBSan calls this, unless it is linked in with a definition of its own. */
void
__ubsan_on_report(void)
{
	struct checker_report r = { .tool = "UBSan",
		.pc = __builtin_return_address(0) };
	const char *kind, *file;
	unsigned line, column;
	char *address;

	if (handler == NULL || __ubsan_get_current_report_data == NULL)
		return;
	__ubsan_get_current_report_data(
	    &kind, &r.what, &file, &line, &column, &address);
	handler(&r);
}

/* Watched code calls this too, and a shared ASan must still hear of it. */
void
__asan_handle_no_return(void)
{
	if (asan_handle_no_return != NULL)
		asan_handle_no_return();
}

/*
 * clang 14's MSan takes thread-local storage that lies 16 bytes into a
 * page for an old glibc's, misreads its size and dies.  libdw's is one of the
 * first small blocks, so keep the addresses that it must not get.
 */
static void
avoid_msan_tls_bug(void)
{
	void *blocks[2048];

	for (size_t i = 0; i < sizeof(blocks) / sizeof(blocks[0]); i++)
		blocks[i] = host_alloc(16);
	for (size_t i = 0; i < sizeof(blocks) / sizeof(blocks[0]); i++)
		if ((uintptr_t)blocks[i] % 4096 != 16)
			free(blocks[i]);
}

bool
checker_boot(checker_handler *on_error)
{
	valgrind = RUNNING_ON_VALGRIND != 0;
	handler = on_error;
	if (__msan_unpoison != NULL)
		avoid_msan_tls_bug();
	if (__asan_set_error_report_callback != NULL) {
		__asan_set_error_report_callback(asan_reported);
		asan_handle_no_return = (void (*)(void))(uintptr_t)dlsym(
		    RTLD_NEXT, "__asan_handle_no_return");
	}
	return checker_tracks_writes() || __asan_poison_memory_region != NULL;
}

/*
 * MSan sees no store that this library or libdw makes, and would take what they
 * pass to libc for uninitialised.
 */
void
checker_adopt_thread(void)
{
	if (__msan_scoped_disable_interceptor_checks != NULL)
		__msan_scoped_disable_interceptor_checks();
}

bool
checker_is_valgrind(void)
{
	return valgrind;
}

unsigned
checker_errors(void)
{
	return valgrind ? VALGRIND_COUNT_ERRORS : 0;
}

unsigned
checker_threads(void)
{
	return __tsan_init != NULL ? 1 : 0;
}

void
checker_stand_aside(int signo, const struct sigaction *action)
{
	if (__tsan_init != NULL)
		__sigaction(signo, action, NULL);
}

void
checker_root(const void *p, size_t size)
{
	if (__lsan_register_root_region != NULL)
		__lsan_register_root_region(p, size);
}

void
checker_anchor(const void *block)
{
	static struct anchor {
		const void *block;
		struct anchor *next;
	} *volatile anchors; /* Only the checker reads them. */
	struct anchor *a = host_alloc(sizeof(*a));

	*a = (struct anchor){ block, anchors };
	anchors = a;
}

void
checker_allocated(const void *p, size_t size, bool zeroed)
{
	MEMCHECK(VALGRIND_MALLOCLIKE_BLOCK(p, size, 0, zeroed));
	if (__msan_unpoison != NULL)
		(zeroed ? __msan_unpoison : __msan_allocated_memory)(p, size);
	if (__asan_unpoison_memory_region != NULL)
		__asan_unpoison_memory_region(p, size);
}

void
checker_freed(const void *p, size_t size)
{
	MEMCHECK(VALGRIND_FREELIKE_BLOCK(p, 0));
	if (__msan_unpoison != NULL)
		__msan_unpoison(p, size);
	/* ASan poisons whole words; the rest of the last one is red zone. */
	checker_hide(p, size + (-((size_t)p + size) & 7));
}

void
checker_hide(const void *p, size_t size)
{
	MEMCHECK((void)VALGRIND_MAKE_MEM_NOACCESS(p, size));
	if (__asan_poison_memory_region != NULL)
		__asan_poison_memory_region(p, size);
}

void
checker_show(const void *p, size_t size)
{
	MEMCHECK((void)VALGRIND_MAKE_MEM_DEFINED(p, size));
	if (__asan_unpoison_memory_region != NULL)
		__asan_unpoison_memory_region(p, size);
}

bool
checker_tracks_writes(void)
{
	return valgrind || __msan_test_shadow != NULL;
}

size_t
checker_first_unwritten(const void *p, size_t size)
{
	uintptr_t first = 0;
	intptr_t offset;

	if (__msan_test_shadow != NULL)
		return (offset = __msan_test_shadow(p, size)) < 0 ?
		    size :
		    (size_t)offset;
	checker_mute(true);
	MEMCHECK(first = VALGRIND_CHECK_MEM_IS_DEFINED(p, size));
	checker_mute(false);
	return first != 0 ? first - (uintptr_t)p : size;
}

void
checker_demand_written(const void *p, size_t size)
{
	MEMCHECK((void)VALGRIND_CHECK_MEM_IS_DEFINED(p, size));
	if (__msan_check_mem_is_initialized != NULL)
		__msan_check_mem_is_initialized(p, size);
}

void
checker_written(const void *p, size_t size)
{
	MEMCHECK((void)VALGRIND_MAKE_MEM_DEFINED_IF_ADDRESSABLE(p, size));
	if (__msan_unpoison != NULL)
		__msan_unpoison(p, size);
}

void
checker_mute(bool mute)
{
	if (mute)
		MEMCHECK(VALGRIND_DISABLE_ERROR_REPORTING);
	else
		MEMCHECK(VALGRIND_ENABLE_ERROR_REPORTING);
}
