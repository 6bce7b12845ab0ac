/* A condition variable is two words long. */
#ifndef TREE10_SYS_CONDVAR_H
#define TREE10_SYS_CONDVAR_H

#include <sys/mutex.h>
#include <sys/time.h>

typedef struct {
	void *cv_opaque[2];
} kcondvar_t;

void cv_init(kcondvar_t *, const char *);
void cv_destroy(kcondvar_t *);
void cv_wait(kcondvar_t *, kmutex_t *);
int cv_timedwaitbt(
    kcondvar_t *, kmutex_t *, struct bintime *, const struct bintime *);
int cv_timedwaitbt_sig(
    kcondvar_t *, kmutex_t *, struct bintime *, const struct bintime *);
void cv_signal(kcondvar_t *);
bool cv_is_valid(kcondvar_t *);

#endif
