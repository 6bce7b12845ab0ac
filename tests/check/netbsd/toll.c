/* A module with a cloning node and a sysctl.  BUGS=1 leaks twice, and BUGS=2
 * overruns. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/conf.h>
#include <sys/filedesc.h>
#include <sys/kmem.h>
#include <sys/module.h>
#include <sys/sysctl.h>

#ifndef BUGS
#define BUGS 0
#endif

MODULE(MODULE_CLASS_DRIVER, toll, NULL);

static int *tolls;
static struct sysctllog *toll_log;

static int
toll_close(file_t *fp)
{
	if (!BUGS)
		kmem_strfree(fp->f_data);
	return 0;
}

static int
toll_open(dev_t dev, int flags, int mode, struct lwp *l)
{
	static const struct fileops ops = { .fo_read = fbadop_read,
		.fo_write = fbadop_write,
		.fo_ioctl = fbadop_ioctl,
		.fo_close = toll_close };
	file_t *fp;
	int fd, error = fd_allocfile(&fp, &fd);

	if (error != 0)
		return error;
	++*tolls;
	return fd_clone(fp, (unsigned)fd, flags, &ops, kmem_asprintf("toll"));
}

static const struct cdevsw toll_cdevsw = { .d_open = toll_open,
	.d_close = nullclose };

/* The bug is reached only if the node has been opened first. */
static int
toll_count(SYSCTLFN_ARGS)
{
	struct sysctlnode node = *rnode;

	node.sysctl_data = tolls + (BUGS == 2 ? *tolls : 0);
	return sysctl_lookup(SYSCTLFN_CALL(&node));
}

static int
toll_init(void)
{
	devmajor_t block = NODEVMAJOR, character = NODEVMAJOR;
	int error;

	tolls = kmem_zalloc(sizeof(*tolls), KM_SLEEP);
	error = devsw_attach("toll", NULL, &block, &toll_cdevsw, &character);
	if (error != 0) {
		if (!BUGS)
			kmem_free(tolls, sizeof(*tolls));
		return error;
	}
	return sysctl_createv(&toll_log, 0, NULL, NULL, 0, CTLTYPE_INT, "tolls",
	    NULL, toll_count, 0, NULL, 0, CTL_HW, CTL_CREATE, CTL_EOL);
}

static int
toll_modcmd(modcmd_t command, void *arg)
{
	if (command == MODULE_CMD_INIT)
		return toll_init();
	if (command != MODULE_CMD_FINI)
		return ENOTTY;
	sysctl_teardown(&toll_log);
	devsw_detach(NULL, &toll_cdevsw);
	kmem_free(tolls, sizeof(*tolls));
	return 0;
}
