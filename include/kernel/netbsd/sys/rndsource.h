/* rnd(9).  The samples are thrown away. */
#ifndef M9_KERNEL_SYS_RNDSOURCE_H
#define M9_KERNEL_SYS_RNDSOURCE_H

#include <sys/types.h>

#define RND_TYPE_UNKNOWN 0
#define RND_TYPE_DISK	 1
#define RND_TYPE_NET	 2
#define RND_TYPE_TAPE	 3
#define RND_TYPE_TTY	 4
#define RND_TYPE_RNG	 5

#define RND_FLAG_HASCB		0x0800
#define RND_FLAG_COLLECT_TIME	0x1000
#define RND_FLAG_COLLECT_VALUE	0x2000
#define RND_FLAG_ESTIMATE_TIME	0x4000
#define RND_FLAG_ESTIMATE_VALUE 0x8000
#define RND_FLAG_DEFAULT	0x7000

typedef struct krndsource {
	void (*get)(size_t, void *);
	void *getarg;
} krndsource_t;

#define rndsource_setcb(rs, fn, arg) ((rs)->get = (fn), (rs)->getarg = (arg))
#define rnd_add_uint32		     _rnd_add_uint32

__BEGIN_DECLS
void rnd_attach_source(krndsource_t *, const char *, uint32_t type,
    uint32_t flags) __KERNEL(rnd_attach_source);
void rnd_detach_source(krndsource_t *) __KERNEL(rnd_detach_source);
void _rnd_add_uint32(krndsource_t *, uint32_t) __KERNEL(_rnd_add_uint32);
void rnd_add_data(krndsource_t *, const void *, uint32_t, uint32_t)
    __KERNEL(rnd_add_data);
void rnd_add_data_sync(krndsource_t *, const void *, uint32_t, uint32_t)
    __KERNEL(rnd_add_data_sync);
__END_DECLS

#endif
