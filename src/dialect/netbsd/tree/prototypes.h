/* The headers that may declare what this dialect defines: see build/layer.c. */
#include "dialect/netbsd/netbsd.h"

#if __has_include(<sys/atomic.h>)
#include <sys/atomic.h>
#endif
#if __has_include(<sys/callout.h>)
#include <sys/callout.h>
#endif
#if __has_include(<sys/condvar.h>)
#include <sys/condvar.h>
#endif
#if __has_include(<sys/cprng.h>)
#include <sys/cprng.h>
#endif
#if __has_include(<sys/cpu.h>)
#include <sys/cpu.h>
#endif
#if __has_include(<sys/intr.h>)
#include <sys/intr.h>
#endif
#if __has_include(<sys/kernel.h>)
#include <sys/kernel.h>
#endif
#if __has_include(<sys/kmem.h>)
#include <sys/kmem.h>
#endif
#if __has_include(<sys/kthread.h>)
#include <sys/kthread.h>
#endif
#if __has_include(<sys/lwp.h>)
#include <sys/lwp.h>
#endif
#if __has_include(<sys/malloc.h>)
#include <sys/malloc.h>
#endif
#if __has_include(<sys/module.h>)
#include <sys/module.h>
#endif
#if __has_include(<sys/mutex.h>)
#include <sys/mutex.h>
#endif
#if __has_include(<sys/once.h>)
#include <sys/once.h>
#endif
#if __has_include(<sys/percpu.h>)
#include <sys/percpu.h>
#endif
#if __has_include(<sys/pool.h>)
#include <sys/pool.h>
#endif
#if __has_include(<sys/proc.h>)
#include <sys/proc.h>
#endif
#if __has_include(<sys/pserialize.h>)
#include <sys/pserialize.h>
#endif
#if __has_include(<sys/rwlock.h>)
#include <sys/rwlock.h>
#endif
#if __has_include(<sys/syslog.h>)
#include <sys/syslog.h>
#endif
#if __has_include(<sys/time.h>)
#include <sys/time.h>
#endif
#if __has_include(<sys/workqueue.h>)
#include <sys/workqueue.h>
#endif
#if __has_include(<sys/xcall.h>)
#include <sys/xcall.h>
#endif

#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE
#include <sys/select.h>
#include <sys/sysctl.h>

#include <dev/firmload.h>
#include <dev/sysmon/sysmonvar.h>
#endif
#if HAS_NETWORK
#include <sys/filedesc.h>
#endif
