/* Cloning devices.  <sys/file.h> is the host's, so struct file is here too. */
#ifndef M9_KERNEL_SYS_FILEDESC_H
#define M9_KERNEL_SYS_FILEDESC_H

#include <sys/conf.h>
#include <sys/kauth.h>

#define DTYPE_MISC 5

struct stat;

typedef struct file {
	const struct fileops *f_ops;
	void *f_data;
	off_t f_offset;
	kauth_cred_t f_cred;
	u_int f_flag;
	u_int f_type;
} file_t;

struct fileops {
	const char *fo_name;
	int (*fo_read)(file_t *, off_t *, struct uio *, kauth_cred_t, int);
	int (*fo_write)(file_t *, off_t *, struct uio *, kauth_cred_t, int);
	int (*fo_ioctl)(file_t *, u_long, void *);
	int (*fo_fcntl)(file_t *, u_int, void *);
	int (*fo_poll)(file_t *, int);
	int (*fo_stat)(file_t *, struct stat *);
	int (*fo_close)(file_t *);
	int (*fo_kqfilter)(file_t *, struct knote *);
	void (*fo_restart)(file_t *);
};

/* These entries are never called. */
#define fnullop_fcntl	 NULL
#define fnullop_poll	 NULL
#define fnullop_kqfilter NULL
#define fnullop_restart	 NULL
#define fbadop_stat	 NULL

__BEGIN_DECLS

int fd_allocfile(file_t **, int *) __KERNEL(fd_allocfile);
void fd_abort(struct proc *, file_t *, unsigned) __KERNEL(fd_abort);
int fd_clone(file_t *, unsigned, int, const struct fileops *, void *)
    __KERNEL(fd_clone);

int fbadop_read(file_t *, off_t *, struct uio *, kauth_cred_t, int)
    __KERNEL(fbadop_read);
int fbadop_write(file_t *, off_t *, struct uio *, kauth_cred_t, int)
    __KERNEL(fbadop_write);
int fbadop_ioctl(file_t *, u_long, void *) __KERNEL(fbadop_ioctl);

__END_DECLS

#endif
