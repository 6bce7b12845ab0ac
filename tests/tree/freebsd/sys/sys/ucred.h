#ifndef _SYS_UCRED_H_
#define _SYS_UCRED_H_

struct ucred {
	u_int cr_ref;
	uid_t cr_uid;
	struct prison *cr_prison;
};

#endif
