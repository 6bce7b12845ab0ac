#ifndef _SYS_RMLOCK_H_
#define _SYS_RMLOCK_H_

#include <borrowed/rmlock.h>

#if __FreeBSD_version < 1000000
struct rm_args_flags {
	struct rmlock *ra_rm;
	const char *ra_desc;
	int ra_opts;
};
#endif

#endif
