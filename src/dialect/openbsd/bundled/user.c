/* Credentials.  A tree has its own, in kern_prot.c. */
#include "dialect/openbsd/openbsd.h"

#include <sys/proc.h>

/* Every thread is root's.  The kernel looks into p to learn that. */
int
KERNEL(suser)(struct proc *p)
{
	if (p == NULL)
		m9e_rule_broken(M9_FAULT, M9E_CALLER,
		    "suser was given NULL, and the kernel would follow it");
	return 0;
}
