/* The names that the file systems use for rwlock(9)'s flags. */
#ifndef M9_KERNEL_SYS_LOCK_H
#define M9_KERNEL_SYS_LOCK_H

#include <sys/rwlock.h>

#define LK_SHARED      RW_READ
#define LK_EXCLUSIVE   RW_WRITE
#define LK_EXCLOTHER   RW_WRITE_OTHER
#define LK_NOWAIT      RW_NOSLEEP
#define LK_RECURSEFAIL RW_RECURSEFAIL
#define LK_DRAIN       0x1000UL
#define LK_RETRY       0x2000UL

#define LK_TYPE_MASK (LK_SHARED | LK_EXCLUSIVE)
#define LK_RWFLAGS   (LK_TYPE_MASK | LK_EXCLOTHER | LK_NOWAIT | LK_RECURSEFAIL)

#endif
