/*
 * make_dev(9) and uio(9), for <sys/conf.h> and <sys/uio.h>.  Tests written
 * without the machine define these names themselves.  So they appear only with
 * <sys/bus.h>, or with M9_MACHINE, which the malloc9 command defines.
 */
#ifndef M9_KERNEL_M9_CDEV_H
#define M9_KERNEL_M9_CDEV_H

#include <sys/types.h>

#include <bits/types/struct_iovec.h>

#define SPECNAMELEN 63

#define D_VERSION    0x17122009
#define D_TRACKCLOSE 0x00080000
#define D_NEEDGIANT  0x00400000

#define SI_ETERNAL 0x0001
#define SI_ALIAS   0x0002
#define SI_NAMED   0x0004

#define MAKEDEV_REF	  0x01
#define MAKEDEV_NOWAIT	  0x04
#define MAKEDEV_WAITOK	  0x08
#define MAKEDEV_ETERNAL	  0x10
#define MAKEDEV_CHECKNAME 0x20

#define UID_ROOT     0
#define GID_WHEEL    0
#define GID_KMEM     2
#define GID_OPERATOR 5

/* A file's mode, as d_open is told it, and the flag of d_read and d_write. */
#define FREAD	  0x0001
#define FWRITE	  0x0002
#define IO_NDELAY O_NONBLOCK

struct file;
struct knote;
struct thread;
struct ucred;

enum uio_rw {
	UIO_READ,
	UIO_WRITE
};
enum uio_seg {
	UIO_USERSPACE,
	UIO_SYSSPACE,
	UIO_NOCOPY
};

struct uio {
	struct iovec *uio_iov;
	int uio_iovcnt;
	off_t uio_offset;
	ssize_t uio_resid;
	enum uio_seg uio_segflg;
	enum uio_rw uio_rw;
	struct thread *uio_td;
};

struct cdev {
	u_int si_flags;
	int si_drv0;
	int si_refcount;
	void *si_drv1, *si_drv2;
	struct cdevsw *si_devsw;
	char si_name[SPECNAMELEN + 1];
};

typedef int d_open_t(struct cdev *, int, int, struct thread *);
typedef int d_fdopen_t(struct cdev *, int, struct thread *, struct file *);
typedef int d_close_t(struct cdev *, int, int, struct thread *);
typedef int d_read_t(struct cdev *, struct uio *, int);
typedef int d_write_t(struct cdev *, struct uio *, int);
typedef int d_ioctl_t(struct cdev *, u_long, caddr_t, int, struct thread *);
typedef int d_poll_t(struct cdev *, int, struct thread *);
typedef int d_kqfilter_t(struct cdev *, struct knote *);
typedef void d_purge_t(struct cdev *);
typedef void d_priv_dtor_t(void *);

struct cdevsw {
	int d_version;
	u_int d_flags;
	const char *d_name;
	d_open_t *d_open;
	d_fdopen_t *d_fdopen;
	d_close_t *d_close;
	d_read_t *d_read;
	d_write_t *d_write;
	d_ioctl_t *d_ioctl;
	d_poll_t *d_poll;
	d_kqfilter_t *d_kqfilter;
	d_purge_t *d_purge;
};

struct make_dev_args {
	size_t mda_size;
	int mda_flags;
	struct cdevsw *mda_devsw;
	struct ucred *mda_cr;
	uid_t mda_uid;
	gid_t mda_gid;
	int mda_mode;
	int mda_unit;
	void *mda_si_drv1, *mda_si_drv2;
};

__BEGIN_DECLS
struct cdev *make_dev(struct cdevsw *, int unit, uid_t, gid_t, int mode,
    const char *, ...) __KERNEL(make_dev);
struct cdev *make_dev_cred(struct cdevsw *, int unit, struct ucred *, uid_t,
    gid_t, int mode, const char *, ...) __KERNEL(make_dev_cred);
struct cdev *make_dev_credf(int flags, struct cdevsw *, int unit,
    struct ucred *, uid_t, gid_t, int mode, const char *, ...)
    __KERNEL(make_dev_credf);
int make_dev_p(int flags, struct cdev **, struct cdevsw *, struct ucred *,
    uid_t, gid_t, int mode, const char *, ...) __KERNEL(make_dev_p);
void make_dev_args_init_impl(struct make_dev_args *, size_t)
    __KERNEL(make_dev_args_init_impl);
int make_dev_s(struct make_dev_args *, struct cdev **, const char *, ...)
    __KERNEL(make_dev_s);
struct cdev *make_dev_alias(struct cdev *, const char *, ...)
    __KERNEL(make_dev_alias);
int make_dev_alias_p(int flags, struct cdev **, struct cdev *, const char *,
    ...) __KERNEL(make_dev_alias_p);
void destroy_dev(struct cdev *) __KERNEL(destroy_dev);
void dev_depends(struct cdev *parent, struct cdev *child) __KERNEL(dev_depends);
void dev_ref(struct cdev *) __KERNEL(dev_ref);
void dev_rel(struct cdev *) __KERNEL(dev_rel);
const char *devtoname(struct cdev *) __KERNEL(devtoname);

int devfs_set_cdevpriv(void *, d_priv_dtor_t *) __KERNEL(devfs_set_cdevpriv);
int devfs_get_cdevpriv(void **) __KERNEL(devfs_get_cdevpriv);
void devfs_clear_cdevpriv(void) __KERNEL(devfs_clear_cdevpriv);

int uiomove(void *, int, struct uio *) __KERNEL(uiomove);
int uiomove_frombuf(void *, int, struct uio *) __KERNEL(uiomove_frombuf);
__END_DECLS

#define make_dev_args_init(args) \
	make_dev_args_init_impl(args, sizeof(struct make_dev_args))
#define dev2unit(cdev) ((cdev)->si_drv0)

#endif
