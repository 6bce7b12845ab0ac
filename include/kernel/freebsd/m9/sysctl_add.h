/* sysctl_add_oid(9), for <sys/sysctl.h>: see <m9/cdev.h>. */
#ifndef M9_KERNEL_M9_SYSCTL_ADD_H
#define M9_KERNEL_M9_SYSCTL_ADD_H

#include <sys/types.h>
#include <sys/queue.h>
#include <sys/sysctl.h>

#define OID_AUTO (-1)

#define CTLTYPE	       0xf
#define CTLTYPE_NODE   1
#define CTLTYPE_INT    2
#define CTLTYPE_STRING 3
#define CTLTYPE_S64    4
#define CTLTYPE_OPAQUE 5
#define CTLTYPE_UINT   6
#define CTLTYPE_LONG   7
#define CTLTYPE_ULONG  8
#define CTLTYPE_U64    9
#define CTLTYPE_U32    0xf

#define CTLFLAG_NEEDGIANT 0x00000800

#define SYSCTL_HANDLER_ARGS                                 \
	struct sysctl_oid *oidp, void *arg1, intmax_t arg2, \
	    struct sysctl_req *req

#define REQ_WIRED 2

/* A test that calls a handler fills this in with its own memory. */
struct sysctl_req {
	struct thread *td;
	void *oldptr;
	size_t oldlen, oldidx;
	const void *newptr;
	size_t newlen, newidx;
	int lock; /* REQ_WIRED, after sysctl_wire_old_buffer() */
};

struct sysctl_oid {
	struct sysctl_oid_list *oid_parent;
	int oid_number;
	u_int oid_kind;
	void *oid_arg1;
	intmax_t oid_arg2;
	const char *oid_name;
	int (*oid_handler)(SYSCTL_HANDLER_ARGS);
	const char *oid_fmt;
};

struct sysctl_ctx_entry {
	struct sysctl_oid *entry;
	TAILQ_ENTRY(sysctl_ctx_entry) link;
};

TAILQ_HEAD(sysctl_ctx_list, sysctl_ctx_entry);

__BEGIN_DECLS
struct sysctl_oid *sysctl_add_oid(struct sysctl_ctx_list *,
    struct sysctl_oid_list *parent, int number, const char *name, int kind,
    void *, intmax_t, int (*)(SYSCTL_HANDLER_ARGS), const char *fmt,
    const char *description) __KERNEL(sysctl_add_oid);
int sysctl_remove_oid(struct sysctl_oid *, int del, int recurse)
    __KERNEL(sysctl_remove_oid);
int sysctl_ctx_init(struct sysctl_ctx_list *) __KERNEL(sysctl_ctx_init);
int sysctl_ctx_free(struct sysctl_ctx_list *) __KERNEL(sysctl_ctx_free);

int sysctl_handle_int(SYSCTL_HANDLER_ARGS) __KERNEL(sysctl_handle_int);
int sysctl_handle_64(SYSCTL_HANDLER_ARGS) __KERNEL(sysctl_handle_64);
int sysctl_handle_long(SYSCTL_HANDLER_ARGS) __KERNEL(sysctl_handle_64);
int sysctl_handle_string(SYSCTL_HANDLER_ARGS) __KERNEL(sysctl_handle_string);
int sysctl_wire_old_buffer(struct sysctl_req *, size_t)
    __KERNEL(sysctl_wire_old_buffer);
int _sysctl_in(struct sysctl_req *, void *, size_t) __KERNEL(_sysctl_in);
int _sysctl_out(struct sysctl_req *, const void *, size_t)
    __KERNEL(_sysctl_out);
__END_DECLS

#define SYSCTL_IN  _sysctl_in
#define SYSCTL_OUT _sysctl_out

/* A list of children is only a name for its parent. */
#define SYSCTL_CHILDREN(oid)	     ((struct sysctl_oid_list *)(oid)->oid_arg1)
#define SYSCTL_STATIC_CHILDREN(name) __DECONST(struct sysctl_oid_list *, #name)

#define SYSCTL_ADD_OID(ctx, parent, number, name, kind, ...) \
	sysctl_add_oid(ctx, parent, number, name, (int)(kind), __VA_ARGS__)
#define SYSCTL_ADD_PROC SYSCTL_ADD_OID
#define SYSCTL_ADD_NODE(ctx, parent, number, name, access, handler, text)  \
	SYSCTL_ADD_OID(ctx, parent, number, name, CTLTYPE_NODE | (access), \
	    NULL, 0, handler, "N", text)

#define M9K_SYSCTL_ADD(type, handler, fmt, ctx, parent, number, name, access, \
    pointer, value, text)                                                     \
	SYSCTL_ADD_OID(ctx, parent, number, name, CTLTYPE_##type | (access),  \
	    pointer, value, sysctl_handle_##handler, fmt, text)
#define M9K_SYSCTL_ADD_64(                                               \
    type, fmt, ctx, parent, number, name, access, pointer, text)         \
	M9K_SYSCTL_ADD(type, 64, fmt, ctx, parent, number, name, access, \
	    pointer, 0, text)

#define SYSCTL_ADD_INT(...)    M9K_SYSCTL_ADD(INT, int, "I", __VA_ARGS__)
#define SYSCTL_ADD_UINT(...)   M9K_SYSCTL_ADD(UINT, int, "IU", __VA_ARGS__)
#define SYSCTL_ADD_U32(...)    M9K_SYSCTL_ADD(U32, int, "IU", __VA_ARGS__)
#define SYSCTL_ADD_U64(...)    M9K_SYSCTL_ADD(U64, 64, "QU", __VA_ARGS__)
#define SYSCTL_ADD_STRING(...) M9K_SYSCTL_ADD(STRING, string, "A", __VA_ARGS__)
#define SYSCTL_ADD_LONG(...)   M9K_SYSCTL_ADD_64(LONG, "L", __VA_ARGS__)
#define SYSCTL_ADD_ULONG(...)  M9K_SYSCTL_ADD_64(ULONG, "LU", __VA_ARGS__)
#define SYSCTL_ADD_QUAD(...)   M9K_SYSCTL_ADD_64(S64, "Q", __VA_ARGS__)
#define SYSCTL_ADD_UQUAD(...)  M9K_SYSCTL_ADD_64(U64, "QU", __VA_ARGS__)

#endif
