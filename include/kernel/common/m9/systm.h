/* What every dialect's <sys/systm.h> has. */
#ifndef M9_KERNEL_SYSTM_H
#define M9_KERNEL_SYSTM_H

#include <sys/param.h>
#include <sys/queue.h>
#include <sys/stdarg.h>

#include <m9/libkern.h>
#include <m9/random.h>
#include <m9/rename.h>

/* As in m9/rename.h.  A fortified <stdio.h> may have made these macros. */
#undef printf
#undef vprintf
#undef sprintf
#undef snprintf
#undef vsnprintf

#define log	  m9k_log
#define vprintf	  m9k_vprintf
#define sprintf	  m9k_sprintf
#define snprintf  m9k_snprintf
#define vsnprintf m9k_vsnprintf

/* This spelling is still a valid name for a format attribute. */
#define printf __printf__

#define CTASSERT(e) __CTASSERT(e)

__BEGIN_DECLS

extern int cold __KERNEL(cold);

/* No format attributes: the host's compiler does not know %b or %D. */
__dead void panic(const char *, ...) __KERNEL(panic);
__dead void vpanic(const char *, va_list) __KERNEL(vpanic);
int printf(const char *, ...) __KERNEL(printf);
int uprintf(const char *, ...) __KERNEL(uprintf);
int vprintf(const char *, va_list);
int sprintf(char *, const char *, ...);
int snprintf(char *, size_t, const char *, ...);
int vsnprintf(char *, size_t, const char *, va_list);
void log(int, const char *, ...);

int copyin(const void *, void *, size_t) __KERNEL(copyin);
int copyout(const void *, void *, size_t) __KERNEL(copyout);
int copyinstr(const void *, void *, size_t, size_t *) __KERNEL(copyinstr);
int copyoutstr(const void *, void *, size_t, size_t *) __KERNEL(copyoutstr);
int copystr(const void *, void *, size_t, size_t *) __KERNEL(copystr);

/* These move the virtual clock. */
void delay(unsigned microseconds) __KERNEL(delay);
void DELAY(int microseconds) __KERNEL(DELAY);

__END_DECLS

#endif
