/*
 * The headers in this folder are all that a dialect sees of the engine.  They
 * include nothing from libc, so that a dialect compiles against the bundled
 * headers and against a kernel tree alike.
 */
#ifndef ENGINE_BASE_H
#define ENGINE_BASE_H

#ifdef M9_KERNEL_TREE
#include <sys/param.h>
#else
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#endif

#include <malloc9.h>

/* A return address in the code under test, or a stack that starts with one. */
typedef const void *m9e_site;

/* Any function, to be named and not called. */
typedef void m9e_function(void);

#define M9E_CALLER ((m9e_site)__builtin_return_address(0))

#define M9E_PRINTF(fmt, args) __attribute__((__format__(__printf__, fmt, args)))
#define M9E_NORETURN	      __attribute__((__noreturn__))
#define M9E_COLD	      __attribute__((__cold__, __noinline__))
#define M9E_HOT		      __attribute__((__visibility__("hidden"))) /* no GOT */
#define M9E_TLS		      __thread __attribute__((__tls_model__("initial-exec")))

#define M9E_UNLIKELY(x) __builtin_expect(!!(x), 0)
#define M9E_COUNT(a)	(sizeof(a) / sizeof((a)[0]))

/* The simulated machine's page, whatever the host's is. */
#define M9E_PAGE_SIZE ((size_t)4096)

#endif
