#ifndef M9_KERNEL_SYS_SYSTM_H
#define M9_KERNEL_SYS_SYSTM_H

#include <sys/rwlock.h>

#include <m9/systm.h>

#define KASSERT(e)           \
	(__predict_true(e) ? \
		(void)0 :    \
		panic(M9K_ASSERTION, "diagnostic ", #e, __FILE__, __LINE__))
#define KASSERTMSG(e, fmt, ...)                                              \
	(__predict_true(e) ? (void)0 :                                       \
			     panic(M9K_ASSERTION " " fmt, "diagnostic ", #e, \
				 __FILE__, __LINE__, ##__VA_ARGS__))

#ifdef DEBUG
#define KDASSERT(e)	 KASSERT(e)
#define KDASSERTMSG(...) KASSERTMSG(__VA_ARGS__)
#else
#define KDASSERT(e)	 ((void)0)
#define KDASSERTMSG(...) ((void)0)
#endif

#define M9K_ASSERTION "kernel %sassertion \"%s\" failed: file \"%s\", line %d"

#define INFSLP	UINT64_MAX
#define MAXTSLP (UINT64_MAX - 1)

#define curproc (curcpu()->ci_curproc)

struct cond;
struct mutex;

__BEGIN_DECLS

extern int ncpus __KERNEL(ncpus);
extern int ncpusfound __KERNEL(ncpusfound);

extern const char *panicstr __KERNEL(panicstr);
extern int db_active __KERNEL(db_active);
extern int nowake __KERNEL(nowake);
extern struct rwlock netlock __KERNEL(netlock);

int addlog(const char *, ...) __KERNEL(addlog);
void tablefull(const char *) __KERNEL(tablefull);

void *hashinit(int, int, int, u_long *) __KERNEL(hashinit);
void hashfree(void *, int, int) __KERNEL(hashfree);

void assertwaitok(void) __KERNEL(assertwaitok);
int tsleep(const volatile void *, int, const char *, int) __KERNEL(tsleep);
int tsleep_nsec(const volatile void *, int, const char *, uint64_t)
    __KERNEL(tsleep_nsec);
int msleep(const volatile void *, struct mutex *, int, const char *, int)
    __KERNEL(msleep);
int msleep_nsec(const volatile void *, struct mutex *, int, const char *,
    uint64_t) __KERNEL(msleep_nsec);
int rwsleep(const volatile void *, struct rwlock *, int, const char *, int)
    __KERNEL(rwsleep);
int rwsleep_nsec(const volatile void *, struct rwlock *, int, const char *,
    uint64_t) __KERNEL(rwsleep_nsec);
void sleep_setup(const volatile void *, int, const char *)
    __KERNEL(sleep_setup);
int sleep_finish(uint64_t, int) __KERNEL(sleep_finish);
void wakeup(const volatile void *) __KERNEL(wakeup);
void wakeup_n(const volatile void *, int) __KERNEL(wakeup_n);
void yield(void) __KERNEL(yield);

void cond_init(struct cond *) __KERNEL(cond_init);
void cond_wait(struct cond *, const char *) __KERNEL(cond_wait);
void cond_signal_handler(void *) __KERNEL(cond_signal_handler);

int tvtohz(const struct timeval *) __KERNEL(tvtohz);
int tstohz(const struct timespec *) __KERNEL(tstohz);

void _kernel_lock(void) __KERNEL(_kernel_lock);
void _kernel_unlock(void) __KERNEL(_kernel_unlock);
int _kernel_lock_held(void) __KERNEL(_kernel_lock_held);
int m9k_kernel_lock_free(void);

__END_DECLS

#define wakeup_one(channel) wakeup_n(channel, 1)
#define cond_signal(cond)   cond_signal_handler(cond)

#define KERNEL_LOCK()		 _kernel_lock()
#define KERNEL_UNLOCK()		 _kernel_unlock()
#define KERNEL_ASSERT_LOCKED()	 KASSERT(_kernel_lock_held())
#define KERNEL_ASSERT_UNLOCKED() KASSERT(m9k_kernel_lock_free())

#define NET_LOCK()	    rw_enter_write(&netlock)
#define NET_UNLOCK()	    rw_exit_write(&netlock)
#define NET_LOCK_SHARED()   rw_enter_read(&netlock)
#define NET_UNLOCK_SHARED() rw_exit_read(&netlock)

#define M9K_NET_ASSERT(holds, want) \
	((holds) ? (void)0 :        \
		   splassert_fail(want, rw_status(&netlock), __func__))
#define NET_ASSERT_LOCKED() M9K_NET_ASSERT(rw_lock_held(&netlock), RW_READ)
#define NET_ASSERT_LOCKED_EXCLUSIVE() \
	M9K_NET_ASSERT(rw_write_held(&netlock), RW_WRITE)
#define NET_ASSERT_UNLOCKED() M9K_NET_ASSERT(!rw_write_held(&netlock), 0)

#endif
