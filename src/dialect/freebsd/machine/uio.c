/* uiomove(9).  A copy to or from user space can fail, as copyin() can. */
#include "dialect/freebsd/machine/cdev.h"

#ifdef HAS_CDEV
#include <sys/uio.h>

static int
copy(char *kernel, size_t size, const struct uio *uio, m9e_site site)
{
	const bool reads = uio->uio_rw == UIO_READ;
	void *other = uio->uio_iov->iov_base;

	if (uio->uio_segflg == UIO_NOCOPY)
		return 0;
	if (uio->uio_segflg == UIO_USERSPACE &&
	    !may_copy_user("uiomove", other, size, reads, site))
		return EFAULT;
	uio_copy(
	    kernel, other, size, reads, uio->uio_segflg == UIO_USERSPACE, site);
	return 0;
}

static int
move(char *kernel, ssize_t count, struct uio *uio, m9e_site site)
{
	if (uio->uio_rw != UIO_READ && uio->uio_rw != UIO_WRITE)
		m9e_panic(site, "uiomove: mode");
	if (uio->uio_segflg == UIO_USERSPACE &&
	    uio->uio_td != KERNEL(_curthread)())
		m9e_rule_panics(M9_BAD_CONTEXT, site,
		    "uiomove was given a uio in user space whose uio_td is not "
		    "curthread",
		    "uiomove proc");
	/* 9's WITNESS warns even of a copy within the kernel. */
	if (LEGACY || uio->uio_segflg == UIO_USERSPACE)
		m9e_may_sleep("uiomove", NULL, site);
	while (count > 0 && uio->uio_resid != 0) {
		struct iovec *iov = uio->uio_iov;
		const size_t size = MIN(iov->iov_len, (size_t)count);

		if (size == 0) {
			uio->uio_iov++;
			uio->uio_iovcnt--;
			continue;
		}
		if (copy(kernel, size, uio, site) != 0)
			return EFAULT;
		iov->iov_base = (char *)iov->iov_base + size;
		iov->iov_len -= size;
		uio->uio_offset += (off_t)size;
		uio->uio_resid -= (ssize_t)size;
		kernel += size;
		count -= (ssize_t)size;
	}
	return 0;
}

int
KERNEL(uiomove)(void *kernel, int count, struct uio *uio)
{
	return move(kernel, count, uio, M9E_CALLER);
}

int
KERNEL(uiomove_frombuf)(void *buffer, int size, struct uio *uio)
{
	if (uio->uio_offset < 0 || uio->uio_resid < 0)
		return EINVAL;
	if (uio->uio_offset >= size)
		return 0;
	return move((char *)buffer + uio->uio_offset, size - uio->uio_offset,
	    uio, M9E_CALLER);
}
#endif
