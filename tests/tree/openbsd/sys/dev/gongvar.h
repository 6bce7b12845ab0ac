#ifndef _DEV_GONGVAR_H_
#define _DEV_GONGVAR_H_

#include <sys/mutex.h>
#include <sys/task.h>
#include <sys/timeout.h>

struct gong {
	struct mutex mtx;
	struct timeout echo;
	struct task ring;
	struct proc *ringer;
	int *clappers;
	int volume;
};

struct gong *gong_create(void);
void gong_strike(struct gong *);
void gong_destroy(struct gong *);

#endif
