/* Cloning devices, whose open makes a file with entry points of its own. */
#include "dialect/netbsd/machine/machine.h"

#if HAS_FILES

#ifdef M9_KERNEL_TREE
#include <sys/file.h>
#endif
#include <sys/filedesc.h>

/* The descriptor of every such file. */
#define DESCRIPTOR 3

static const struct m9e_resource_spec file_spec = { "file", "closed" };

static M9E_TLS struct file *latest;

/* It fails if the process has too many open. */
int
KERNEL(fd_allocfile)(struct file **result, int *descriptor)
{
	struct file *fp;

	m9e_may_sleep("fd_allocfile", NULL, M9E_CALLER);
	fp = m9e_resource_get(&file_spec, sizeof(*fp), M9E_NOWAIT, M9E_CALLER);
	if (fp == NULL)
		return EMFILE;
	fp->f_cred = curlwp->l_cred;
	*result = fp;
	*descriptor = DESCRIPTOR;
	return 0;
}

void
KERNEL(fd_abort)(
    struct proc *p __unused, struct file *fp, unsigned descriptor __unused)
{
	if (fp != NULL)
		m9e_resource_put(&file_spec, fp, "fd_abort", M9E_CALLER);
}

int
KERNEL(fd_clone)(struct file *fp, unsigned descriptor __unused, int flags,
    const struct fileops *ops, void *data)
{
	m9e_resource_use(&file_spec, fp, "fd_clone", M9E_CALLER);
	fp->f_flag = (u_int)flags;
	fp->f_type = DTYPE_MISC;
	fp->f_ops = ops;
	fp->f_data = data;
	latest = fp;
	return EMOVEFD;
}

#define REFUSAL(name, ...)                                       \
	int KERNEL(name)(struct file * fp __unused, __VA_ARGS__) \
	{                                                        \
		return EOPNOTSUPP;                               \
	}
#define TRANSFER                                          \
	off_t *offset __unused, struct uio *uio __unused, \
	    kauth_cred_t cred __unused, int flags __unused

REFUSAL(fbadop_read, TRANSFER)
REFUSAL(fbadop_write, TRANSFER)
REFUSAL(fbadop_ioctl, u_long command __unused, void *data __unused)

struct file *
file_take_clone(void)
{
	struct file *fp = latest;

	latest = NULL;
	return fp;
}

void
file_use(struct file *fp, struct uio *write, struct uio *read)
{
	struct m9e_ioctl call;

	fp->f_ops->fo_write(fp, &fp->f_offset, write, fp->f_cred, 0);
	fp->f_ops->fo_read(fp, &fp->f_offset, read, fp->f_cred, 0);
	for (size_t i = 0; m9e_ioctl(i, SITE_OF(fp->f_ops->fo_ioctl), &call);
	     i++)
		fp->f_ops->fo_ioctl(fp, call.command, call.data);
}

void
file_close(struct file *fp)
{
	fp->f_ops->fo_close(fp);
	m9e_resource_put(&file_spec, fp, "close", M9E_CALLER);
}

#endif
