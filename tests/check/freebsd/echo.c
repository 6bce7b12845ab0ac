/* A module with a device node whose reader waits, and a software interrupt. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/conf.h>
#include <sys/interrupt.h>
#include <sys/uio.h>

static struct cdev *node;
static void *cookie;

static void
echo_soft(void *arg)
{
	wakeup(arg);
}

static int
echo_write(
    struct cdev *cdev __unused, struct uio *uio __unused, int flags __unused)
{
	swi_sched(cookie, 0);
	return 0;
}

static int
echo_read(struct cdev *cdev, struct uio *uio __unused, int flags __unused)
{
	return tsleep(cdev, PCATCH, "echo", 0);
}

static struct cdevsw echo_cdevsw = { .d_version = D_VERSION,
	.d_flags = D_NEEDGIANT,
	.d_name = "echo",
	.d_read = echo_read,
	.d_write = echo_write };

static int
echo_event(module_t module __unused, int event, void *arg __unused)
{
	if (event == MOD_LOAD) {
		node = make_dev(
		    &echo_cdevsw, 0, UID_ROOT, GID_WHEEL, 0600, "echo");
		return swi_add(NULL, "echo", echo_soft, &node, SWI_TQ,
		    INTR_MPSAFE, &cookie);
	}
	if (event == MOD_UNLOAD) {
		destroy_dev(node);
#ifndef FORGETS_HANDLER
		swi_remove(cookie);
#endif
	}
	return 0;
}

DEV_MODULE(echo, echo_event, NULL);
