/* The status is narrow, and RUN_ONCE shares its function with INIT_ONCE. */
#ifndef TREE10_SYS_ONCE_H
#define TREE10_SYS_ONCE_H

#include <sys/types.h>

typedef struct {
	int o_error;
	uint16_t o_refcnt, o_status;
} once_t;

int _init_once(once_t *, int (*)(void));
void _fini_once(once_t *, void (*)(void));

#define ONCE_DECL(name) once_t name = { 0 }
#define INIT_ONCE	_init_once
#define FINI_ONCE	_fini_once
#define RUN_ONCE(once, fn) \
	((once)->o_status != 2 ? INIT_ONCE(once, fn) : (once)->o_error)

#endif
