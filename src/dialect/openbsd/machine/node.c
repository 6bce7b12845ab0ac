/*
 * Character devices.  OpenBSD lists them in each machine's conf.c, by the names
 * of their functions: fooopen, fooclose, fooread, foowrite and fooioctl.
 */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE

#ifndef M9_KERNEL_TREE
#include <sys/conf.h>
#endif
#include <sys/uio.h>

/* FREAD, FWRITE and FNONBLOCK; S_IFCHR; IO_NDELAY. */
#define OPEN_FLAGS 0x7
#define OPEN_MODE  0020000
#define IO_FLAGS   0x10

#define TRANSFER_SIZE 8000 /* more than a page, which many a buffer is */

typedef int open_or_close(dev_t, int, int, struct proc *);
typedef int read_or_write(dev_t, struct uio *, int);
typedef int control(dev_t, u_long, caddr_t, int, struct proc *);

static struct plug *opener; /* while it has nodes open */
static int open_unit;

/* The address of the function that has this in place of "open", or 0. */
static uintptr_t
entry_point(const char *open, const char *verb)
{
	const struct m9e_symbol *s;
	char name[NAME_SIZE];

	m9e_format(name, sizeof(name), "%.*s%s",
	    (int)(strlen(open) - strlen("open")), open, verb);
	s = m9e_symbol_named(name, M9E_FUNCTION);
	return s != NULL ? (uintptr_t)s->address : 0;
}

/* A line discipline is named alike, but has an input function. */
static bool
is_node(const struct m9e_symbol *s)
{
	return s->is_main && s->sort == M9E_FUNCTION &&
	    name_ends_with(s->name, "open") &&
	    !name_ends_with(s->name, "_open") &&
	    entry_point(s->name, "close") != 0 &&
	    entry_point(s->name, "input") == 0;
}

#ifndef M9_KERNEL_TREE
struct cdevsw KERNEL(cdevsw)[MAX_NODES];
int KERNEL(nchrdev);
#endif

/* A tree has its own table, in conf.c. */
void
nodes_list(void)
{
#ifndef M9_KERNEL_TREE
	const struct m9e_symbol *s;

	nchrdev = 0;
	for (size_t i = 0; (s = m9e_symbol(i)) != NULL && nchrdev < MAX_NODES;
	     i++)
		if (is_node(s))
			cdevsw[nchrdev++] = (struct cdevsw){
				(open_or_close *)entry_point(s->name, "open"),
				(open_or_close *)entry_point(s->name, "close"),
				(read_or_write *)entry_point(s->name, "read"),
				(read_or_write *)entry_point(s->name, "write"),
				(control *)entry_point(s->name, "ioctl")
			};
#endif
}

static void
transfer(const struct node *n, const char *verb, enum uio_rw direction)
{
	read_or_write *fn = (read_or_write *)entry_point(n->open, verb);
	char buffer[TRANSFER_SIZE] = { 0 };
	struct iovec iov = { buffer, sizeof(buffer) };
	struct uio uio = { .uio_iov = &iov,
		.uio_iovcnt = 1,
		.uio_resid = sizeof(buffer),
		.uio_segflg = UIO_USERSPACE,
		.uio_rw = direction,
		.uio_procp = curproc };

	if (fn != NULL && !n->is_closed)
		fn(n->number, &uio, IO_FLAGS);
}

static void
use(const struct node *n)
{
	control *fn = (control *)entry_point(n->open, "ioctl");
	struct m9e_ioctl call;

	/* A disk is read through physio(), which needs user memory mapped. */
	if (entry_point(n->open, "strategy") == 0) {
		transfer(n, "write", UIO_WRITE);
		transfer(n, "read", UIO_READ);
	}
	for (size_t i = 0;
	     fn != NULL && !n->is_closed && m9e_ioctl(i, SITE_OF(fn), &call);
	     i++)
		fn(n->number, call.command, call.data, OPEN_FLAGS, curproc);
}

static int
call(const struct node *n, const char *verb)
{
	open_or_close *fn = (open_or_close *)entry_point(n->open, verb);

	return fn != NULL ? fn(n->number, OPEN_FLAGS, OPEN_MODE, curproc) :
			    ENODEV;
}

static int
unit_of(const struct plug *p)
{
	return p->softc != NULL ? p->softc->dv_unit : 0;
}

void
nodes_open(struct plug *p)
{
	const struct m9e_symbol *s;

	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++) {
		const struct node n = { s->name, (dev_t)unit_of(p), false };

		if (!is_node(s))
			continue;
		if (p->node_count == MAX_NODES) {
			m9e_warn("the driver has too many nodes to open all");
			break;
		}
		opener = p;
		open_unit = unit_of(p);
		if (call(&n, "open") == 0) {
			p->nodes[p->node_count++] = n;
			use(&n);
		}
	}
}

static void
close_node(struct node *n)
{
	const bool was_open = !n->is_closed;

	n->is_closed = true;
	if (was_open)
		call(n, "close");
}

void
nodes_close(struct plug *p)
{
	while (p->node_count != 0)
		close_node(&p->nodes[--p->node_count]);
	opener = NULL;
}

bool
nodes_are_in_use(int unit)
{
	return opener != NULL && unit == open_unit;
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
		if ((int)p->nodes[i].number >= first &&
		    (int)p->nodes[i].number <= last)
			close_node(&p->nodes[i]);
}

#endif
