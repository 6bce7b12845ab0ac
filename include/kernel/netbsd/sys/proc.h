/* Processes, and sleeping without a condition variable. */
#ifndef M9_KERNEL_SYS_PROC_H
#define M9_KERNEL_SYS_PROC_H

#include <sys/param.h>
#include <sys/callout.h>
#include <sys/condvar.h>
#include <sys/lwp.h>
#include <sys/mutex.h>
#include <sys/queue.h>
#include <sys/rwlock.h>

typedef const volatile void *wchan_t;

typedef struct proc {
	pid_t p_pid;
	char p_comm[MAXCOMLEN + 1];
} proc_t;

__BEGIN_DECLS

extern struct proc proc0 __KERNEL(proc0);

int tsleep(wchan_t, pri_t, const char *wmesg, int timo) __KERNEL(tsleep);
int mtsleep(wchan_t, pri_t, const char *wmesg, int timo, kmutex_t *)
    __KERNEL(mtsleep);
int kpause(const char *wmesg, bool intr, int timo, kmutex_t *) __KERNEL(kpause);
void wakeup(wchan_t) __KERNEL(wakeup);
void yield(void) __KERNEL(yield);

__END_DECLS

#endif
