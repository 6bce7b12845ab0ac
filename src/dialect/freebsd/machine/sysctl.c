/*
 * sysctl_add_oid(9) and its contexts.  A node is a resource.  There is no tree
 * of names, so one never clashes with another.
 */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
#if __FreeBSD_version >= 1200000
#define LABEL_PARAMETER , const char *label __unused
#else
#define LABEL_PARAMETER
#endif

struct node {
	struct sysctl_oid oid; /* first */
	struct sysctl_ctx_entry entry;
	void *children;
	struct sysctl_ctx_list *context; /* or NULL */
	LIST_ENTRY(node) link;
	bool was_used;
};

static const struct m9e_resource_spec node_spec = { "sysctl node", "removed" };

static LIST_HEAD(, node) nodes; /* changed under m9e_enter() */

/* Before 11, a node points to its list of children.  Ours stays empty. */
void
sysctl_node_prepare(struct sysctl_oid *oid, void **children)
{
	oid->oid_kind |= CTLTYPE_NODE;
	*children = NULL;
	oid->oid_arg1 = children;
}

void
sysctls_reset(void)
{
	LIST_INIT(&nodes);
}

struct sysctl_oid *
KERNEL(sysctl_add_oid)(struct sysctl_ctx_list *context,
    struct sysctl_oid_list *parent, int number, const char *name __unused,
    int kind, void *arg1, intmax_t arg2, int (*handler)(SYSCTL_HANDLER_ARGS),
    const char *fmt, const char *description __unused LABEL_PARAMETER)
{
	struct node *n;

	if (parent == NULL)
		return NULL;
	m9e_may_sleep("sysctl_add_oid", NULL, M9E_CALLER);
	n = m9e_resource_get(&node_spec, sizeof(*n), M9_WAITOK, M9E_CALLER);
	n->oid = (struct sysctl_oid){ .oid_parent = parent,
		.oid_number = number,
		.oid_kind = (u_int)kind,
		.oid_arg1 = arg1,
		.oid_arg2 = arg2,
		.oid_name = "",
		.oid_handler = handler,
		.oid_fmt = fmt };
	if ((kind & CTLTYPE) == CTLTYPE_NODE && handler == NULL)
		sysctl_node_prepare(&n->oid, &n->children);
	n->entry.entry = &n->oid;
	n->context = context;
	m9e_enter();
	if (context != NULL)
		TAILQ_INSERT_HEAD(context, &n->entry, link);
	LIST_INSERT_HEAD(&nodes, n, link);
	m9e_leave();
	return &n->oid;
}

static void
node_remove(struct sysctl_oid *oid, const char *op, m9e_site site)
{
	struct node *n = (struct node *)oid;

	m9e_enter();
	if (m9e_resource_is_live(&node_spec, n)) {
		if (n->context != NULL)
			TAILQ_REMOVE(n->context, &n->entry, link);
		LIST_REMOVE(n, link);
	}
	m9e_leave();
	m9e_resource_put(&node_spec, n, op, site);
}

static struct node *
child_of(struct sysctl_oid *oid)
{
	struct node *n;

	m9e_enter();
	LIST_FOREACH(n, &nodes, link)
		if (n->oid.oid_parent == SYSCTL_CHILDREN(oid))
			break;
	m9e_leave();
	return n;
}

static void
subtree_remove(struct sysctl_oid *oid, m9e_site site)
{
	struct node *child;

	while ((child = child_of(oid)) != NULL)
		subtree_remove(&child->oid, site);
	node_remove(oid, "sysctl_remove_oid", site);
}

int
KERNEL(sysctl_remove_oid)(struct sysctl_oid *oid, int delete, int recurse)
{
	m9e_may_sleep("sysctl_remove_oid", NULL, M9E_CALLER);
	if (oid == NULL)
		return EINVAL;
	if (!m9e_resource_is_live(&node_spec, oid))
		node_remove(oid, "sysctl_remove_oid", M9E_CALLER);
	else if (!recurse && child_of(oid) != NULL)
		return ENOTEMPTY;
	else if (delete)
		subtree_remove(oid, M9E_CALLER);
	return 0;
}

#ifndef M9_KERNEL_TREE
#define VALUE_SIZE 1024

static struct node *
next_unused(void)
{
	struct node *n;

	m9e_enter();
	LIST_FOREACH(n, &nodes, link)
		if (!n->was_used && n->oid.oid_handler != NULL) {
			n->was_used = true;
			break;
		}
	m9e_leave();
	return n;
}

static int
ask(struct sysctl_oid *oid, struct sysctl_req *req)
{
	const bool takes_giant = (oid->oid_kind & CTLFLAG_MPSAFE) == 0;
	int error;

	req->td = curthread;
	Giant_pickup(takes_giant, NULL);
	error = oid->oid_handler(oid, oid->oid_arg1, oid->oid_arg2, req);
	if (takes_giant)
		m9e_lock_release(GIANT, M9E_EXCLUSIVE, NULL);
	return error;
}

/* Read each leaf, and write the same value to one that allows it. */
void
sysctls_use(void)
{
	struct node *n;

	while ((n = next_unused()) != NULL) {
		char value[VALUE_SIZE] = { 0 };
		struct sysctl_req read = { .oldptr = value,
			.oldlen = sizeof(value) };

		if (ask(&n->oid, &read) == 0 &&
		    m9e_resource_is_live(&node_spec, n) &&
		    (n->oid.oid_kind & CTLFLAG_WR) != 0)
			ask(&n->oid,
			    &(struct sysctl_req){ .newptr = value,
				.newlen = (n->oid.oid_kind & CTLTYPE) ==
					CTLTYPE_STRING ?
				    strnlen(value, sizeof(value)) :
				    read.oldidx });
	}
}
#endif

int
KERNEL(sysctl_ctx_init)(struct sysctl_ctx_list *context)
{
	if (context == NULL)
		return EINVAL;
	TAILQ_INIT(context);
	return 0;
}

void
sysctl_context_free(struct sysctl_ctx_list *context, m9e_site site)
{
	while (!TAILQ_EMPTY(context))
		node_remove(
		    TAILQ_FIRST(context)->entry, "sysctl_ctx_free", site);
}

int
KERNEL(sysctl_ctx_free)(struct sysctl_ctx_list *context)
{
	m9e_may_sleep("sysctl_ctx_free", NULL, M9E_CALLER);
	sysctl_context_free(context, M9E_CALLER);
	return 0;
}
#endif
