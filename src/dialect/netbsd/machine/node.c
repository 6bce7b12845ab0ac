/*
 * Character devices.  One that is built in has a global foo_cdevsw, and a
 * module calls devsw_attach().
 */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#include <sys/ioccom.h>
#ifdef M9_KERNEL_TREE
#include <sys/selinfo.h>
#endif
#include <sys/uio.h>

/* FREAD, FWRITE and FNONBLOCK; S_IFCHR; IO_NDELAY. */
#define OPEN_FLAGS 0x7
#define OPEN_MODE  0020000
#define IO_FLAGS   0x100

#define TRANSFER_SIZE 64

/* More than a driver is likely to have room for. */
#define WRITE_SIZE (2 * M9E_PAGE_SIZE)

/* Majors are handed out as they are asked for, and last as the program does. */
#define FIRST_MAJOR 400
#define MAX_MAJORS  64

/* It returns nothing from NetBSD 10 on. */
typedef __typeof__(devsw_detach(NULL, NULL)) devsw_result;

static const struct m9e_resource_spec switch_spec = { "device switch",
	"detached" };

static const void *majors[MAX_MAJORS];
static struct plug *opener; /* while it has nodes open */

static devmajor_t
major_of(const void *entries)
{
	devmajor_t i = 0;

	m9e_enter();
	while (i < MAX_MAJORS && majors[i] != NULL && majors[i] != entries)
		i++;
	if (i == MAX_MAJORS)
		m9e_panic(NULL, "malloc9 has at most %d majors", MAX_MAJORS);
	majors[i] = entries;
	m9e_leave();
	return FIRST_MAJOR + i;
}

devmajor_t
KERNEL(cdevsw_lookup_major)(const struct cdevsw *entries)
{
	return major_of(entries);
}

static const struct cdevsw *
attached_at(devmajor_t number)
{
	const struct registration *r = NULL;

	while ((r = registration_next(&switch_spec, NULL, r)) != NULL)
		if (r->number == number)
			return r->object;
	return NULL;
}

const struct cdevsw *
KERNEL(cdevsw_lookup)(dev_t number)
{
	const unsigned index = (unsigned)(major(number) - FIRST_MAJOR);
	const struct cdevsw *entries = attached_at(major(number));

	return entries == NULL && index < MAX_MAJORS ? majors[index] : entries;
}

int
KERNEL(devsw_attach)(const char *name, const struct bdevsw *block,
    devmajor_t *block_major, const struct cdevsw *entries, devmajor_t *number)
{
	if (name == NULL || entries == NULL)
		return EINVAL;
	lockdebug_takes_mutex("devsw_attach", M9E_CALLER);
	if (registration_next(&switch_spec, entries, NULL) != NULL ||
	    attached_at(*number) != NULL)
		return EEXIST;
	if (m9e_step_fails("devsw_attach", M9E_CALLER))
		return ENOMEM;
	if (*number < 0)
		*number = major_of(entries);
	if (block != NULL && *block_major < 0)
		*block_major = *number;
	registration_add(&switch_spec, entries, M9E_CALLER)->number = *number;
	return 0;
}

devsw_result
KERNEL(devsw_detach)(
    const struct bdevsw *block __unused, const struct cdevsw *entries)
{
	struct registration *r = registration_next(&switch_spec, entries, NULL);

	lockdebug_takes_mutex("devsw_detach", M9E_CALLER);
	if (entries != NULL && r != NULL)
		registration_end(r, "devsw_detach", M9E_CALLER);
	return (devsw_result)0;
}

static struct uio
transfer(struct iovec *iov, enum uio_rw direction)
{
	return (struct uio){ .uio_iov = iov,
		.uio_iovcnt = 1,
		.uio_resid = iov->iov_len,
		.uio_rw = direction };
}

static void
use(const struct node *n)
{
	const struct cdevsw *d = n->entries;
	char written[WRITE_SIZE] = { 0 }, read[TRANSFER_SIZE];
	struct m9e_ioctl call;
	struct iovec from = { written, WRITE_SIZE };
	struct iovec to = { read, TRANSFER_SIZE };
	struct uio out = transfer(&from, UIO_WRITE),
		   in = transfer(&to, UIO_READ);

	if (n->is_closed)
		return;
	if (n->file != NULL) {
		file_use(n->file, &out, &in);
		return;
	}
	/* Disks and tapes use physio(), which needs user memory mapped. */
	if ((d->d_flag & D_TYPEMASK) != D_DISK &&
	    (d->d_flag & D_TYPEMASK) != D_TAPE) {
		if (d->d_write != NULL)
			d->d_write(n->number, &out, IO_FLAGS);
		if (d->d_read != NULL && !n->is_closed)
			d->d_read(n->number, &in, IO_FLAGS);
	}
	for (size_t i = 0; d->d_ioctl != NULL && !n->is_closed &&
	     m9e_ioctl(i, SITE_OF(d->d_ioctl), &call);
	     i++)
		d->d_ioctl(
		    n->number, call.command, call.data, OPEN_FLAGS, curlwp);
}

static void
open_node(struct plug *p, const struct cdevsw *d, devmajor_t number)
{
	struct node n = { d,
		makedev(number, p->self != NULL ? p->self->dv_unit : 0), NULL,
		false };
	int error;

	if (p->node_count == MAX_NODES) {
		m9e_warn("the driver has too many nodes to open all");
		return;
	}
	if (d->d_open == NULL)
		return;
	error = d->d_open(n.number, OPEN_FLAGS, OPEN_MODE, curlwp);
	if ((n.file = file_take_clone()) != NULL || error == 0) {
		p->nodes[p->node_count++] = n;
		opener = p;
		use(&n);
	}
}

void
nodes_open(struct plug *p)
{
	const struct registration *r = NULL;
	const struct m9e_symbol *s;

	while ((r = registration_next(&switch_spec, NULL, r)) != NULL)
		if (!m9e_in_library(((const struct cdevsw *)r->object)->d_open))
			open_node(p, r->object, r->number);
	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++)
		if (s->sort == M9E_VARIABLE &&
		    name_ends_with(s->name, "_cdevsw") &&
		    registration_next(&switch_spec, s->address, NULL) == NULL)
			open_node(p, s->address, major_of(s->address));
}

static void
close_node(struct node *n)
{
	if (n->is_closed)
		return;
	n->is_closed = true;
	if (n->file != NULL)
		file_close(n->file);
	else if (n->entries->d_close != NULL)
		n->entries->d_close(n->number, OPEN_FLAGS, OPEN_MODE, curlwp);
}

void
nodes_close(struct plug *p)
{
	while (p->node_count != 0)
		close_node(&p->nodes[--p->node_count]);
	opener = NULL;
}

void
nodes_reset(void)
{
	opener = NULL;
}

void
nodes_finish(struct plug *p)
{
	for (unsigned i = 0; i < p->node_count; i++)
		use(&p->nodes[i]);
	nodes_close(p);
}

/* Revoking a node closes it, and no call on it begins after that. */
void
KERNEL(vdevgone)(int major __unused, int first, int last, int type __unused)
{
	struct plug *p = opener;

	m9e_may_sleep("vdevgone", NULL, M9E_CALLER);
	for (unsigned i = 0; p != NULL && i < p->node_count; i++)
		if (p->nodes[i].file == NULL &&
		    (int)minor(p->nodes[i].number) >= first &&
		    (int)minor(p->nodes[i].number) <= last)
			close_node(&p->nodes[i]);
}

int
KERNEL(dev_minor_unit)(dev_t number)
{
	return minor(number);
}

int
KERNEL(enodev)(void)
{
	return ENODEV;
}

int
KERNEL(nullop)(void *arg __unused)
{
	return 0;
}

/* Nobody polls, so all that is left of these is to check the selinfo. */
void
KERNEL(selinit)(struct selinfo *s)
{
	__builtin_memset(s, 0, m9e_clip(s, sizeof(*s), true, M9E_CALLER));
}

void
KERNEL(seldestroy)(struct selinfo *s)
{
	m9e_require_live(s, "selinfo", M9E_CALLER);
}

void
KERNEL(selrecord)(struct lwp *l __unused, struct selinfo *s)
{
	m9e_require_live(s, "selinfo", M9E_CALLER);
}

void
KERNEL(selnotify)(struct selinfo *s, int events __unused, long hint __unused)
{
	m9e_require_live(s, "selinfo", M9E_CALLER);
}

#endif
