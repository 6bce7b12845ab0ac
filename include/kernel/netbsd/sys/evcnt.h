/* evcnt(9). */
#ifndef M9_KERNEL_SYS_EVCNT_H
#define M9_KERNEL_SYS_EVCNT_H

#include <sys/types.h>

#define EVCNT_TYPE_MISC 0
#define EVCNT_TYPE_INTR 1
#define EVCNT_TYPE_TRAP 2

struct evcnt {
	uint64_t ev_count;
	unsigned char ev_type;
	const struct evcnt *ev_parent;
	const char *ev_group;
	const char *ev_name;
};

#define EVCNT_INITIALIZER(type, parent, group, name) \
	{                                            \
		0, type, parent, group, name         \
	}
#define EVCNT_ATTACH_STATIC(ev) struct m9k_ident

__BEGIN_DECLS
void evcnt_attach_static(struct evcnt *) __KERNEL(evcnt_attach_static);
void evcnt_attach_dynamic(struct evcnt *, int, const struct evcnt *,
    const char *group, const char *name) __KERNEL(evcnt_attach_dynamic);
void evcnt_attach_dynamic_nozero(struct evcnt *, int, const struct evcnt *,
    const char *group, const char *name) __KERNEL(evcnt_attach_dynamic_nozero);
void evcnt_detach(struct evcnt *) __KERNEL(evcnt_detach);
__END_DECLS

#endif
