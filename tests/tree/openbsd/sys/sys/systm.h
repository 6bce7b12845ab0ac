#ifndef _SYS_SYSTM_H_
#define _SYS_SYSTM_H_

#define INFSLP	(~0UL)
#define curproc curcpu()->ci_curproc

#define KASSERT(e) \
	((e) ? (void)0 : __assert("diagnostic ", __FILE__, __LINE__, #e))
#define KERNEL_ASSERT_LOCKED()	 KASSERT(_kernel_lock_held())
#define KERNEL_ASSERT_UNLOCKED() KASSERT(!_kernel_lock_held())

extern int cold;

__dead void __assert(const char *, const char *, int, const char *);
int _kernel_lock_held(void);
int printf(const char *, ...);
int strcmp(const char *, const char *);
int strncmp(const char *, const char *, size_t);
size_t strlen(const char *);
size_t strlcpy(char *, const char *, size_t);

struct cond;
struct rwlock;
struct sleep_state;

int tsleep(const volatile void *, int, const char *, int);
int tsleep_nsec(const volatile void *, int, const char *, uint64_t);
int rwsleep(const volatile void *, struct rwlock *, int, const char *, int);
void wakeup(const volatile void *);

#if TREE_DATE < 20230629
void sleep_setup(
    struct sleep_state *, const volatile void *, int, const char *, int);
int sleep_finish(struct sleep_state *, int);
#elif TREE_DATE < 20230718
void sleep_setup(
    struct sleep_state *, const volatile void *, int, const char *);
int sleep_finish(struct sleep_state *, int, int, int);
#elif TREE_DATE < 20250603
void sleep_setup(const volatile void *, int, const char *);
int sleep_finish(int, int);
#else
void sleep_setup(const volatile void *, int, const char *);
int sleep_finish(uint64_t, int);
#endif

void cond_init(struct cond *);
void cond_wait(struct cond *, const char *);
#if TREE_DATE < 20250728
void cond_signal(struct cond *);
#else
void cond_signal_handler(void *);
#define cond_signal(c) cond_signal_handler(c)
#endif

#endif
