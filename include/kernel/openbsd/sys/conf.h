/* A character device's entry points, which are found by their names. */
#ifndef M9_KERNEL_SYS_CONF_H
#define M9_KERNEL_SYS_CONF_H

#include <sys/types.h>

struct proc;
struct uio;

#define dev_type_open(name)  int name(dev_t, int, int, struct proc *)
#define dev_type_close(name) int name(dev_t, int, int, struct proc *)
#define dev_type_read(name)  int name(dev_t, struct uio *, int)
#define dev_type_write(name) int name(dev_t, struct uio *, int)
#define dev_type_ioctl(name) \
	int name(dev_t, u_long, caddr_t, int, struct proc *)

#define cdev_decl(prefix)              \
	dev_type_open(prefix##open);   \
	dev_type_close(prefix##close); \
	dev_type_read(prefix##read);   \
	dev_type_write(prefix##write); \
	dev_type_ioctl(prefix##ioctl)

#ifndef makedev
#define major(dev) ((unsigned)(dev) >> 8 & 0xff)
#define minor(dev) (((unsigned)(dev)&0xff) | (unsigned)(dev) >> 16 << 8)
#define makedev(maj, min) \
	((dev_t)(((maj)&0xff) << 8 | ((min)&0xff) | ((min)&0xffff00) << 8))
#endif

/* The flags of open, and of read and write. */
#define FREAD	  0x1
#define FWRITE	  0x2
#define IO_NDELAY 0x10

struct cdevsw {
	int (*d_open)(dev_t, int, int, struct proc *);
	int (*d_close)(dev_t, int, int, struct proc *);
	int (*d_read)(dev_t, struct uio *, int);
	int (*d_write)(dev_t, struct uio *, int);
	int (*d_ioctl)(dev_t, u_long, caddr_t, int, struct proc *);
};

__BEGIN_DECLS
/* Under malloc9 check, the driver's own nodes; otherwise none. */
extern struct cdevsw cdevsw[] __KERNEL(cdevsw);
extern int nchrdev __KERNEL(nchrdev);

/* The last is VCHR. */
void vdevgone(int, int, int, int) __KERNEL(vdevgone);
__END_DECLS

#endif
