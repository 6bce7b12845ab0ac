/*
 * uiomove(9).  <sys/uio.h> is the host's, so that a test may have a struct uio
 * of its own; this comes with <sys/conf.h>, <sys/device.h> and <sys/bus.h>.
 */
#ifndef M9_KERNEL_NETBSD_UIO_H
#define M9_KERNEL_NETBSD_UIO_H

#include <sys/types.h>
#include <sys/uio.h>

enum uio_rw {
	UIO_READ,
	UIO_WRITE
};

struct uio {
	struct iovec *uio_iov;
	int uio_iovcnt;
	off_t uio_offset;
	size_t uio_resid;
	enum uio_rw uio_rw;
	struct vmspace *uio_vmspace; /* user space, unless it is the kernel's */
};

#define UIO_SETUP_SYSSPACE(uio) uio_setup_sysspace(uio)

__BEGIN_DECLS
int uiomove(void *, size_t, struct uio *) __KERNEL(uiomove);
void uio_setup_sysspace(struct uio *) __KERNEL(uio_setup_sysspace);
struct vmspace *vmspace_kernel(void) __KERNEL(vmspace_kernel);
__END_DECLS

#endif
