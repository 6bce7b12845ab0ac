/*
 * What dialects and the machine tell the scheduler of a sweep of races, which
 * runs one thread at a time.  Outside such a sweep none of this has any effect.
 */
#ifndef ENGINE_RACE_H
#define ENGINE_RACE_H

#include "engine/thread.h"

/* Is the calling thread being scheduled that way? */
bool m9e_racing(void);

enum m9e_point {
	M9E_AT_ACCESS, /* a load or a store */
	M9E_AT_CALL,   /* spl, wakeup, a timer's or a task's functions */
	M9E_AT_LOCK,   /* a lock or an atomic operation */
	M9E_AT_SLEEP   /* what may sleep, and so lose the kernel lock */
};

/*
 * Another thread or a handler may run here, before the caller goes on with the
 * object.  None does between m9e_enter() and m9e_leave(), or if site is NULL.
 */
void m9e_switch_point(enum m9e_point, const volatile void *object, m9e_site);

/*
 * A timer's or a task's function is about to be called, and its object will not
 * be read again.  This is a switch point, and names the handler in reports.
 */
void m9e_handler_begins(void (*function)(void));

/* Only name it, or a kernel thread: for one that has a lock to take first. */
void m9e_handler_is(void (*function)(void));

#define M9E_HANDLER(f) ((void (*)(void))(f))

/*
 * NetBSD's and OpenBSD's kernel lock, which a sleep gives up, and which an
 * interrupt shares with the thread that it interrupts.
 */
enum m9e_kernel_lock {
	M9E_KERNEL_UNLOCKED,
	M9E_KERNEL_PRESUMED, /* the test called in, and has not said */
	M9E_KERNEL_LOCKED
};

/*
 * Say how the calling thread holds it from now on, and return how it did.  This
 * waits for the lock if need be, and is a switch point unless site is NULL.
 */
enum m9e_kernel_lock m9e_kernel_lock(enum m9e_kernel_lock, m9e_site);

/* The caller asserts that it holds it, which settles a mere presumption. */
void m9e_kernel_lock_asserted(void);

/*
 * An interrupt that may come at any point where the kernel would take it.  Run
 * is called on a thread of its own, and never twice at once.
 */
struct m9e_interrupt {
	enum m9_intr kind;
	int ipl;	  /* the lowest spl that blocks it */
	bool kernel_lock; /* it is not MPSAFE; FreeBSD's run takes Giant itself
			   */
	unsigned times;	  /* that it may come in one run */
	void (*run)(void *cookie);
	void (*function)(void); /* the driver's, to name it by */
};

/* An offer lasts until it is withdrawn, or until the next reset. */
void m9e_interrupt_offer(void *cookie, const struct m9e_interrupt *);

/*
 * These two first wait for a run on another thread to end, and ignore a cookie
 * that is not on offer.  Masks nest.  With no site, nothing is waited for.
 */
void m9e_interrupt_withdraw(const void *cookie, m9e_site);
void m9e_interrupt_mask(const void *cookie, m9e_site);
void m9e_interrupt_unmask(const void *cookie);

#endif
