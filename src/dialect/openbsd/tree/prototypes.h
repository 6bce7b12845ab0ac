/* The headers that may declare what this dialect defines: see build/layer.c. */
#include "dialect/openbsd/openbsd.h"

#if __has_include(<sys/kernel.h>)
#include <sys/kernel.h>
#endif
#if __has_include(<sys/kthread.h>)
#include <sys/kthread.h>
#endif
#if __has_include(<sys/malloc.h>)
#include <sys/malloc.h>
#endif
#if __has_include(<sys/proc.h>)
#include <sys/proc.h>
#endif
#if __has_include(<sys/refcnt.h>)
#include <sys/refcnt.h>
#endif
#if __has_include(<sys/smr.h>)
#include <sys/smr.h>
#endif
#if __has_include(<sys/syslog.h>)
#include <sys/syslog.h>
#endif
#if __has_include(<sys/task.h>)
#include <sys/task.h>
#endif
#if __has_include(<sys/time.h>)
#include <sys/time.h>
#endif
#if __has_include(<sys/uio.h>)
#include <sys/uio.h>
#endif
#if HAS_MACHINE
#include <sys/sensors.h>

#include <dev/pci/pcivar.h>
#endif
