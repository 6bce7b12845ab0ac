/* The host's <sys/uio.h>, and uiomove(9). */
#pragma GCC system_header
#include_next <sys/uio.h>

#ifndef M9_KERNEL_OPENBSD_SYS_UIO_H
#define M9_KERNEL_OPENBSD_SYS_UIO_H

#include <sys/types.h>

struct proc;

enum uio_rw {
	UIO_READ,
	UIO_WRITE
};

enum uio_seg {
	UIO_USERSPACE,
	UIO_SYSSPACE
};

struct uio {
	struct iovec *uio_iov;
	int uio_iovcnt;
	off_t uio_offset;
	size_t uio_resid;
	enum uio_seg uio_segflg;
	enum uio_rw uio_rw;
	struct proc *uio_procp;
};

__BEGIN_DECLS
int uiomove(void *, size_t, struct uio *) __KERNEL(uiomove);
__END_DECLS

#endif
