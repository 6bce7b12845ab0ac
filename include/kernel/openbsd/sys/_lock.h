/* What WITNESS keeps in every lock. */
#ifndef M9_KERNEL_SYS__LOCK_H
#define M9_KERNEL_SYS__LOCK_H

#include <sys/types.h>

#define LO_INITIALIZED 0x00010000
#define LO_WITNESS     0x00020000
#define LO_RECURSABLE  0x00080000
#define LO_DUPOK       0x00400000
#define LO_IS_VNODE    0x00800000

/* Locks that are initialised on one line share a type, and so an order. */
struct lock_type {
	const char *lt_name;
};

struct witness;

struct lock_object {
	const struct lock_type *lo_type;
	const char *lo_name;
	struct witness *lo_witness;
	unsigned int lo_flags;
};

#define M9K_WITH_LOCK_TYPE(text, call)                                  \
	do {                                                            \
		static const struct lock_type m9k_lock_type = { text }; \
		call;                                                   \
	} while (0)

#endif
