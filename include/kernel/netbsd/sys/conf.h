/* Character devices. */
#ifndef M9_KERNEL_SYS_CONF_H
#define M9_KERNEL_SYS_CONF_H

#include <sys/types.h>

#include <m9/uio.h>

struct bdevsw;
struct knote;
struct tty;

typedef int32_t devmajor_t, devminor_t;

#define NODEVMAJOR (-1)

#ifndef makedev
#define major(dev) ((devmajor_t)((dev) >> 8 & 0xfff))
#define minor(dev) ((devminor_t)(((dev)&0xff) | ((dev) >> 12 & 0xfff00)))
#define makedev(maj, min)                                  \
	(((dev_t)(maj)&0xfff) << 8 | ((dev_t)(min)&0xff) | \
	    ((dev_t)(min)&0xfff00) << 12)
#endif

#define D_OTHER	   0x0000
#define D_TAPE	   0x0001
#define D_DISK	   0x0002
#define D_TTY	   0x0003
#define D_TYPEMASK 0x00ff
#define D_MPSAFE   0x0100

/* The flags of open, and of read and write. */
#define FREAD	  0x001
#define FWRITE	  0x002
#define IO_NDELAY 0x100

#define dev_type_open(name)	int name(dev_t, int, int, struct lwp *)
#define dev_type_close(name)	int name(dev_t, int, int, struct lwp *)
#define dev_type_read(name)	int name(dev_t, struct uio *, int)
#define dev_type_write(name)	int name(dev_t, struct uio *, int)
#define dev_type_ioctl(name)	int name(dev_t, u_long, void *, int, struct lwp *)
#define dev_type_stop(name)	void name(struct tty *, int)
#define dev_type_tty(name)	struct tty *name(dev_t)
#define dev_type_poll(name)	int name(dev_t, int, struct lwp *)
#define dev_type_mmap(name)	paddr_t name(dev_t, off_t, int)
#define dev_type_kqfilter(name) int name(dev_t, struct knote *)
#define dev_type_discard(name)	int name(dev_t, off_t, off_t)

struct cdevsw {
	dev_type_open((*d_open));
	dev_type_close((*d_close));
	dev_type_read((*d_read));
	dev_type_write((*d_write));
	dev_type_ioctl((*d_ioctl));
	dev_type_stop((*d_stop));
	dev_type_tty((*d_tty));
	dev_type_poll((*d_poll));
	dev_type_mmap((*d_mmap));
	dev_type_kqfilter((*d_kqfilter));
	dev_type_discard((*d_discard));
	int (*d_devtounit)(dev_t);
	struct cfdriver *d_cfdriver;
	int d_flag;
};

#define M9K_ENTRY(verb, fn) ((dev_type_##verb((*)))(void (*)(void))(fn))

#define noopen	   M9K_ENTRY(open, enodev)
#define noclose	   M9K_ENTRY(close, enodev)
#define noread	   M9K_ENTRY(read, enodev)
#define nowrite	   M9K_ENTRY(write, enodev)
#define noioctl	   M9K_ENTRY(ioctl, enodev)
#define nostop	   M9K_ENTRY(stop, enodev)
#define nopoll	   M9K_ENTRY(poll, enodev)
#define nommap	   M9K_ENTRY(mmap, enodev)
#define nokqfilter M9K_ENTRY(kqfilter, enodev)
#define nodiscard  M9K_ENTRY(discard, enodev)
#define notty	   NULL
#define nullopen   M9K_ENTRY(open, nullop)
#define nullclose  M9K_ENTRY(close, nullop)
#define nullread   M9K_ENTRY(read, nullop)
#define nullwrite  M9K_ENTRY(write, nullop)
#define nullioctl  M9K_ENTRY(ioctl, nullop)
#define nullstop   M9K_ENTRY(stop, nullop)

/* Nobody polls, so there is nobody to tell. */
#define NOTE_SUBMIT 0x01000000U

struct selinfo {
	int sel_unused;
};

__BEGIN_DECLS

int dev_minor_unit(dev_t) __KERNEL(dev_minor_unit);
int enodev(void) __KERNEL(enodev);
int nullop(void *) __KERNEL(nullop);

int devsw_attach(const char *, const struct bdevsw *, devmajor_t *,
    const struct cdevsw *, devmajor_t *) __KERNEL(devsw_attach);
int devsw_detach(const struct bdevsw *, const struct cdevsw *)
    __KERNEL(devsw_detach);
const struct cdevsw *cdevsw_lookup(dev_t) __KERNEL(cdevsw_lookup);
devmajor_t cdevsw_lookup_major(const struct cdevsw *)
    __KERNEL(cdevsw_lookup_major);

/* The last is VCHR. */
void vdevgone(int, int, int, int) __KERNEL(vdevgone);

void selinit(struct selinfo *) __KERNEL(selinit);
void seldestroy(struct selinfo *) __KERNEL(seldestroy);
void selrecord(struct lwp *, struct selinfo *) __KERNEL(selrecord);
void selnotify(struct selinfo *, int, long) __KERNEL(selnotify);

__END_DECLS

#endif
