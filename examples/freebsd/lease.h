/*
 * A module that lends out numbered addresses.  A lease that its holder does
 * not renew runs out.
 */
#ifndef LEASE_H
#define LEASE_H

#include <sys/types.h>

#define LEASE_SECONDS 30
#define LEASES_MAX    64

/* Grant or renew a lease without sleeping.  Returns 0, EBUSY or ENOBUFS. */
int lease_request(u_int address, const char *holder);

bool lease_is_held(u_int address);

#endif
