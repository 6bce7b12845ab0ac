/*
 * What every file of a dialect starts from.  A dialect is kernel code: it sees
 * the kernel's headers and the engine's interface, and nothing of the host.
 */
#ifndef DIALECT_COMMON_LAYER_H
#define DIALECT_COMMON_LAYER_H

#include <sys/param.h>
#include <sys/systm.h>

#include "engine/race.h"
#include "engine/dialect.h"
#include "engine/thread.h"

/*
 * The name to define a kernel symbol by.  Against the bundled headers that is
 * its own, so the compiler checks the prototype.  Against a tree it is the
 * name that the symbol will be linked by, since prototypes drift a little from
 * one release to the next and must not stop the build.
 */
#ifdef M9_KERNEL_TREE
#define KERNEL(name) m9k_##name
#else
#define KERNEL(name) name
#endif

/* Ticks on the virtual clock; none for a negative count. */
uint64_t ticks_to_nanoseconds(int64_t);
int64_t nanoseconds_to_ticks(uint64_t);

void set_cold(bool);

/* The copy that uiomove(9) makes, once it is allowed. */
void uio_copy(
    void *buffer, void *other, size_t, bool out, bool is_user, m9e_site);

/* As m9e_copy_user(), but a kernel address is refused too. */
bool may_copy_user(
    const char *op, const void *user, size_t, bool write, m9e_site);

/* The type that has this key, attached now if there is none. */
struct m9e_type *type_on_demand(const struct m9e_type_spec *);

/* Wait for what is on a queue now, or until every other thread is blocked. */
void await_queue(const void *queue, m9e_site);
void await_turn(m9e_site);
void yield_cpu(m9e_site);

/* NetBSD's and OpenBSD's. */
#define LARGEST_REQUEST (65535 * M9E_PAGE_SIZE)

/*
 * Panic in the kernel's words.  The first format is given nmemb and size, and
 * the second the type's number and size.
 */
M9E_COLD void refuse_overflow(size_t nmemb, size_t, const char *fmt, m9e_site);
M9E_COLD void refuse_excess(
    const struct m9e_type *, size_t, const char *fmt, m9e_site);

void diagnose_bsd44(const struct m9e_trouble *, struct m9e_report *);

#endif
