/* What a driver's own sysctl handlers call. */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
#ifndef M9_KERNEL_TREE
int
_sysctl_out(struct sysctl_req *req, const void *from, size_t size)
{
	const size_t at = req->oldidx;
	const size_t room = at < req->oldlen ? req->oldlen - at : 0;

	req->oldidx += size;
	if (req->oldptr == NULL)
		return 0;
	m9e_copying_out(from, MIN(size, room), "SYSCTL_OUT", M9E_CALLER);
	memcpy((char *)req->oldptr + at, from, MIN(size, room));
	return size > room ? ENOMEM : 0;
}

int
_sysctl_in(struct sysctl_req *req, void *to, size_t size)
{
	if (req->newptr == NULL)
		return 0;
	if (size > req->newlen - req->newidx)
		return EINVAL;
	memcpy(to, (const char *)req->newptr + req->newidx, size);
	req->newidx += size;
	return 0;
}
#endif

/* With no variable, the value is a constant. */
static int
handle_number(
    struct sysctl_req *req, void *variable, const void *constant, size_t size)
{
	const int error =
	    SYSCTL_OUT(req, variable != NULL ? variable : constant, size);

	if (error != 0 || req->newptr == NULL)
		return error;
	return variable != NULL ? SYSCTL_IN(req, variable, size) : EPERM;
}

int
KERNEL(sysctl_handle_int)(struct sysctl_oid *oid __unused, void *variable,
    intmax_t constant, struct sysctl_req *req)
{
	return handle_number(
	    req, variable, &(int){ (int)constant }, sizeof(int));
}

int
KERNEL(sysctl_handle_64)(struct sysctl_oid *oid __unused, void *variable,
    intmax_t constant, struct sysctl_req *req)
{
	return handle_number(req, variable, &constant, sizeof(int64_t));
}

int
KERNEL(sysctl_handle_string)(struct sysctl_oid *oid __unused, void *string,
    intmax_t room, struct sysctl_req *req)
{
	const size_t length = req->newlen - req->newidx;
	const int error = SYSCTL_OUT(req, string, __builtin_strlen(string) + 1);

	if (error != 0 || req->newptr == NULL)
		return error;
	if (length >= (size_t)room)
		return EINVAL;
	((char *)string)[length] = '\0';
	return SYSCTL_IN(req, string, length);
}

#ifdef M9_KERNEL_TREE
int KERNEL(sysctl_handle_long)(SYSCTL_HANDLER_ARGS)
    __attribute__((alias("m9k_sysctl_handle_64")));
int KERNEL(sysctl_handle_32)(SYSCTL_HANDLER_ARGS)
    __attribute__((alias("m9k_sysctl_handle_int")));
#endif
#endif
