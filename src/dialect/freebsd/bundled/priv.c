/* priv(9).  The bundled threads have no credentials, and are all root. */
#include "dialect/freebsd/freebsd.h"

#include <sys/priv.h>

int
priv_check(struct thread *td __unused, int privilege __unused)
{
	return 0;
}
