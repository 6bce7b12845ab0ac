#include <sys/syscall.h>

#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

#include "host/checker.h"
#include "host/instruction.h"
#include "host/memory.h"
#include "host/process.h"
#include "host/signals.h"
#include "host/threads.h"

#define STACK_PROXIMITY ((uintptr_t)1 << 16)
#define VISIT_PATIENCE	(HOST_SECOND / 4) /* a thread may block signals */
#define DEADLINE_SIGNAL (SIGRTMIN + 9)

static const int fault_signals[] = { SIGSEGV, SIGBUS, SIGFPE, SIGILL };
#define FAULT_SIGNALS (sizeof(fault_signals) / sizeof(fault_signals[0]))

static struct sigaction previous[FAULT_SIGNALS];
static void (*fault_handler)(const struct host_fault *);
static void (*deadline_handler)(const void *);
static void (*abort_handler)(void);
static struct sigaction before_abort;
static unsigned visits; /* that a thread has returned from */
static pthread_key_t stack_key;
static __thread __attribute__((tls_model("initial-exec"))) char *signal_stack;

#if defined(__x86_64__)
#define PC(m)		  ((m)->gregs[REG_RIP])
#define SP(m)		  ((m)->gregs[REG_RSP])
#define REGISTER(m, i)	  ((m)->gregs[i])
#define REGISTERS	  REG_RSP
#define RETURN_ADDRESS(m) (*(const greg_t *)SP(m))
#define POP_CALL(m)	  (SP(m) += 8)
#define ACCESS(m)                                             \
	((m)->gregs[REG_TRAPNO] != 14	       ? HOST_TOUCH : \
		((m)->gregs[REG_ERR] & 2) != 0 ? HOST_WRITE : \
						 HOST_READ)
#elif defined(__aarch64__)
#define PC(m)		  ((m)->pc)
#define SP(m)		  ((m)->sp)
#define REGISTER(m, i)	  ((m)->regs[i])
#define REGISTERS	  31
#define RETURN_ADDRESS(m) ((m)->regs[30])
#define POP_CALL(m)	  ((void)0)
#define ACCESS(m)	  HOST_TOUCH
#else
#error "malloc9 runs on x86-64 and aarch64 Linux"
#endif

static void on_fault(int, siginfo_t *, void *);

static void
install(size_t which, int flags)
{
	/* SA_NODEFER, so that a jump out of the handler leaves no mask. */
	const struct sigaction action = { .sa_sigaction = on_fault,
		.sa_flags = SA_SIGINFO | SA_NODEFER | flags };
	struct sigaction old;

	sigaction(fault_signals[which], &action, &old);
	checker_stand_aside(fault_signals[which], &action);
	if (old.sa_sigaction != on_fault)
		previous[which] = old;
}

static enum host_cause
cause_of(const siginfo_t *info, const mcontext_t *m)
{
	if (info->si_signo == SIGFPE)
		return HOST_DIVISION;
	if (info->si_signo == SIGILL)
		return HOST_ILLEGAL;
	if (info->si_code == SI_KERNEL &&
	    instruction_is_privileged((const uint8_t *)(uintptr_t)PC(m)))
		return HOST_PRIVILEGED;
	return HOST_BAD_ADDRESS;
}

static void
decode(const siginfo_t *info, mcontext_t *m, struct host_fault *fault)
{
	fault->cause = cause_of(info, m);
	fault->address_known =
	    fault->cause == HOST_BAD_ADDRESS && info->si_code != SI_KERNEL;
	fault->address = fault->address_known ? (uintptr_t)info->si_addr : 0;
	fault->access = ACCESS(m);
	fault->stack_overflow = fault->address_known &&
	    fault->address - (uintptr_t)SP(m) + STACK_PROXIMITY <
		2 * STACK_PROXIMITY;
	if (fault->address_known && fault->address == (uintptr_t)PC(m)) {
		/* Undo the call, or no stack walk would get past it. */
		fault->access = HOST_CALL;
		PC(m) = RETURN_ADDRESS(m) - 1;
		POP_CALL(m);
	}
	fault->site = (const char *)(uintptr_t)PC(m) + 1;
	for (fault->register_count = 0; fault->register_count < REGISTERS;
	     fault->register_count++)
		fault->registers[fault->register_count] =
		    (uintptr_t)REGISTER(m, fault->register_count);
	fault->stack = (const uintptr_t *)(uintptr_t)SP(m);
	if (fault->cause == HOST_BAD_ADDRESS && !fault->address_known)
		instruction_decode(m, fault);
}

static bool
on_foreign_signal_stack(void)
{
	stack_t stack;

	return sigaltstack(NULL, &stack) == 0 &&
	    (stack.ss_flags & SS_ONSTACK) != 0 && stack.ss_sp != signal_stack;
}

static void
pass_on(size_t which, siginfo_t *info, void *context)
{
	const struct sigaction *to = &previous[which];

	if (to->sa_handler == SIG_DFL || to->sa_handler == SIG_IGN)
		abort();
	if ((to->sa_flags & SA_SIGINFO) != 0)
		to->sa_sigaction(fault_signals[which], info, context);
	else
		to->sa_handler(fault_signals[which]);
	abort();
}

/* Returning from here runs the instruction again, which faults again. */
static void
on_fault(int signo, siginfo_t *info, void *context)
{
	ucontext_t *machine = context;
	struct host_fault fault;
	struct sigaction now;
	size_t which = 0;

	while (fault_signals[which] != signo)
		which++;
	/* cmocka puts us back with signal(3): info and context are junk. */
	sigaction(signo, NULL, &now);
	if ((now.sa_flags & SA_SIGINFO) == 0) {
		previous[which].sa_handler = SIG_DFL;
		install(which, SA_ONSTACK);
		return;
	}
	/* One that was sent, as by kill(1), is no fault and will not recur. */
	if (info->si_code <= 0)
		pass_on(which, info, context);
	/* ASan gives each thread a signal stack, too small for a report. */
	if (on_foreign_signal_stack()) {
		mcontext_t copy = machine->uc_mcontext;

		decode(info, &copy, &fault);
		if (fault.stack_overflow)
			pass_on(which, info, context);
		install(which, 0);
		return;
	}
	install(which, SA_ONSTACK);
	decode(info, &machine->uc_mcontext, &fault);
	fault_handler(&fault);
	pass_on(which, info, context);
}

void
host_reclaim_faults(void)
{
	for (size_t which = 0; which < FAULT_SIGNALS; which++)
		install(which, SA_ONSTACK);
}

static void
signal_stack_use(void *room)
{
	const stack_t stack = { .ss_sp = room, .ss_size = HOST_SIGNAL_STACK };

	signal_stack = stack.ss_sp;
	sigaltstack(&stack, NULL);
}

static void
signal_stack_free(void *stack)
{
	if (sigaltstack(&(stack_t){ .ss_flags = SS_DISABLE }, NULL) == 0)
		host_unmap(stack, HOST_SIGNAL_STACK);
}

/* A stack that is there already is a sanitizer's, which will unmap it. */
void
host_adopt_thread(void)
{
	stack_t stack;

	checker_adopt_thread();
	if (host_thread_signal_stack() != NULL) {
		signal_stack_use(host_thread_signal_stack());
		return;
	}
	if (sigaltstack(NULL, &stack) == -1 ||
	    (stack.ss_flags & SS_DISABLE) == 0)
		return;
	signal_stack_use(host_map(HOST_SIGNAL_STACK, false));
	pthread_setspecific(stack_key, signal_stack);
}

void
host_catch_faults(void (*handler)(const struct host_fault *))
{
	if (pthread_key_create(&stack_key, signal_stack_free) != 0)
		host_stop("the host has no thread key left");
	checker_adopt_thread();
	signal_stack_use(host_map(HOST_SIGNAL_STACK, false));
	fault_handler = handler;
	host_reclaim_faults();
}

static void
on_abort(int signo)
{
	void (*const handler)(void) = abort_handler;

	if (handler != NULL)
		handler();
	host_catch_abort(NULL);
	raise(signo);
}

void
host_catch_abort(void (*handler)(void))
{
	const struct sigaction action = { .sa_handler = on_abort,
		.sa_flags = SA_NODEFER };

	if (handler != NULL && abort_handler == NULL) {
		sigaction(SIGABRT, &action, &before_abort);
		checker_stand_aside(SIGABRT, &action);
	} else if (handler == NULL && abort_handler != NULL)
		sigaction(SIGABRT, &before_abort, NULL);
	abort_handler = handler;
}

static void
on_deadline(int signo, siginfo_t *info, void *context)
{
	const ucontext_t *machine = context;

	(void)signo;
	(void)info;
	deadline_handler(
	    (const char *)(uintptr_t)PC(&machine->uc_mcontext) + 1);
	__atomic_add_fetch(&visits, 1, __ATOMIC_RELEASE);
}

void
host_set_deadline(uint64_t when, void (*overdue)(const void *))
{
	static timer_t timer;
	static pid_t owner;
	const struct sigaction action = { .sa_sigaction = on_deadline,
		.sa_flags = SA_SIGINFO };
	struct sigevent event = { .sigev_notify = SIGEV_THREAD_ID,
		.sigev_signo = DEADLINE_SIGNAL,
		._sigev_un._tid = gettid() };
	const struct itimerspec setting = {
		.it_value = { .tv_sec = (time_t)(when / HOST_SECOND),
		    .tv_nsec = (long)(when % HOST_SECOND) }
	};

	deadline_handler = overdue;
	sigaction(DEADLINE_SIGNAL, &action, NULL);
	if (owner != getpid() &&
	    timer_create(CLOCK_MONOTONIC, &event, &timer) != 0)
		return;
	owner = getpid();
	timer_settime(timer, TIMER_ABSTIME, &setting, NULL);
}

static void
visit_thread(pid_t thread)
{
	const unsigned before = __atomic_load_n(&visits, __ATOMIC_ACQUIRE);
	const uint64_t until = host_now() + VISIT_PATIENCE;

	if (thread == 0 || thread == gettid() ||
	    syscall(SYS_tgkill, getpid(), thread, DEADLINE_SIGNAL) == -1)
		return;
	while (__atomic_load_n(&visits, __ATOMIC_ACQUIRE) == before &&
	    host_now() < until)
		nanosleep(&(struct timespec){ .tv_nsec = 100000 }, NULL);
}

/* The interrupted code may hold libc's heap, which opendir(3) would want. */
void
host_visit_threads(void (*visit)(const void *))
{
	const int fd = open("/proc/self/task", O_RDONLY | O_DIRECTORY);
	_Alignas(struct dirent64) char buffer[4096];
	long size;

	deadline_handler = visit;
	while ((size = syscall(SYS_getdents64, fd, buffer, sizeof(buffer))) > 0)
		for (long at = 0; at < size;) {
			const struct dirent64 *entry = (void *)&buffer[at];

			visit_thread((pid_t)strtol(entry->d_name, NULL, 10));
			at += entry->d_reclen;
		}
	close(fd);
}
