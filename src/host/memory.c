#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/checker.h"
#include "host/memory.h"
#include "host/process.h"

#define SMALLEST_RESERVATION ((size_t)1 << 20)
#define LINUX_MAPPINGS	     65530
#define VALGRIND_MAPPINGS    24000 /* it gives up at 30000 */

size_t
host_page_size(void)
{
	return (size_t)sysconf(_SC_PAGESIZE);
}

void
host_refused(size_t size)
{
	host_stop("the host refused %zu bytes of memory; this is not a "
		  "simulated shortage (see ulimit -v)",
	    size);
}

void *
host_reserve_aligned(size_t *size, size_t align)
{
	struct rlimit limit;

	/* Under a limit, leave room for libc, thread stacks and our records. */
	if (getrlimit(RLIMIT_AS, &limit) == 0)
		while (
		    *size > limit.rlim_cur / 2 && *size > SMALLEST_RESERVATION)
			*size /= 2;
	for (;; *size /= 2) {
		char *p =
		    mmap(NULL, *size + align - host_page_size(), PROT_NONE,
			MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);

		if (p != MAP_FAILED)
			return p + (-(uintptr_t)p & (align - 1));
		if (*size <= SMALLEST_RESERVATION)
			host_refused(*size);
	}
}

void *
host_reserve(size_t *size)
{
	return host_reserve_aligned(size, host_page_size());
}

void *
host_map(size_t size, bool shared)
{
	void *p = mmap(NULL, size, PROT_READ | PROT_WRITE,
	    (shared ? MAP_SHARED : MAP_PRIVATE) | MAP_ANONYMOUS | MAP_NORESERVE,
	    -1, 0);

	if (p == MAP_FAILED)
		host_refused(size);
	return p;
}

void
host_unmap(void *p, size_t size)
{
	munmap(p, size);
}

bool
host_allow(void *p, size_t size)
{
	return mprotect(p, size, PROT_READ | PROT_WRITE) == 0;
}

bool
host_forbid(void *p, size_t size)
{
	return mprotect(p, size, PROT_NONE) == 0;
}

void
host_discard(void *p, size_t size)
{
	madvise(p, size, MADV_DONTNEED);
}

void
host_set_dumped(void *p, size_t size, bool dumped)
{
	madvise(p, size, dumped ? MADV_DODUMP : MADV_DONTDUMP);
}

size_t
host_mapping_limit(void)
{
	FILE *f = fopen("/proc/sys/vm/max_map_count", "re");
	size_t limit = LINUX_MAPPINGS;
	char line[32];

	if (f != NULL) {
		if (fgets(line, sizeof(line), f) != NULL)
			limit = strtoul(line, NULL, 10);
		fclose(f);
	}
	if (checker_is_valgrind() && limit > VALGRIND_MAPPINGS)
		limit = VALGRIND_MAPPINGS;
	return limit;
}

/*
 * Pass one byte of each page through a pipe: a system call fails with EFAULT
 * where a load would raise a signal.  syscall(2) keeps sanitizers from checking
 * the calls.
 */
bool
host_accessible(const void *p, size_t size, bool write)
{
	const uintptr_t page = host_page_size();
	uintptr_t at = (uintptr_t)p, last;
	bool ok = true;
	char scratch;
	int fd[2];

	if (size == 0)
		return true;
	if (__builtin_add_overflow(at, size - 1, &last))
		return false;
	if (pipe2(fd, O_CLOEXEC) == -1)
		host_stop("cannot make a pipe: %s", strerror(errno));
	checker_mute(true);
	for (; ok && at <= last; at = (at | (page - 1)) + 1)
		ok = syscall(SYS_write, fd[1], at, 1) == 1 &&
		    syscall(SYS_read, fd[0], write ? at : (uintptr_t)&scratch,
			1) == 1;
	checker_mute(false);
	close(fd[0]);
	close(fd[1]);
	return ok;
}

static bool
on_this_stack(const void *p)
{
	pthread_attr_t attr;
	void *base = NULL;
	size_t size = 0;

	if (pthread_getattr_np(pthread_self(), &attr) != 0)
		return false;
	pthread_attr_getstack(&attr, &base, &size);
	pthread_attr_destroy(&attr);
	return (uintptr_t)p - (uintptr_t)base < size;
}

const char *
host_describe(const void *p)
{
	Dl_info info;

	if (on_this_stack(p))
		return "on the stack";
	if (dladdr(p, &info) != 0)
		return "in static data";
	if (host_accessible(p, 1, false))
		return "in memory that libc or the test owns";
	return "in no mapped memory";
}

void *
host_alloc(size_t size)
{
	return host_grow(NULL, 1, size);
}

void *
host_zalloc(size_t size)
{
	return memset(host_alloc(size), 0, size);
}

void *
host_grow(void *p, size_t count, size_t size)
{
	void *grown = reallocarray(p, count != 0 ? count : 1, size);

	if (grown == NULL)
		host_refused(count * size);
	return grown;
}

char *
host_strdup(const char *s)
{
	const size_t size = strlen(s) + 1;

	return memcpy(host_alloc(size), s, size);
}
