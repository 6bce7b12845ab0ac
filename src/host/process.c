#include <sys/auxv.h>
#include <sys/mman.h>
#if defined(__x86_64__) && __has_include(<sys/platform/x86.h>)
#include <sys/platform/x86.h>
#endif
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "host/checker.h"
#include "host/giant.h"
#include "host/process.h"

/* gcc's and clang's ways to write coverage counts, if they are linked in. */
void __gcov_exit(void) __attribute__((weak));
void __gcov_dump(void) __attribute__((weak));

/* The first byte of the program or library that holds this file. */
extern const char __ehdr_start[] __attribute__((visibility("hidden")));

bool host_has_wide_vectors;

static unsigned emulator_threads;
static char *const *arguments;

char *const *
host_arguments(void)
{
	return arguments;
}

/* 0 if /proc does not say. */
static unsigned
tasks(void)
{
	struct stat st;

	if (stat("/proc/self/task", &st) == -1 || st.st_nlink < 3)
		return 0;
	return (unsigned)st.st_nlink - 2;
}

void
host_boot(char *const *argv)
{
	arguments = argv;
#ifdef CPU_FEATURE_ACTIVE
	/* glibc has asked the processor, which under a hypervisor is slow. */
	host_has_wide_vectors = CPU_FEATURE_ACTIVE(AVX2);
#endif
#ifndef __x86_64__
	/* Asking slows start-up, and x86-64 is seldom emulated. */
	if (HOST_ALONE && tasks() > 1)
		emulator_threads = tasks() - 1;
#endif
}

unsigned
host_threads(void)
{
	const unsigned others = emulator_threads + checker_threads();
	unsigned n;

	if (HOST_ALONE)
		return 1;
	if ((n = tasks()) == 0)
		return ~0U;
	return n > others ? n - others : 1;
}

unsigned
host_cores(void)
{
	cpu_set_t set;

	if (sched_getaffinity(0, sizeof(set), &set) == -1)
		return 1;
	return (unsigned)CPU_COUNT(&set);
}

uint64_t
host_descriptors(void)
{
	/* opendir(3) would cost the trunk of a sweep more than the rest. */
	const int folder = open("/proc/self/fd", O_RDONLY | O_CLOEXEC);
	_Alignas(struct dirent64) char entries[1024];
	uint64_t digest = 0;
	ssize_t size;

	if (folder == -1)
		return host_now();
	while ((size = getdents64(folder, entries, sizeof(entries))) > 0)
		for (const char *s = entries; s < entries + size;) {
			const struct dirent64 *e = (const void *)s;

			digest = digest * 31 + strtoul(e->d_name, NULL, 10) + 1;
			s += e->d_reclen;
		}
	close(folder);
	return digest;
}

uint64_t
host_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * HOST_SECOND + (uint64_t)now.tv_nsec;
}

uint64_t
host_thread_cpu(pthread_t thread)
{
	struct timespec used = { 0 };
	clockid_t clock;

	if (pthread_getcpuclockid(thread, &clock) == 0)
		clock_gettime(clock, &used);
	return (uint64_t)used.tv_sec * HOST_SECOND + (uint64_t)used.tv_nsec;
}

static __attribute__((format(printf, 1, 0))) void
vwarn(const char *fmt, va_list ap)
{
	char line[1024];

	vsnprintf(line, sizeof(line), fmt, ap);
	fflush(stdout);
	fprintf(stderr, "malloc9: %s\n", line);
}

void
host_warn(const char *fmt, ...)
{
	va_list ap;

	va_start(ap, fmt);
	vwarn(fmt, ap);
	va_end(ap);
}

void
host_stop(const char *fmt, ...)
{
	va_list ap;

	va_start(ap, fmt);
	vwarn(fmt, ap);
	va_end(ap);
	_exit(HOST_BAD_USE);
}

void
host_dump_coverage(void)
{
	if (__gcov_dump != NULL)
		__gcov_dump();
	else if (__gcov_exit != NULL)
		__gcov_exit();
}

void
host_exit(int status)
{
	fflush(NULL);
	/* A shared library cannot see the program's coverage runtime. */
	if (getauxval(AT_PHDR) - (uintptr_t)__ehdr_start > sizeof(Elf64_Ehdr))
		exit(status);
	host_dump_coverage();
	_exit(status);
}

void
host_follow_parent(int parent, int signo)
{
	prctl(PR_SET_PDEATHSIG, signo);
	if (getppid() != parent)
		raise(signo);
}

static volatile sig_atomic_t awaited, interrupt;

static void
pass_on_interrupt(int signo)
{
	interrupt = signo;
	kill(awaited, SIGTERM);
}

int
host_await(int child, siginfo_t *end)
{
	static const int signals[] = HOST_INTERRUPTS;
	const struct sigaction action = { .sa_handler = pass_on_interrupt };
	struct sigaction old[sizeof(signals) / sizeof(signals[0])];
	const size_t count = sizeof(old) / sizeof(old[0]);

	awaited = child;
	*end = (siginfo_t){ 0 };
	for (size_t i = 0; i < count; i++)
		if (sigaction(signals[i], NULL, &old[i]) == 0 &&
		    old[i].sa_handler == SIG_DFL)
			sigaction(signals[i], &action, NULL);
	while (waitid(P_PID, (id_t)child, end, WEXITED | WNOWAIT) == -1 &&
	    errno == EINTR)
		continue;
	for (size_t i = 0; i < count; i++)
		sigaction(signals[i], &old[i], NULL);
	return interrupt;
}

void
host_obey(int signo)
{
	signal(signo, SIG_DFL);
	raise(signo);
	_exit(128 + signo);
}

void
host_end_like(const siginfo_t *end)
{
	if (end->si_code != CLD_KILLED && end->si_code != CLD_DUMPED)
		_exit(end->si_status);
	/* The child has left the core that matters. */
	setrlimit(RLIMIT_CORE, &(struct rlimit){ 0, 0 });
	host_obey(end->si_status);
}

/* The first word after a label in a file of /proc, or "". */
static void
read_field(const char *path, const char *label, char *word, size_t size)
{
	FILE *f = fopen(path, "re");
	char line[128];

	*word = '\0';
	while (f != NULL && fgets(line, sizeof(line), f) != NULL)
		if (strncmp(line, label, strlen(label)) == 0) {
			const char *s = line + strlen(label);

			s += strspn(s, " \t");
			snprintf(word, size, "%.*s", (int)strcspn(s, "\n"), s);
		}
	if (f != NULL)
		fclose(f);
}

bool
host_is_debugged(void)
{
	char word[32], path[64];

	read_field("/proc/self/status", "TracerPid:", word, sizeof(word));
	snprintf(path, sizeof(path), "/proc/%s/status", word);
	read_field(path, "Name:", word, sizeof(word));
	return strstr(word, "gdb") != NULL || strstr(word, "lldb") != NULL;
}

/* That thread may hold a lock of stdio's.  Without /proc, say that it does. */
bool
host_thread_sleeps(int tid)
{
	char text[128] = { 0 }, path[64];
	const char *name_end;
	ssize_t length;
	int fd;

	snprintf(path, sizeof(path), "/proc/self/task/%d/stat", tid);
	if ((fd = open(path, O_RDONLY | O_CLOEXEC)) == -1)
		return true;
	length = read(fd, text, sizeof(text) - 1);
	close(fd);
	name_end = strrchr(text, ')');
	return length <= 0 || name_end == NULL || name_end[2] == 'S';
}

int
host_scratch_file(void)
{
	const int fd = memfd_create("malloc9", MFD_CLOEXEC);

	if (fd == -1 || fcntl(fd, F_SETFL, O_APPEND) == -1)
		host_stop("cannot make a scratch file: %s", strerror(errno));
	return fd;
}
