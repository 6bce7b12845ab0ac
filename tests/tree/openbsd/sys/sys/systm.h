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
size_t strlcpy(char *, const char *, size_t);

#endif
