/* make_dev(9).  A node is a resource. */
#include "dialect/freebsd/machine/cdev.h"

#ifdef HAS_CDEV
/* One more than the longest name needs, to show that a name is too long. */
#define NAME_SIZE (SPECNAMELEN + 2)

/* The kernel's function, which its panics name. */
#define MAKER (LEGACY ? "make_dev_credv" : "make_dev_sv")

#ifdef TREE_BEFORE_10
#define NAME_BUFFER(cdev) ((cdev)->si_name = (cdev)->__si_namebuf)
#else
#define NAME_BUFFER(cdev) ((cdev)->si_name)
#endif

#define FORMAT_NAME(name, fmt)                            \
	do {                                              \
		__builtin_va_list ap;                     \
                                                          \
		__builtin_va_start(ap, fmt);              \
		m9e_vformat(name, sizeof(name), fmt, ap); \
		__builtin_va_end(ap);                     \
	} while (0)

static const struct m9e_resource_spec node_spec = { "device node",
	"destroyed" };
#ifdef M9_KERNEL_TREE
static const struct m9e_resource_spec clones_spec = { "list of clones",
	"cleaned up" };
#endif

struct node_list device_nodes = TAILQ_HEAD_INITIALIZER(device_nodes);

void
nodes_reset(void)
{
	TAILQ_INIT(&device_nodes);
}

static struct node *
node_of(struct cdev *cdev, const char *op, m9e_site site)
{
	m9e_resource_use(&node_spec, cdev, op, site);
	return (struct node *)cdev;
}

/* With no name, find the clone that clone_create() has made ready for one. */
static struct node *
find(const char *name, const struct cdevsw *sw, int unit)
{
	struct node *n;

	m9e_enter();
	TAILQ_FOREACH(n, &device_nodes, link)
		if (name != NULL ? same_text(n->cdev.si_name, name) :
				   n->clones != NULL &&
			    n->cdev.si_devsw == sw && n->cdev.si_drv0 == unit)
			break;
	m9e_leave();
	return n;
}

static struct node *
node_new(struct cdevsw *sw, int unit, int flags, m9e_site site)
{
	struct node *n;

	n = m9e_resource_get(&node_spec, sizeof(*n),
	    (flags & MAKEDEV_NOWAIT) != 0 ? M9E_NOWAIT : M9_WAITOK, site);
	if (n == NULL)
		return NULL;
	n->cdev.si_devsw = sw;
	n->cdev.si_drv0 = unit;
	NAME_BUFFER(&n->cdev)[0] = '\0';
	m9e_enter();
	TAILQ_INSERT_TAIL(&device_nodes, n, link);
	m9e_leave();
	return n;
}

/* Drop leading and repeated slashes, and return an errno for a bad name. */
static int
tidy_name(char *name)
{
	const char *component = name;
	char *to = name;

	if (__builtin_strlen(name) > SPECNAMELEN)
		return ENAMETOOLONG;
	for (const char *from = name;; from++) {
		const char c = *from;

		if (!LEGACY &&
		    (c == ' ' || c == '"' || (c >= '\t' && c <= '\r')))
			return EINVAL;
		if (c == '/' && to == component)
			continue;
		if (c == '/' || c == '\0') {
			*to = '\0';
			if (to == component || same_text(component, ".") ||
			    same_text(component, ".."))
				return EINVAL;
			component = to + 1;
		}
		if (c == '\0')
			return find(name, NULL, 0) != NULL ? EEXIST : 0;
		*to++ = c;
	}
}

static void
check_version(const struct cdevsw *sw, m9e_site site)
{
	if (sw != NULL && sw->d_version != D_VERSION)
		m9e_rule_prints(M9_BAD_FLAGS, site,
		    "a cdevsw's d_version is not D_VERSION, so the kernel "
		    "would call none of its methods",
		    "WARNING: Device driver \"%s\" has wrong version and is "
		    "disabled.  Recompile KLD module.",
		    sw->d_name != NULL ? sw->d_name : "???");
}

/* A second make_dev() of a clone.  9 allows it for a cheap one. */
static void
check_remade(const struct cdev *cdev, m9e_site site)
{
#ifdef SI_CHEAPCLONE
	if (LEGACY && (cdev->si_flags & SI_CHEAPCLONE) != 0)
		return;
#endif
	m9e_panic(site,
	    "make_dev() by driver %s on pre-existing device (min=%x, name=%s)",
	    cdev->si_devsw->d_name, (u_int)cdev->si_drv0, cdev->si_name);
}

static int
make(struct cdev **result, struct cdevsw *sw, int unit, int flags, char *name,
    m9e_site site)
{
	struct node *n = find(NULL, sw, unit);
	int error;

	*result = NULL;
	if ((flags & MAKEDEV_WAITOK) != 0 && (flags & MAKEDEV_NOWAIT) != 0)
		m9e_panic(site, "%s: both WAITOK and NOWAIT specified", MAKER);
	if ((flags & MAKEDEV_NOWAIT) == 0)
		m9e_may_sleep("make_dev", NULL, site);
	check_version(sw, site);
	if (n != NULL && (n->cdev.si_flags & SI_NAMED) != 0)
		check_remade(&n->cdev, site);
	else if ((error = tidy_name(name)) != 0) {
		if ((flags & MAKEDEV_CHECKNAME) == 0)
			m9e_panic(site,
			    "%s: bad si_name (error=%d, si_name=%s)", MAKER,
			    error, name);
		return error;
	} else if (n == NULL && (n = node_new(sw, unit, flags, site)) == NULL)
		return ENOMEM;
	else
		m9e_format(n->cdev.si_name, SPECNAMELEN + 1, "%s", name);
	n->cdev.si_flags |=
	    SI_NAMED | flag_if(flags, MAKEDEV_ETERNAL, SI_ETERNAL);
	n->cdev.si_refcount += (flags & MAKEDEV_REF) != 0;
	*result = &n->cdev;
	return 0;
}

struct cdev *
KERNEL(make_dev)(struct cdevsw *sw, int unit, uid_t uid __unused,
    gid_t gid __unused, int mode __unused, const char *fmt, ...)
{
	char name[NAME_SIZE];
	struct cdev *cdev;

	FORMAT_NAME(name, fmt);
	make(&cdev, sw, unit, 0, name, M9E_CALLER);
	return cdev;
}

struct cdev *
KERNEL(make_dev_cred)(struct cdevsw *sw, int unit, struct ucred *cred __unused,
    uid_t uid __unused, gid_t gid __unused, int mode __unused, const char *fmt,
    ...)
{
	char name[NAME_SIZE];
	struct cdev *cdev;

	FORMAT_NAME(name, fmt);
	make(&cdev, sw, unit, 0, name, M9E_CALLER);
	return cdev;
}

struct cdev *
KERNEL(make_dev_credf)(int flags, struct cdevsw *sw, int unit,
    struct ucred *cred __unused, uid_t uid __unused, gid_t gid __unused,
    int mode __unused, const char *fmt, ...)
{
	char name[NAME_SIZE];
	struct cdev *cdev;

	FORMAT_NAME(name, fmt);
	make(&cdev, sw, unit, flags, name, M9E_CALLER);
	return cdev;
}

int
KERNEL(make_dev_p)(int flags, struct cdev **result, struct cdevsw *sw,
    struct ucred *cred __unused, uid_t uid __unused, gid_t gid __unused,
    int mode __unused, const char *fmt, ...)
{
	char name[NAME_SIZE];

	FORMAT_NAME(name, fmt);
	return make(result, sw, 0, flags, name, M9E_CALLER);
}

#ifdef make_dev_args_init
void
KERNEL(make_dev_args_init_impl)(struct make_dev_args *args, size_t size)
{
	*args = (struct make_dev_args){ .mda_size = size };
}

int
KERNEL(make_dev_s)(
    struct make_dev_args *args, struct cdev **result, const char *fmt, ...)
{
	char name[NAME_SIZE];
	int error;

	FORMAT_NAME(name, fmt);
	error = make(result, args->mda_devsw, args->mda_unit, args->mda_flags,
	    name, M9E_CALLER);
	if (error == 0) {
		(*result)->si_drv1 = args->mda_si_drv1;
		(*result)->si_drv2 = args->mda_si_drv2;
	}
	return error;
}
#endif

static int
make_alias(
    struct cdev **result, struct cdev *of, int flags, char *name, m9e_site site)
{
	struct node *parent = node_of(of, "make_dev_alias", site);
	const int error = make(result, NULL, 0, flags, name, site);

	if (error == 0) {
		(*result)->si_flags |= SI_ALIAS;
		((struct node *)*result)->parent = parent;
	}
	return error;
}

struct cdev *
KERNEL(make_dev_alias)(struct cdev *of, const char *fmt, ...)
{
	char name[NAME_SIZE];
	struct cdev *cdev;

	FORMAT_NAME(name, fmt);
	make_alias(&cdev, of, 0, name, M9E_CALLER);
	return cdev;
}

int
KERNEL(make_dev_alias_p)(
    int flags, struct cdev **result, struct cdev *of, const char *fmt, ...)
{
	char name[NAME_SIZE];

	FORMAT_NAME(name, fmt);
	return make_alias(result, of, flags, name, M9E_CALLER);
}

void
KERNEL(dev_depends)(struct cdev *parent, struct cdev *child)
{
	node_of(child, "dev_depends", M9E_CALLER)->parent =
	    node_of(parent, "dev_depends", M9E_CALLER);
}

/* One that goes with this node, or with this list of clones. */
static struct node *
dependant_of(const void *owner)
{
	struct node *n;

	m9e_enter();
	TAILQ_FOREACH(n, &device_nodes, link)
		if (n->parent == owner || n->clones == owner)
			break;
	m9e_leave();
	return n;
}

static void
destroy(struct node *n, m9e_site site)
{
	struct node *other;

	if (m9e_resource_is_live(&node_spec, n)) {
		if (n->is_destroyed)
			m9e_panic(site,
			    "WARNING: Driver mistake: destroy_dev on %d",
			    n->cdev.si_drv0);
		if ((n->cdev.si_flags & SI_ETERNAL) != 0)
			m9e_panic(site,
			    "WARNING: Driver mistake: destroy_dev on eternal "
			    "%d",
			    n->cdev.si_drv0);
		while ((other = dependant_of(n)) != NULL)
			destroy(other, site);
		node_drain(n, site);
		node_forget_file(n);
		m9e_enter();
		TAILQ_REMOVE(&device_nodes, n, link);
		m9e_leave();
		n->is_destroyed = true;
		n->cdev.si_devsw = NULL;
		n->cdev.si_drv1 = n->cdev.si_drv2 = NULL;
		if (n->cdev.si_refcount != 0)
			return;
	}
	m9e_resource_put(&node_spec, n, "destroy_dev", site);
}

void
KERNEL(destroy_dev)(struct cdev *cdev)
{
	m9e_may_sleep("destroy_dev", NULL, M9E_CALLER);
	destroy((struct node *)cdev, M9E_CALLER);
}

void
KERNEL(dev_ref)(struct cdev *cdev)
{
	__atomic_fetch_add(
	    &node_of(cdev, "dev_ref", M9E_CALLER)->cdev.si_refcount, 1,
	    __ATOMIC_RELAXED);
}

void
KERNEL(dev_rel)(struct cdev *cdev)
{
	struct node *n = node_of(cdev, "dev_rel", M9E_CALLER);

	if (__atomic_load_n(&cdev->si_refcount, __ATOMIC_RELAXED) <= 0)
		m9e_panic(M9E_CALLER, "dev_rel(%s) gave negative count",
		    cdev->si_name);
	if (__atomic_sub_fetch(&cdev->si_refcount, 1, __ATOMIC_ACQ_REL) == 0 &&
	    n->is_destroyed)
		m9e_resource_put(&node_spec, n, "dev_rel", M9E_CALLER);
}

const char *
KERNEL(devtoname)(struct cdev *cdev)
{
	return node_of(cdev, "devtoname", M9E_CALLER)->cdev.si_name;
}

#ifdef M9_KERNEL_TREE
/* No node is looked up by a name that does not exist, so none is waited for. */
void
KERNEL(drain_dev_clone_events)(void)
{
	m9e_may_sleep("drain_dev_clone_events", NULL, M9E_CALLER);
}

void
KERNEL(clone_setup)(struct clonedevs **list)
{
	m9e_may_sleep("clone_setup", NULL, M9E_CALLER);
	*list = m9e_resource_get(&clones_spec, 1, M9_WAITOK, M9E_CALLER);
}

/* Return whether the clone is new, and so still needs make_dev(). */
int
KERNEL(clone_create)(struct clonedevs **list, struct cdevsw *sw, int *unit,
    struct cdev **result, int extra)
{
	struct node *n;

	m9e_resource_use(&clones_spec, *list, "clone_create", M9E_CALLER);
	if ((sw->d_flags & D_NEEDMINOR) == 0)
		m9e_panic(M9E_CALLER,
		    "clone_create() on cdevsw without minor numbers");
	m9e_may_sleep("clone_create", NULL, M9E_CALLER);
	if (*unit == -1)
		while (find(NULL, sw, ++*unit | extra) != NULL)
			continue;
	if ((n = find(NULL, sw, *unit | extra)) != NULL) {
		*result = &n->cdev;
		return 0;
	}
	n = node_new(sw, *unit | extra, 0, M9E_CALLER);
	n->clones = *list;
	*result = &n->cdev;
	return 1;
}

void
KERNEL(clone_cleanup)(struct clonedevs **list)
{
	struct node *n;

	if (*list == NULL)
		return;
	while ((n = dependant_of(*list)) != NULL)
		destroy(n, M9E_CALLER);
	m9e_resource_put(&clones_spec, *list, "clone_cleanup", M9E_CALLER);
	*list = NULL;
}
#endif
#endif
