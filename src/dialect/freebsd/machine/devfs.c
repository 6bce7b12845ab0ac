/* A process that opens each node of the driver's, uses it, and closes it. */
#include "dialect/freebsd/machine/cdev.h"

#ifdef HAS_CDEV
#include <sys/fcntl.h>
#include <sys/filio.h>
#include <sys/uio.h>

#define FILE_FLAGS	 (FREAD | FWRITE | O_NONBLOCK)
#define CHARACTER_DEVICE 0020000
#define TRANSFER_SIZE	 (2 * M9E_PAGE_SIZE)

/* The node whose method this thread is in. */
static M9E_TLS struct node *current;

/* It is in the destructor of a file's data, which counts as no method. */
static M9E_TLS bool is_in_destructor;

/* That may destroy the node, so a reference keeps it till leave(). */
void KERNEL(dev_ref)(struct cdev *);
void KERNEL(dev_rel)(struct cdev *);

static const struct cdevsw *
enter(struct node *n)
{
	const struct cdevsw *sw = n->cdev.si_devsw;

	KERNEL(dev_ref)(&n->cdev);
	current = n;
	is_in_destructor = false;
	__atomic_add_fetch(&n->threads, 1, __ATOMIC_SEQ_CST);
	signal_post(true);
	if ((sw->d_flags & D_NEEDGIANT) != 0)
		Giant_pickup(1, NULL);
	return sw;
}

static void
leave(struct node *n, const struct cdevsw *sw)
{
	if ((sw->d_flags & D_NEEDGIANT) != 0)
		m9e_lock_release(GIANT, M9E_EXCLUSIVE, NULL);
	signal_post(false);
	current = NULL;
	m9e_enter();
	__atomic_sub_fetch(&n->threads, 1, __ATOMIC_SEQ_CST);
	m9e_wakeup(&n->threads, M9E_ALL);
	KERNEL(dev_rel)(&n->cdev);
	m9e_leave();
}

void
node_drain(struct node *n, m9e_site site)
{
	const struct cdevsw *sw = n->cdev.si_devsw;

	if (n == current && !is_in_destructor)
		m9e_rule_broken(M9_DEADLOCK, site,
		    "destroy_dev was called in a method of the same node, and "
		    "would wait for that method to return");
	n->is_draining = true;
	while (n != current &&
	    __atomic_load_n(&n->threads, __ATOMIC_SEQ_CST) != 0) {
		if (sw != NULL && sw->d_purge != NULL)
			sw->d_purge(&n->cdev);
		sleep_on(&n->threads, NULL, 0, "devdrn", 100 * M9_MSEC, site);
	}
}

static void
transfer(struct node *n, d_read_t *method, enum uio_rw direction)
{
	char buffer[TRANSFER_SIZE] = { 0 };
	struct iovec iov = { buffer, sizeof(buffer) };
	struct uio uio = { .uio_iov = &iov,
		.uio_iovcnt = 1,
		.uio_resid = sizeof(buffer),
		.uio_segflg = UIO_USERSPACE,
		.uio_rw = direction,
		.uio_td = KERNEL(_curthread)() };

	if (method != NULL && !n->is_draining)
		method(&n->cdev, &uio, O_NONBLOCK);
}

static void
control(struct node *n, d_ioctl_t *method, u_long command)
{
	int *argument;

	if (method == NULL || n->is_draining)
		return;
	argument = m9e_ioctl_data(command, 0, SITE_OF(method));
	*argument = 1;
	method(&n->cdev, command, (caddr_t)argument, FILE_FLAGS,
	    KERNEL(_curthread)());
}

static void
use_file(struct node *n, const struct cdevsw *sw)
{
	struct m9e_ioctl call;

	control(n, sw->d_ioctl, FIONBIO);
	transfer(n, sw->d_write, UIO_WRITE);
	control(n, sw->d_ioctl, FIONREAD);
	transfer(n, sw->d_read, UIO_READ);
	for (size_t i = 0; sw->d_ioctl != NULL && !n->is_draining &&
	     m9e_ioctl(i, SITE_OF(sw->d_ioctl), &call);
	     i++)
		sw->d_ioctl(&n->cdev, call.command, call.data, FILE_FLAGS,
		    KERNEL(_curthread)());
}

static void
node_use(struct node *n)
{
	const struct cdevsw *sw = enter(n);

	n->is_open = sw->d_open == NULL ||
	    sw->d_open(&n->cdev, FILE_FLAGS, CHARACTER_DEVICE,
		KERNEL(_curthread)()) == 0;
	if (n->is_open)
		use_file(n, sw);
	else
		node_forget_file(n);
	leave(n, sw);
}

/* One that needs a struct file, or that the kernel serves, is left alone. */
static bool
is_the_drivers(const struct cdevsw *sw)
{
	return sw != NULL && sw->d_fdopen == NULL && !m9e_in_library(sw);
}

static struct node *
next_node(bool tried)
{
	struct node *n;

	m9e_enter();
	TAILQ_FOREACH(n, &device_nodes, link)
		if (n->was_tried == tried && !n->is_draining &&
		    is_the_drivers(n->cdev.si_devsw)) {
			n->was_tried = !tried;
			break;
		}
	m9e_leave();
	return n;
}

void
nodes_open(void)
{
	struct node *n;

	while ((n = next_node(false)) != NULL)
		node_use(n);
}

static void
close_all(bool after_use)
{
	struct node *n;

	while ((n = next_node(true)) != NULL) {
		const struct cdevsw *sw = enter(n);

		if (n->is_open && after_use)
			use_file(n, sw);
		if (n->is_open && !n->is_draining && sw->d_close != NULL)
			sw->d_close(&n->cdev, FILE_FLAGS, CHARACTER_DEVICE,
			    KERNEL(_curthread)());
		n->is_open = false;
		node_forget_file(n);
		leave(n, sw);
	}
}

void
nodes_close(void)
{
	close_all(false);
}

void
nodes_finish(void)
{
	close_all(true);
}

void
node_forget_file(struct node *n)
{
	void (*const destructor)(void *) = n->destructor;

	n->destructor = NULL;
	if (destructor == NULL)
		return;
	is_in_destructor = true;
	destructor(n->private);
	is_in_destructor = false;
}

int
KERNEL(devfs_set_cdevpriv)(void *private, void (*destructor)(void *))
{
	if (current == NULL)
		return ENOENT;
	m9e_may_sleep("devfs_set_cdevpriv", NULL, M9E_CALLER);
	if (current->destructor != NULL)
		return EBUSY;
	current->private = private;
	current->destructor = destructor;
	return 0;
}

int
KERNEL(devfs_get_cdevpriv)(void **private)
{
	if (current == NULL)
		return EBADF;
	if (current->destructor == NULL)
		return ENOENT;
	*private = current->private;
	return 0;
}

void
KERNEL(devfs_clear_cdevpriv)(void)
{
	if (current != NULL)
		node_forget_file(current);
}
#endif
