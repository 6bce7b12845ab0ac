/* What the files of this dialect share. */
#ifndef DIALECT_FREEBSD_FREEBSD_H
#define DIALECT_FREEBSD_FREEBSD_H

#include "dialect/common/layer.h"

#include <sys/kernel.h>
#include <sys/lock.h>
#include <sys/malloc.h>
#include <sys/mutex.h>

#include "dialect/freebsd/release.h"

#ifdef M9_FREEBSD_LEGACY
#define LEGACY true
#else
#define LEGACY false
#endif

/* The lock functions are told their caller; a return address says more. */
#define FILE_AND_LINE const char *file __unused, int line __unused

/* Words that diagnose.c tells things apart by. */
#define SLEEP_MUTEX "sleep mutex"
#define SPIN_MUTEX  "spin mutex"
#define EPOCH	    "epoch"
#define SLEEP_OP    "waiting for a wakeup"

static inline bool
same_text(const char *a, const char *b)
{
	return __builtin_strcmp(a, b) == 0;
}

int KERNEL(printf)(const char *, ...);
#define console_printf KERNEL(printf)

/* type.c */
#ifdef M9_KERNEL_TREE
extern struct malloc_type KERNEL(M_TEMP)[1];
#endif
struct m9e_type *type_attach_late(
    struct malloc_type *, const char *op, m9e_site);
void types_attach_built_in(void);

/* A small number is the flags, given in the type's place. */
static inline bool
has_type_mark(const struct malloc_type *type)
{
	return (uintptr_t)type >= M9E_PAGE_SIZE && type->ks_mark == TYPE_MARK;
}

/* No release reads ks_next outside its allocator, so it holds our handle. */
static inline struct m9e_type *
type_if_attached(const struct malloc_type *type)
{
#ifdef M9_KERNEL_TREE
	if (m9e_is_trap(type))
		return m9e_type_find(type);
#endif
	if (!has_type_mark(type))
		return NULL;
	return (void *)__atomic_load_n(&type->ks_next, __ATOMIC_ACQUIRE);
}

static inline struct m9e_type *
type_of(struct malloc_type *type, const char *op, m9e_site site)
{
	struct m9e_type *handle = type_if_attached(type);

	return handle != NULL ? handle : type_attach_late(type, op, site);
}

/* context.c: the rules that every allocator shares. */
void check_may_allocate(
    const char *op, const struct m9e_type *, size_t, int flags, m9e_site);
void check_may_free(const char *op, const void *, m9e_site);

static inline unsigned
how_for(int flags)
{
	return ((flags & (M_NOWAIT | M_WAITOK)) == M_NOWAIT ? M9E_NOWAIT :
							      M9_WAITOK) |
	    ((flags & M_ZERO) != 0 ? M9_ZERO : 0U) |
	    ((flags & M_USE_RESERVE) != 0 ? M9_USE_RESERVE : 0U) |
	    ((flags & M_NODUMP) != 0 ? M9_NODUMP : 0U);
}

/* malloc.c: malloc() and free() on behalf of another entry point's caller. */
__attribute__((noinline)) void *malloc_for(
    size_t, struct malloc_type *, int flags, m9e_site);
__attribute__((noinline)) void free_for(void *, struct malloc_type *, m9e_site);

/* contigmalloc.c: likewise. */
void *contigmalloc_for(u_long, struct malloc_type *, int flags, vm_paddr_t low,
    vm_paddr_t high, u_long alignment, vm_paddr_t boundary, m9e_site);

/* lock.c.  The engine knows each lock by the address of its lock_object. */
void lock_object_init(
    struct lock_object *, const struct m9e_lock_spec *, bool is_new, m9e_site);
void lock_object_destroy(struct lock_object *, m9e_site);
void lock_object_assert(const struct lock_object *, int what, m9e_site);
u_int KERNEL(_lock_depth)(const struct lock_object *);

static inline unsigned
flag_if(int opts, int opt, unsigned flag)
{
	return (opts & opt) != 0 ? flag : 0;
}

/* witness.c.  What the first returns goes into lo_flags, for the second. */
u_int witness_enroll(const struct m9e_lock_spec *, m9e_site);
void witness_depart(u_int flags);
void witness_names_reset(void);

/* epoch.c.  The last two do nothing where there are no epochs. */
void epochs_boot(void);
void network_epoch_enter(void);
void network_epoch_exit(void);

/* taskqueue.c */
void taskqueues_reset(void);

/* mutex.c.  Whoever sleeps lets go of Giant meanwhile. */
extern struct mtx KERNEL(Giant);
#define GIANT (&KERNEL(Giant).lock_object)

void Giant_boot(void);
unsigned Giant_drop(m9e_site);
void Giant_pickup(unsigned depth, m9e_site);

/* m9e_alloc(), which may sleep. */
void *alloc_without_Giant(struct m9e_type *, size_t, unsigned how, m9e_site);

/* sleep.c.  The interlock, if any, is taken again unless priority has PDROP. */
int sleep_on(const void *channel, const struct lock_object *interlock,
    int priority, const char *wmesg, uint64_t nanoseconds, m9e_site);

/* signal.c.  Both concern the calling thread. */
void signal_post(bool pending);
bool signal_is_pending(void);

/* eventhandler.c */
void events_reset(void);

/* kthread.c */
struct thread *KERNEL(_curthread)(void);
struct thread *some_other_thread(void);
unsigned kthreads_started(void);
bool fork_fails(const char *op, m9e_site);
void kthreads_reset(void);

/* sysinit.c */
void KERNEL(_sysinit_add)(const struct sysinit *);
void KERNEL(_sysuninit_add)(const struct sysinit *);
void KERNEL(_sysinit_boot)(void);
void sysinits_reset(void);
bool sysinits_run(void); /* false if none was waiting */
void sysuninits_run(m9e_site);

/* A SYSUNINIT's caller is the simulator; the test's unload says more. */
m9e_site unload_site_or(m9e_site caller);

/* module.c */
struct moduledata;
const struct moduledata *module_at(size_t); /* NULL past the last */

/* A function that is in a module's own source file, or NULL. */
m9e_function *module_code(const struct moduledata *);
void modules_reset(void);

/* machine/autoconf.c */
void newbus_reset(void);

/* clock.c */
void clocks_set(uint64_t now);

/* tree/pcpu.c: what a tree's headers expect of the machine and of a thread. */
struct proc;
void pcpu_boot(void);
void thread_furnish(struct thread *);
void process_furnish(struct proc *);
void thread_enter_vnet(struct thread *);

/* tree/families.c */
void families_reset(void);

/* tree/sched.c,  tree/domains.c and tree/vm.c */
void thread_locks_boot(void);
void thread_lock_assign(struct thread *);
void pcpu_zones_boot(void);
void vm_boot(void);

void diagnose(const struct m9e_trouble *, struct m9e_report *);
void vmstat(struct m9e_text *);

#endif
