#ifndef _SYS_JAIL_H_
#define _SYS_JAIL_H_

struct prison {
	struct mtx pr_mtx;
	int pr_ref;
	int pr_securelevel;
};

extern struct prison prison0;

#endif
