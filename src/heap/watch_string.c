/*
 * The compiler leaves memcpy() and its kin to check themselves, so watched
 * programs are linked with --wrap for each function here.
 */
#include <string.h>
#include <strings.h>

#include "heap/watch.h"
#include "host/stack.h"

/*
 * Declare the wrapper, and libc's own under the name that --wrap gives it.  A
 * shared library has no such name, and no need of one.
 */
#define WRAP(name)                                 \
	WATCH_HOOK __typeof__(name) __wrap_##name; \
	extern __typeof__(name) __real_##name      \
	    __attribute__((weak, visibility("default")))
#define REAL(name) (__real_##name != NULL ? __real_##name : name)

WRAP(bcmp);
WRAP(bcopy);
WRAP(bzero);
WRAP(explicit_bzero);
WRAP(memcmp);
WRAP(memcpy);
WRAP(memmove);
WRAP(memset);
WRAP(strcmp);
WRAP(strcpy);
WRAP(strlen);
WRAP(strncmp);
WRAP(strncpy);

/* The simulator's own calls are wrapped too, and it may touch what it likes. */
static void
reads(const void *p, size_t size, m9e_site site)
{
	if (size != 0 && !host_in_simulator(site))
		watch_access(p, size, false, site);
}

static void
writes(void *p, size_t size, m9e_site site)
{
	if (size != 0 && !host_in_simulator(site))
		watch_access(p, size, true, site);
}

static size_t
smaller(size_t a, size_t b)
{
	return a < b ? a : b;
}

/* A comparison is taken to read no further than the first difference. */
static void
compares(const char *a, const char *b, size_t size, bool strings, m9e_site site)
{
	size_t room, same = 0;

	if (host_in_simulator(site))
		return;
	if ((room = smaller(watch_room(a), watch_room(b))) >= size)
		return;
	while (
	    same < room && a[same] == b[same] && !(strings && a[same] == '\0'))
		same++;
	reads(a, same + 1, site);
	reads(b, same + 1, site);
}

static void
reads_string(const char *s, size_t limit, m9e_site site)
{
	size_t room;

	if (!host_in_simulator(site) && (room = watch_room(s)) < limit)
		reads(s, strnlen(s, room) + 1, site);
}

int
__wrap_bcmp(const void *a, const void *b, size_t size)
{
	compares(a, b, size, false, M9E_CALLER);
	return REAL(bcmp)(a, b, size);
}

void
__wrap_bcopy(const void *from, void *to, size_t size)
{
	reads(from, size, M9E_CALLER);
	writes(to, size, M9E_CALLER);
	REAL(bcopy)(from, to, size);
}

void
__wrap_bzero(void *p, size_t size)
{
	writes(p, size, M9E_CALLER);
	REAL(bzero)(p, size);
}

void
__wrap_explicit_bzero(void *p, size_t size)
{
	writes(p, size, M9E_CALLER);
	REAL(explicit_bzero)(p, size);
}

int
__wrap_memcmp(const void *a, const void *b, size_t size)
{
	compares(a, b, size, false, M9E_CALLER);
	return REAL(memcmp)(a, b, size);
}

void *
__wrap_memcpy(void *restrict to, const void *restrict from, size_t size)
{
	reads(from, size, M9E_CALLER);
	writes(to, size, M9E_CALLER);
	return REAL(memcpy)(to, from, size);
}

void *
__wrap_memmove(void *to, const void *from, size_t size)
{
	reads(from, size, M9E_CALLER);
	writes(to, size, M9E_CALLER);
	return REAL(memmove)(to, from, size);
}

void *
__wrap_memset(void *p, int byte, size_t size)
{
	writes(p, size, M9E_CALLER);
	return REAL(memset)(p, byte, size);
}

int
__wrap_strcmp(const char *a, const char *b)
{
	compares(a, b, SIZE_MAX, true, M9E_CALLER);
	return REAL(strcmp)(a, b);
}

char *
__wrap_strcpy(char *restrict to, const char *restrict from)
{
	reads_string(from, SIZE_MAX, M9E_CALLER);
	writes(to, REAL(strlen)(from) + 1, M9E_CALLER);
	return REAL(strcpy)(to, from);
}

size_t
__wrap_strlen(const char *s)
{
	reads_string(s, SIZE_MAX, M9E_CALLER);
	return REAL(strlen)(s);
}

int
__wrap_strncmp(const char *a, const char *b, size_t size)
{
	compares(a, b, size, true, M9E_CALLER);
	return REAL(strncmp)(a, b, size);
}

char *
__wrap_strncpy(char *restrict to, const char *restrict from, size_t size)
{
	reads_string(from, size, M9E_CALLER);
	writes(to, size, M9E_CALLER);
	return REAL(strncpy)(to, from, size);
}
