/* uiomove(9).  A uio is in user space unless it has the kernel's vmspace. */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#include <sys/uio.h>

/* It is only a name, but a tree's macros look into it, and find zeroes. */
static long kernel_space[128];

struct vmspace *
KERNEL(vmspace_kernel)(void)
{
	return (struct vmspace *)kernel_space;
}

void
KERNEL(uio_setup_sysspace)(struct uio *uio)
{
	uio->uio_vmspace = KERNEL(vmspace_kernel)();
}

/* Move bytes that all lie in the first iovec. */
static bool
transfer(char *buffer, size_t count, struct uio *uio, m9e_site site)
{
	struct iovec *iov = uio->uio_iov;
	const bool out = uio->uio_rw == UIO_READ;
	const bool is_user = uio->uio_vmspace != KERNEL(vmspace_kernel)();

	if (is_user &&
	    !may_copy_user(
		out ? "copyout" : "copyin", iov->iov_base, count, out, site))
		return false;
	uio_copy(buffer, iov->iov_base, count, out, is_user, site);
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

	m9e_may_sleep("uiomove", NULL, M9E_CALLER);
	if (uio->uio_rw != UIO_READ && uio->uio_rw != UIO_WRITE)
		m9e_panic(M9E_CALLER,
		    ASSERTION(
			"uio->uio_rw == UIO_READ || uio->uio_rw == UIO_WRITE"));
	for (size_t done = 0; done < total; done += count) {
		for (; uio->uio_iovcnt > 0 && uio->uio_iov->iov_len == 0;
		     uio->uio_iovcnt--)
			uio->uio_iov++;
		if (uio->uio_iovcnt <= 0)
			m9e_panic(M9E_CALLER, ASSERTION("uio->uio_iovcnt > 0"));
		count = MIN(total - done, uio->uio_iov->iov_len);
		if (!transfer((char *)buffer + done, count, uio, M9E_CALLER))
			return EFAULT;
	}
	return 0;
}

#endif
