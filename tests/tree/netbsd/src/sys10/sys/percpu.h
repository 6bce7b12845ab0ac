/* percpu(9), and what goes with it. */
#ifndef TREE10_SYS_PERCPU_H
#define TREE10_SYS_PERCPU_H

#include <sys/types.h>

typedef struct percpu percpu_t;
typedef void (*percpu_callback_t)(void *, void *, struct cpu_info *);

percpu_t *percpu_alloc(size_t);
void percpu_free(percpu_t *, size_t);
void *percpu_getref(percpu_t *);
void percpu_putref(percpu_t *);
void percpu_foreach(percpu_t *, percpu_callback_t, void *);

uint64_t xc_unicast(
    u_int, void (*)(void *, void *), void *, void *, struct cpu_info *);

int pserialize_read_enter(void);
void pserialize_read_exit(int);
bool pserialize_in_read_section(void);

#endif
