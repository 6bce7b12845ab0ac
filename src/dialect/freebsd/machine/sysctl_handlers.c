/* What a driver's own sysctl handlers call. */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
#ifdef M9_KERNEL_TREE
#define request_out(req, from, size, site) SYSCTL_OUT(req, from, size)
#define request_in(req, to, size, site)	   SYSCTL_IN(req, to, size)
#else
/* A request stands for a process's, whose memory may be paged out. */
int
request_out(
    struct sysctl_req *req, const void *from, size_t size, m9e_site site)
{
	const size_t at = req->oldidx;
	const size_t room = at < req->oldlen ? req->oldlen - at : 0;

	if (req->oldptr != NULL && req->lock != REQ_WIRED)
		m9e_may_sleep(
		    "SYSCTL_OUT to a buffer that is not wired", NULL, site);
	req->oldidx += size;
	if (req->oldptr == NULL)
		return 0;
	m9e_copying_out(from, MIN(size, room), "SYSCTL_OUT", site);
	memcpy((char *)req->oldptr + at, from, MIN(size, room));
	return size > room ? ENOMEM : 0;
}

static int
request_in(struct sysctl_req *req, void *to, size_t size, m9e_site site)
{
	if (req->newptr == NULL)
		return 0;
	if (size > req->newlen - req->newidx)
		return EINVAL;
	m9e_may_sleep("SYSCTL_IN", NULL, site);
	memcpy(to, (const char *)req->newptr + req->newidx, size);
	req->newidx += size;
	return 0;
}

int
_sysctl_out(struct sysctl_req *req, const void *from, size_t size)
{
	return request_out(req, from, size, M9E_CALLER);
}

int
_sysctl_in(struct sysctl_req *req, void *to, size_t size)
{
	return request_in(req, to, size, M9E_CALLER);
}

int
sysctl_wire_old_buffer(struct sysctl_req *req, size_t size __unused)
{
	if (req->oldptr != NULL && req->lock != REQ_WIRED) {
		m9e_may_sleep("sysctl_wire_old_buffer", NULL, M9E_CALLER);
		req->lock = REQ_WIRED;
	}
	return 0;
}
#endif

/* With no variable, the value is a constant. */
static int
handle_number(struct sysctl_req *req, void *variable, const void *constant,
    size_t size, m9e_site site __unused)
{
	const int error = request_out(
	    req, variable != NULL ? variable : constant, size, site);

	if (error != 0 || req->newptr == NULL)
		return error;
	return variable != NULL ? request_in(req, variable, size, site) : EPERM;
}

int
KERNEL(sysctl_handle_int)(struct sysctl_oid *oid __unused, void *variable,
    intmax_t constant, struct sysctl_req *req)
{
	return handle_number(
	    req, variable, &(int){ (int)constant }, sizeof(int), M9E_CALLER);
}

int
KERNEL(sysctl_handle_64)(struct sysctl_oid *oid __unused, void *variable,
    intmax_t constant, struct sysctl_req *req)
{
	return handle_number(
	    req, variable, &constant, sizeof(int64_t), M9E_CALLER);
}

int
KERNEL(sysctl_handle_string)(
    struct sysctl_oid *oid, void *string, intmax_t room, struct sysctl_req *req)
{
	const size_t length = req->newlen - req->newidx;
	int error;

	/* It allocates a copy first; 13 only if the string can change. */
	if (LEGACY ||
	    (oid != NULL && (oid->oid_kind & CTLFLAG_WR) != 0 && room != 0))
		m9e_may_sleep("sysctl_handle_string", NULL, M9E_CALLER);
	error =
	    request_out(req, string, __builtin_strlen(string) + 1, M9E_CALLER);
	if (error != 0 || req->newptr == NULL)
		return error;
	if (length >= (size_t)room)
		return EINVAL;
	((char *)string)[length] = '\0';
	return request_in(req, string, length, M9E_CALLER);
}

#ifdef M9_KERNEL_TREE
int KERNEL(sysctl_handle_long)(SYSCTL_HANDLER_ARGS)
    __attribute__((alias("m9k_sysctl_handle_64")));
int KERNEL(sysctl_handle_32)(SYSCTL_HANDLER_ARGS)
    __attribute__((alias("m9k_sysctl_handle_int")));
#endif
#endif
