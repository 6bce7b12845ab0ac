/* OpenBSD's malloc(9), with its checks in the kernel's order. */
#include "dialect/openbsd/openbsd.h"

#include <sys/malloc.h>

#include <m9/malloc_types.h>

#define LIMIT_PERCENT 60
#define UNSET	      (-1)

int KERNEL(debug_malloc_type) = UNSET;
int KERNEL(debug_malloc_size) = UNSET;
int KERNEL(debug_malloc_size_lo) = UNSET;
int KERNEL(debug_malloc_size_hi) = UNSET;

#define NAME(symbol, name)   [symbol] = (name),
#define SYMBOL(symbol, name) [symbol] = #symbol,

#ifdef M9_KERNEL_TREE
static const char *const names[M_LAST] = INITKMEMNAMES;
#else
static const char *const names[M_LAST] = { M9K_MALLOC_TYPES(NAME) };
#endif
static const char *const symbols[M_LAST] = { M9K_MALLOC_TYPES(SYMBOL) };

/* Each is attached when it is first used, and stays so. */
static struct m9e_type *types[M_LAST];

static M9E_COLD struct m9e_type *
attach(int number)
{
	char unnamed[16];
	const struct m9e_type_spec spec = { .family = M9E_MALLOC,
		.name = names[number] != NULL ? names[number] : unnamed,
		.symbol = symbols[number],
		.key = &types[number],
		.limit_percent = LIMIT_PERCENT,
		.number = number };

	if (names[number] == NULL)
		m9e_format(unnamed, sizeof(unnamed), "type %d", number);
	m9e_enter();
	if (types[number] == NULL)
		__atomic_store_n(&types[number], m9e_type_attach(&spec, NULL),
		    __ATOMIC_RELEASE);
	m9e_leave();
	return types[number];
}

void
malloc_attach_types(void)
{
	for (int number = 0; number < M_LAST; number++)
		if (names[number] != NULL)
			attach(number);
}

static inline struct m9e_type *
type_of(int number)
{
	struct m9e_type *type =
	    __atomic_load_n(&types[number], __ATOMIC_ACQUIRE);

	return type != NULL ? type : attach(number);
}

static inline bool
is_bogus(int number)
{
	return number <= 1 || number >= M_LAST;
}

void
malloc_debug_reset(void)
{
	KERNEL(debug_malloc_type) = KERNEL(debug_malloc_size) = UNSET;
	KERNEL(debug_malloc_size_lo) = KERNEL(debug_malloc_size_hi) = UNSET;
}

static inline bool
debugging_is_on(void)
{
	return (KERNEL(debug_malloc_type) & KERNEL(debug_malloc_size) &
		   KERNEL(debug_malloc_size_lo) &
		   KERNEL(debug_malloc_size_hi)) != UNSET;
}

/* Newer trees have no M_DEBUG. */
static inline bool
is_debug_type(int type)
{
#ifdef M_DEBUG
	return type == M_DEBUG;
#else
	(void)type;
	return false;
#endif
}

static bool
is_debugged(size_t size, int type)
{
	if (is_debug_type(type))
		return true;
	return debugging_is_on() &&
	    (KERNEL(debug_malloc_type) <= 0 ||
		KERNEL(debug_malloc_type) == type) &&
	    (KERNEL(debug_malloc_size) <= 0 ||
		size == (size_t)KERNEL(debug_malloc_size)) &&
	    (KERNEL(debug_malloc_size_lo) <= 0 ||
		size >= (size_t)KERNEL(debug_malloc_size_lo)) &&
	    (KERNEL(debug_malloc_size_hi) <= 0 ||
		size <= (size_t)KERNEL(debug_malloc_size_hi));
}

/* M_CANFAIL still waits for its type's limit, but not for pages. */
static inline unsigned
how_for(int flags)
{
	return ((flags & M_NOWAIT) != 0 ? M9E_NOWAIT : M9_WAITOK) |
	    ((flags & M_CANFAIL) != 0 ?
		    M9_CANFAIL | M9E_FAIL_SHORT | M9E_FAIL_HUGE :
		    0U) |
	    ((flags & M_ZERO) != 0 ? M9_ZERO : 0U);
}

static M9E_COLD void *
too_large(size_t size, int type, int flags, m9e_site site)
{
	if ((flags & M_CANFAIL) == 0)
		refuse_excess(type_of(type), size,
		    "malloc: allocation too large, type = %d, size = %lu",
		    site);
	printf("malloc(): allocation too large, type = %d, size = %lu\n", type,
	    size);
	return NULL;
}

__attribute__((noinline)) void *
malloc_at(size_t size, int type, int flags, m9e_site site)
{
	if (is_bogus(type)) {
		m9e_rule_panics(M9_BAD_TYPE, site,
		    "malloc was given a number that is no malloc type",
		    "malloc: bogus type %d", type);
		type = M_TEMP;
	}
	if ((flags & (M_WAITOK | M_NOWAIT)) == 0)
		assertion_fails(M9_BAD_FLAGS, site,
		    "malloc needs either M_WAITOK or M_NOWAIT",
		    "flags & (M_WAITOK | M_NOWAIT)");
	if ((flags & M_NOWAIT) == 0 && m9e_constrained())
		m9e_may_wait("malloc with M_WAITOK",
		    m9e_type_spec(type_of(type)), size, site);
	if (size > LARGEST_REQUEST)
		return too_large(size, type, flags, site);
	return m9e_alloc(type_of(type), size,
	    how_for(flags) | (is_debugged(size, type) ? M9E_GUARD : 0U), site);
}

/* NULL unless it is a type, and attached. */
static inline struct m9e_type *
ready_type(int number)
{
	return is_bogus(number) ?
	    NULL :
	    __atomic_load_n(&types[number], __ATOMIC_ACQUIRE);
}

/* A request that no rule can concern goes straight to the engine. */
static inline __attribute__((always_inline)) void *
allocate(size_t size, int type, int flags, m9e_site site)
{
	struct m9e_type *ready = ready_type(type);
	const unsigned zero = (flags & M_ZERO) != 0 ? M9_ZERO : 0U;

	if (M9E_UNLIKELY(ready == NULL || size > LARGEST_REQUEST ||
		debugging_is_on() || is_debug_type(type)))
		return malloc_at(size, type, flags, site);
	if ((flags & ~M_ZERO) == M_NOWAIT)
		return m9e_alloc(ready, size, M9E_NOWAIT | zero, site);
	if ((flags & ~M_ZERO) == M_WAITOK && !m9e_constrained())
		return m9e_alloc(ready, size, M9_WAITOK | zero, site);
	return malloc_at(size, type, flags, site);
}

void *
KERNEL(malloc)(size_t size, int type, int flags)
{
	return allocate(size, type, flags, M9E_CALLER);
}

void *
KERNEL(mallocarray)(size_t nmemb, size_t size, int type, int flags)
{
	size_t total;

	if (!__builtin_mul_overflow(nmemb, size, &total))
		return allocate(total, type, flags, M9E_CALLER);
	if ((flags & M_CANFAIL) == 0)
		refuse_overflow(
		    nmemb, size, "mallocarray: overflow %zu * %zu", M9E_CALLER);
	return NULL;
}

void *
malloc_unfailing(size_t size, m9e_site site)
{
	return m9e_alloc(type_of(M_DEVBUF), size, M9E_IN_PLACE, site);
}

static inline size_t
claimed(size_t size)
{
	return size != 0 ? size : M9E_ANY_SIZE;
}

__attribute__((noinline)) void
free_at(void *addr, int type, size_t size, m9e_site site)
{
	if (addr == NULL)
		return;
	if (is_bogus(type))
		m9e_rule_broken(M9_BAD_TYPE, site,
		    "free was given %d, which is no malloc type", type);
	m9e_free(
	    addr, is_bogus(type) ? NULL : type_of(type), claimed(size), site);
}

void
KERNEL(free)(void *addr, int type, size_t size)
{
	struct m9e_type *ready = ready_type(type);

	if (M9E_UNLIKELY(ready == NULL || addr == NULL))
		free_at(addr, type, size, M9E_CALLER);
	else
		m9e_free(addr, ready, claimed(size), M9E_CALLER);
}
