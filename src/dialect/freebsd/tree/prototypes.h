/* The headers that may declare what this dialect defines: see build/layer.c. */
#include "dialect/freebsd/freebsd.h"

#if __has_include(<sys/conf.h>)
#include <sys/conf.h>
#endif
#if __has_include(<sys/firmware.h>)
#include <sys/firmware.h>
#endif
#if __has_include(<sys/sysctl.h>)
#include <sys/sysctl.h>
#endif
#if __has_include(<sys/uio.h>)
#include <sys/uio.h>
#endif
#if __has_include(<bus_if.h>) && __has_include(<sys/rman.h>)
#include <sys/bus.h>
#include <sys/rman.h>

#include <machine/bus.h>
#endif

#if __has_include(<sys/condvar.h>)
#include <sys/condvar.h>
#endif
#if __has_include(<sys/counter.h>)
#include <sys/counter.h>
#endif
#if __has_include(<sys/eventhandler.h>)
#include <sys/eventhandler.h>
#endif
#if __has_include(<sys/kthread.h>)
#include <sys/kthread.h>
#endif
#if __has_include(<sys/module.h>)
#include <sys/module.h>
#endif
#if __has_include(<sys/pcpu.h>)
#include <sys/pcpu.h>
#endif
#if __has_include(<sys/proc.h>)
#include <sys/proc.h>
#endif
#if __has_include(<sys/epoch.h>)
#include <sys/epoch.h>
#endif
#if __has_include(<sys/priv.h>)
#include <sys/priv.h>
#endif
#if __has_include(<sys/rmlock.h>)
#include <sys/rmlock.h>
#endif
#if __has_include(<sys/rwlock.h>)
#include <sys/rwlock.h>
#endif
#if __has_include(<sys/sched.h>)
#include <sys/sched.h>
#endif
#if __has_include(<sys/sx.h>)
#include <sys/sx.h>
#endif
#if __has_include(<sys/syslog.h>)
#include <sys/syslog.h>
#endif
#if __has_include(<sys/taskqueue.h>)
#include <sys/taskqueue.h>
#endif
#if __has_include(<sys/time.h>)
#include <sys/time.h>
#endif
#if __has_include(<vm/uma.h>)
#include <vm/uma.h>
#endif
