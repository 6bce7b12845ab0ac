/*
 * malloc9: the test's side of the simulated kernel.  Kernel code never
 * includes this file.  It needs no libc header, so a test may use it beside
 * the headers of a real kernel tree.
 *
 * Any thread may call any function here.  Structures that the library returns
 * grow only at the end.
 */
#ifndef MALLOC9_H
#define MALLOC9_H

#define M9_VERSION "0.1.0"

typedef __SIZE_TYPE__ size_t;

/*
 * Ends a declaration that means libc's function, where a kernel tree's names
 * are set apart: int host_getpid(void) M9_HOST(getpid);
 */
#ifdef M9_KERNEL_TREE
#define M9_HOST(name) __asm__("m9host_" #name)
#else
#define M9_HOST(name) __asm__(#name)
#endif

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/*
 * Findings
 */

enum m9_kind {
	M9_ANY_KIND, /* matches every kind; no finding has it */
	M9_DOUBLE_FREE,
	M9_INVALID_FREE,
	M9_NULL_FREE,
	M9_OVERFLOW,
	M9_UNDERFLOW,
	M9_USE_AFTER_FREE,
	M9_LEAK,
	M9_WRONG_TYPE,
	M9_WRONG_SIZE,
	M9_BAD_TYPE,
	M9_BAD_FLAGS,
	M9_TOO_LARGE,
	M9_OUT_OF_SPACE,
	M9_BAD_CONTEXT,
	M9_LOCK_ORDER,
	M9_LOCK_MISUSE,
	M9_DEADLOCK,
	M9_CORRUPT_HEAP,
	M9_FAULT,
	M9_PANIC,
	M9_UNIMPLEMENTED,
	M9_SANITIZER,
	M9_UNINITIALISED
};

/* Valid until the next reset.  Sites are for m9_locate() and may be NULL. */
struct m9_finding {
	enum m9_kind kind;
	int panicked;		 /* it stopped the code under test */
	const char *message;	 /* one plain sentence */
	const char *kernel_text; /* what the kernel prints, or "" */
	const char *type;	 /* the malloc type or pool, or "" */
	size_t size;		 /* as requested */
	const void *address;
	const void *site; /* of the misuse */
	const void *allocated;
	const void *freed;
};

struct m9_location {
	const char *function; /* or NULL */
	const char *file;     /* NULL without debug information */
	int line;
};

/* The name that reports use for a kind, such as "double-free". */
const char *m9_kind_name(enum m9_kind kind);

/* Where in the source a site is.  The strings last as long as the process. */
struct m9_location m9_locate(const void *site);

/* The finding with this index, counting from the last reset, or NULL. */
const struct m9_finding *m9_finding(size_t index);

/* What printf(9), log(9) and the kernel's diagnostics wrote since the reset. */
const char *m9_console(void);

/*
 * Running code
 */

/*
 * Call fn(arg).  If it panics, return the finding, which then does not fail
 * the program; otherwise return NULL.  A panic releases this thread's locks,
 * cancels every timer and excuses the blocks then live from leak checks.
 */
const struct m9_finding *m9_catch(void (*fn)(void *), void *arg);

/*
 * Like m9_catch(), but return the first finding of this kind that fn raises,
 * panic or not.  Findings of that kind are not printed and fail nothing;
 * all others still do.
 */
const struct m9_finding *m9_expect(
    enum m9_kind kind, void (*fn)(void *), void *arg);

/*
 * Have hook called on each panic, before the jump to the innermost catch.  A
 * hook that leaves by a jump of its own has caught the panic.  NULL removes
 * the hook; a reset does not.
 */
void m9_set_panic_hook(
    void (*hook)(const struct m9_finding *, void *), void *arg);

/* Say that the scenario's own result is wrong.  This is a panic. */
void m9_fail(const char *fmt, ...)
    __attribute__((__noreturn__, __format__(__printf__, 1, 2)));

enum m9_intr {
	M9_INTR_FAST,  /* a hardware interrupt; FreeBSD's filter */
	M9_INTR_THREAD /* FreeBSD's ithread; elsewhere a soft interrupt */
};

/* Call fn(arg) on this thread as an interrupt handler. */
void m9_interrupt(enum m9_intr kind, void (*fn)(void *), void *arg);

/* Call fn(arg) as during autoconfiguration: cold is set and nothing sleeps. */
void m9_autoconf(void (*fn)(void *), void *arg);

/*
 * As at boot: no blocks, findings, rules, held locks, timers or kernel
 * threads, and the options that the program started with.  A thread that is
 * asleep in the simulator ends.  The driver's own variables are not touched.
 */
void m9_reset(void);

/*
 * Make the checks that end a test: queued tasks run, then damaged blocks,
 * leaks, held locks and a raised spl become findings.  Return the number of
 * findings since the reset that nothing caught or expected.  Exit does this
 * too.
 */
size_t m9_check(void);

/* Excuse from leak checks one block, all now live, or all of a type. */
void m9_keep(const void *block);
void m9_keep_all(void);
void m9_keep_type(const char *type);

/*
 * Options
 */

/*
 * Apply options, written as in MALLOC9_OPTIONS, until the next reset.  Return
 * 0, or print what is wrong, change nothing and return -1.
 */
int m9_configure(const char *options);

/* The same, and again after every reset.  MALLOC9_OPTIONS overrides these. */
int m9_set_defaults(const char *options);

/*
 * Memory pressure
 *
 * A type is named by its short description ("devbuf"), its symbol
 * ("M_DEVBUF") or the name of its pool, in either case.
 */

enum m9_flag {
	M9_NOWAIT = 0x01,
	M9_WAITOK = 0x02,
	M9_CANFAIL = 0x04,
	M9_ZERO = 0x08,
	M9_USE_RESERVE = 0x10,
	M9_NODUMP = 0x20
};

struct m9_request {
	const char *type;
	size_t size;
	unsigned flags; /* enum m9_flag */
	const void *site;
};

enum m9_action {
	M9_FAIL,  /* return NULL; sees only requests that may fail */
	M9_HOLD,  /* sleep until m9_release(); sees only those that may sleep */
	M9_EFAULT /* fail copyin(9) and its kin; their type is their name */
};

/*
 * A rule counts the requests that pass all its filters, and acts on those
 * that meet all its conditions.  Members left zero play no part.
 */
struct m9_rule {
	enum m9_action action;

	/* Conditions */
	unsigned long nth;   /* only this one, counting from 1 */
	unsigned long from;  /* this one and all later */
	unsigned long every; /* each multiple of this */
	unsigned long times; /* at most this often */
	double probability;  /* drawn from the seed option */
	int (*decide)(const struct m9_request *, void *arg); /* non-zero: act */
	void *arg;

	/* Filters */
	const char *type;
	size_t size_min;
	size_t size_max;
	unsigned flags;	      /* all of these enum m9_flag */
	const char *function; /* that makes the call */
	const char *file;     /* a trailing part of its path */
};

/* Add a rule and return its number, or print what is wrong and return -1. */
#define m9_rule_add(...) m9_rule_add_sized(sizeof(struct m9_rule), __VA_ARGS__)
int m9_rule_add_sized(size_t size, const struct m9_rule *rule);
void m9_rule_remove(int number);

/* Fail the nth request from now that may fail.  0 cancels. */
void m9_fail_nth(unsigned long n);

/* How many failures rules and sweeps have injected since the reset. */
unsigned long m9_injected(void);

#define M9_DEFAULT ((size_t)-1)

/*
 * Squeeze the memory available, the part of it kept for M_USE_RESERVE, or one
 * type, to this many bytes.  M9_DEFAULT restores it and wakes sleepers.
 */
void m9_set_budget(size_t bytes);
void m9_set_reserve(size_t bytes);
void m9_set_limit(const char *type, size_t bytes);

/* Wait until this many threads sleep for memory, held or in a shortage. */
void m9_wait_asleep(unsigned threads);

/* Let every held request go on. */
void m9_release(void);

/*
 * Threads and time
 */

struct m9_thread;

/* Run fn(arg) in process context on a new thread.  A reset ends it. */
struct m9_thread *m9_thread_start(void (*fn)(void *), void *arg);

/*
 * Wait for a thread and free it.  Return the panic that stopped it, or NULL.
 * That panic fails the test unless M9_EXPECT() surrounds the thread's life.
 */
const struct m9_finding *m9_thread_join(struct m9_thread *thread);

/* Run the queued tasks, and wait until every kernel thread is asleep. */
void m9_settle(void);

#define M9_USEC 1000ULL
#define M9_MSEC 1000000ULL
#define M9_SEC	1000000000ULL

/* Move the virtual clock, running timers and tasks as they fall due. */
void m9_clock_advance(unsigned long long nanoseconds);

/* Nanoseconds on the virtual clock since the reset. */
unsigned long long m9_clock_now(void);

/*
 * FreeBSD and NetBSD: load or unload the module of this name, and return the
 * errno.  On FreeBSD, unloading the last one runs the SYSUNINITs, and the next
 * load runs the SYSINITs again.
 */
int m9_module_load(const char *name);
int m9_module_unload(const char *name);

/*
 * Devices
 */

struct m9_device;

/*
 * Make a PCI device from the text of a device file, such as "id 8086:100e".  A
 * bad text is a panic.  The device lasts until the next reset.
 */
struct m9_device *m9_device_new(const char *description);

struct m9_register_access {
	int bar; /* or M9_CONFIG_SPACE */
	size_t offset;
	unsigned width;
	int write;
	unsigned long long
	    value; /* about to be read or stored; may be changed */
};

#define M9_CONFIG_SPACE (-1)

/* Have hook called for each access that begins at this register. */
void m9_device_hook(struct m9_device *device, int bar, size_t offset,
    void (*hook)(struct m9_register_access *, void *), void *arg);

/*
 * Match and attach a driver, and run its deferred hooks.  The driver is its
 * struct cfattach, with its struct cfdriver or NULL; on FreeBSD, its driver_t
 * and NULL.  Return its softc, or NULL if it did not match or said that it
 * failed.
 */
void *m9_device_plug(
    struct m9_device *device, const void *driver, void *cfdriver);

/* Call the device's interrupt handlers, and return how many there were. */
unsigned m9_device_interrupt(struct m9_device *device);

/* Detach the driver.  Return 0, or -1 if it has no detach or refused. */
int m9_device_unplug(struct m9_device *device);

/*
 * Sweeps
 */

/*
 * Run scenario(arg) in a child process, then once more for each allocation in
 * it that may fail, as the sweep_* options say.  Findings go to stderr.
 * Return 0 if there are none, 1 if there are, or 2 if the sweep could not be
 * made or could judge no run.
 */
int m9_sweep(void (*scenario)(void *), void *arg);

/*
 * The same, with the races option: the scenario's threads, timers, tasks and
 * interrupts run one at a time, in each of up to race_orders orders.
 */
int m9_sweep_races(void (*scenario)(void *), void *arg);

/*
 * Statistics, in simulated bytes
 */

struct m9_type_stats {
	const char *name;
	unsigned long in_use; /* blocks */
	unsigned long requests;
	unsigned long failures;
	unsigned long sleeps;
	size_t bytes;
	size_t peak_bytes;
	size_t limit; /* 0: none */
	size_t sizes; /* the sum of the distinct bucket sizes used */
};

struct m9_bucket_stats {
	size_t size; /* 0: blocks of whole pages */
	unsigned long in_use;
	unsigned long requests;
};

/*
 * A snapshot of a type, of all types together (NULL), or of the bucket that
 * serves a size.  It lasts until this thread asks for another.  An unknown
 * type gives NULL.
 */
const struct m9_type_stats *m9_type_stats(const char *type);
const struct m9_bucket_stats *m9_bucket_stats(size_t size);

/* The dialect's "vmstat -m", valid until the next call. */
const char *m9_vmstat(void);

/* Describe on stderr the block at an address, or all (NULL).  Fit for gdb. */
void m9_show_malloc(const void *address);

/*
 * For test frameworks
 */

/*
 * Bracket a test.  The first resets; what was left for it to discard is
 * checked, and fails the program.  The second returns what m9_check() does, but
 * looks for no leaks if the test was cut short, and it leaves the simulator
 * reset.
 */
void m9_test_begin(const char *name);
size_t m9_test_end(int completed);

/*
 * m9_expect() and m9_catch() for a statement: each is an expression that gives
 * the finding, or NULL, and prints none that it gives.  As with setjmp(3), a
 * local that the statement changes before it panics must be volatile.
 */
#define M9_EXPECT(kind, ...) M9_TRY_(M9_TRY_EXPECT, kind, __VA_ARGS__)
#define M9_EXPECT_PANIC(...) M9_TRY_(M9_TRY_PANIC, M9_ANY_KIND, __VA_ARGS__)

/* The rest of this file serves those two macros. */
enum m9_try {
	M9_TRY_CATCH,  /* a panic is printed and forgiven */
	M9_TRY_PANIC,  /* a panic is silent and forgiven */
	M9_TRY_EXPECT, /* findings of one kind are silent and forgiven */
	M9_TRY_STOP    /* a panic only stops the statement */
};

void *m9_try_begin(enum m9_try how, enum m9_kind kind);
const struct m9_finding *m9_try_end(void *begun);
int m9_try_mark(void *) __asm__("_setjmp") __attribute__((__returns_twice__));

#define M9_TRY_(how, kind, ...) \
	M9_TRY_AS_(M9_PASTE_(m9_begun_, __COUNTER__), how, kind, __VA_ARGS__)
#define M9_TRY_AS_(begun, how, kind, ...)                       \
	__extension__({                                         \
		void *volatile begun = m9_try_begin(how, kind); \
		if (m9_try_mark(begun) == 0) {                  \
			__VA_ARGS__;                            \
		}                                               \
		m9_try_end(begun);                              \
	})
#define M9_PASTE_(a, b)	    M9_PASTE_NOW_(a, b)
#define M9_PASTE_NOW_(a, b) a##b

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
