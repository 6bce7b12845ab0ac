#ifndef _SYS_UIO_H_
#define _SYS_UIO_H_

struct iovec {
	void *iov_base;
	size_t iov_len;
};

struct uio {
	struct iovec *uio_iov;
	int uio_iovcnt;
	off_t uio_offset;
	size_t uio_resid;
	enum {
		UIO_USERSPACE,
		UIO_SYSSPACE
	} uio_segflg;
	enum uio_rw {
		UIO_READ,
		UIO_WRITE
	} uio_rw;
	struct proc *uio_procp;
};

#endif
