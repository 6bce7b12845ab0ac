/* uiomove(9). */
#include "dialect/openbsd/openbsd.h"

#include <sys/proc.h>
#include <sys/uio.h>

static void
check(const struct uio *uio, m9e_site site)
{
	if (uio->uio_rw != UIO_READ && uio->uio_rw != UIO_WRITE)
		m9e_rule_panics(M9_PANIC, site,
		    "a uio's uio_rw is neither UIO_READ nor UIO_WRITE",
		    "uiomove: mode");
	if (uio->uio_segflg == UIO_USERSPACE && uio->uio_procp != curproc)
		m9e_rule_panics(M9_PANIC, site,
		    "a uio in user space must have curproc for its uio_procp",
		    "uiomove: proc");
}

/* The kernel looks at uio_iovcnt only to pass an iovec that is empty. */
static bool
skip_empty(struct uio *uio, m9e_site site)
{
	for (; uio->uio_iov->iov_len == 0; uio->uio_iov++, uio->uio_iovcnt--)
		if (uio->uio_iovcnt <= 1) {
			assertion_fails(M9_PANIC, site,
			    "a uio's uio_resid is more than its iovecs hold",
			    "uio->uio_iovcnt > 0");
			return false;
		}
	return true;
}

/* Move bytes that all lie in the first iovec. */
static bool
transfer(char *buffer, size_t count, struct uio *uio, m9e_site site)
{
	struct iovec *iov = uio->uio_iov;
	const bool out = uio->uio_rw == UIO_READ;

	if (uio->uio_segflg == UIO_USERSPACE &&
	    !may_copy_user(
		out ? "copyout" : "copyin", iov->iov_base, count, out, site))
		return false;
	uio_copy(buffer, iov->iov_base, count, out,
	    uio->uio_segflg == UIO_USERSPACE, site);
	*iov = (struct iovec){ (char *)iov->iov_base + count,
		iov->iov_len - count };
	uio->uio_offset += (off_t)count;
	uio->uio_resid -= count;
	return true;
}

int
KERNEL(uiomove)(void *buffer, size_t size, struct uio *uio)
{
	const size_t total = MIN(size, uio->uio_resid);
	size_t count;

	check(uio, M9E_CALLER);
	for (size_t done = 0; done < total; done += count) {
		if (!skip_empty(uio, M9E_CALLER))
			return EFAULT;
		count = MIN(total - done, uio->uio_iov->iov_len);
		if (!transfer((char *)buffer + done, count, uio, M9E_CALLER))
			return EFAULT;
	}
	return 0;
}
