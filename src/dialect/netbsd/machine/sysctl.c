/*
 * sysctl(9).  A path may run through any fixed number, such as CTL_HW, whose
 * node the rest of the kernel would have made.  m9e_enter() guards the tree.
 */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#include <sys/sysctl.h>

#define MAX_SETUPS 64
#define VALUE_SIZE 256

typedef void setup(struct sysctllog **);

struct knob {
	struct sysctlnode node; /* first: each converts to the other */
	TAILQ_ENTRY(knob) entry;
	const struct sysctllog *log; /* whose teardown destroys it, or NULL */
	bool is_drivers;
	u_quad_t own_data[];
};

static const struct m9e_resource_spec node_spec = { "sysctl node",
	"destroyed" };
static const struct m9e_resource_spec log_spec = { "sysctl log", "torn down" };

static TAILQ_HEAD(knobs, knob) knobs = TAILQ_HEAD_INITIALIZER(knobs);
static struct sysctlnode root = { .sysctl_flags = CTLTYPE_NODE };
static int next_number = CREATE_BASE;

void
sysctls_reset(void)
{
	TAILQ_INIT(&knobs);
	next_number = CREATE_BASE;
}

#ifdef M9_KERNEL_TREE
/* The linker makes these only if the section exists. */
extern setup *const __start_link_set_sysctl_funcs[] __attribute__((__weak__));
extern setup *const __stop_link_set_sysctl_funcs[] __attribute__((__weak__));

/* The fixed nodes that this would make are made when a path needs them. */
void
KERNEL(sysctl_basenode_init)(void)
{
}

#define FIRST_SETUP   __start_link_set_sysctl_funcs
#define END_OF_SETUPS __stop_link_set_sysctl_funcs
#else
static setup *setups[MAX_SETUPS];
static size_t setup_count;

#define FIRST_SETUP   setups
#define END_OF_SETUPS (setups + setup_count)

void
m9k_sysctl_register(setup *fn)
{
	if (setup_count == MAX_SETUPS)
		m9e_panic(M9E_CALLER, "the program has over %d of SYSCTL_SETUP",
		    MAX_SETUPS);
	setups[setup_count++] = fn;
}
#endif

/* Those of the tree's subsystems would only draw in more of it. */
__attribute__((__no_sanitize_address__)) void
sysctls_set_up(void)
{
	for (setup *const *fn = FIRST_SETUP; fn < END_OF_SETUPS; fn++)
		if (*fn != NULL && !m9e_in_library(*fn))
			(*fn)(NULL);
}

/* The child that has this number or this name; with neither, any. */
static struct knob *
child_of(const struct sysctlnode *parent, int number, const char *name)
{
	struct knob *k;

	TAILQ_FOREACH(k, &knobs, entry)
		if (k->node.sysctl_parent == parent &&
		    (k->node.sysctl_num == number ||
			(name != NULL ? strcmp(k->node.sysctl_name, name) == 0 :
					number < 0)))
			break;
	return k;
}

static struct knob *
add_knob(
    const struct sysctlnode *parent, int number, size_t room, m9e_site site)
{
	struct knob *k = m9e_resource_get(
	    &node_spec, sizeof(*k) + room, M9_WAITOK | M9E_IN_PLACE, site);

	k->node.sysctl_parent = __UNCONST(parent);
	k->node.sysctl_num = number != CTL_CREATE ? number : next_number++;
	k->node.sysctl_flags = CTLTYPE_NODE | CTLFLAG_PERMANENT;
	TAILQ_INSERT_TAIL(&knobs, k, entry);
	return k;
}

struct path {
	int numbers[CTL_MAXNAME];
	size_t length;
};

static int
read_path(struct path *p, __builtin_va_list ap)
{
	for (p->length = 0; p->length < CTL_MAXNAME; p->length++) {
		const int number = __builtin_va_arg(ap, int);

		if (number == CTL_EOL)
			return p->length != 0 ? 0 : EINVAL;
		p->numbers[p->length] = number;
		if (number == CTL_CREATE) {
			p->length++;
			return 0;
		}
	}
	return ENAMETOOLONG;
}

/* Follow all of a path but its last number. */
static int
find_parent(const struct sysctlnode **node, const struct path *p, m9e_site site)
{
	for (size_t i = 0; i + 1 < p->length; i++) {
		struct knob *k;

		if (p->numbers[i] < 0)
			return ENOENT;
		k = child_of(*node, p->numbers[i], NULL);
		if (k == NULL && p->numbers[i] >= CREATE_BASE)
			return ENOENT;
		if (k == NULL)
			m9_keep(k = add_knob(*node, p->numbers[i], 0, site));
		*node = &k->node;
	}
	return SYSCTL_TYPE((*node)->sysctl_flags) == CTLTYPE_NODE ? 0 : ENOTDIR;
}

static bool
is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static int
check_name(const char *name)
{
	if (strlen(name) >= SYSCTL_NAMELEN)
		return ENAMETOOLONG;
	for (const char *s = name; *s != '\0'; s++)
		if (!is_digit(*s) && *s != '-' && *s != '_' &&
		    ((*s | ' ') < 'a' || (*s | ' ') > 'z'))
			return EINVAL;
	return name[0] == '\0' || is_digit(name[0]) ? EINVAL : 0;
}

static size_t
size_of(const struct sysctlnode *n)
{
	switch (SYSCTL_TYPE(n->sysctl_flags)) {
	case CTLTYPE_BOOL:
		return sizeof(bool);
	case CTLTYPE_INT:
		return sizeof(int);
	case CTLTYPE_QUAD:
		return sizeof(u_quad_t);
	case CTLTYPE_STRING:
		if (n->sysctl_size == 0 && n->sysctl_data != NULL)
			return strlen(n->sysctl_data) + 1;
		return n->sysctl_size;
	default:
		return n->sysctl_size;
	}
}

static bool
has_data(const struct sysctlnode *n)
{
	return SYSCTL_TYPE(n->sysctl_flags) != CTLTYPE_NODE &&
	    (n->sysctl_flags & CTLFLAG_IMMEDIATE) == 0;
}

/*
 * A node may stay for good, unless it points into the heap.  If it has a log,
 * that is what the driver must not forget.
 */
static struct knob *
create(const struct sysctlnode *model, bool logged, m9e_site site)
{
	const bool owns =
	    has_data(model) && (model->sysctl_flags & CTLFLAG_OWNDATA) != 0;
	struct knob *k = add_knob(model->sysctl_parent, model->sysctl_num,
	    owns ? size_of(model) : 0, site);
	const int number = k->node.sysctl_num;

	k->node = *model;
	k->node.sysctl_num = number;
	k->node.sysctl_size = size_of(model);
	k->is_drivers = !m9e_in_library(site);
	if (owns && model->sysctl_data != NULL)
		__builtin_memcpy(
		    k->own_data, model->sysctl_data, size_of(model));
	if (owns)
		k->node.sysctl_data = k->own_data;
	if (logged || owns || !k->is_drivers || !has_data(model) ||
	    m9e_dma_memory(m9e_dma_address(model->sysctl_data)) == NULL)
		m9_keep(k);
	return k;
}

/* The same node may be created any number of times. */
static int
find_or_create(
    const struct sysctlnode *model, bool logged, struct knob **k, m9e_site site)
{
	*k = child_of(
	    model->sysctl_parent, model->sysctl_num, model->sysctl_name);
	if (*k == NULL)
		*k = create(model, logged, site);
	else if ((*k)->node.sysctl_name[0] == '\0')
		strlcpy(
		    (*k)->node.sysctl_name, model->sysctl_name, SYSCTL_NAMELEN);
	else if (strcmp((*k)->node.sysctl_name, model->sysctl_name) != 0 ||
	    (*k)->node.sysctl_func != model->sysctl_func ||
	    (model->sysctl_num != CTL_CREATE &&
		model->sysctl_num != (*k)->node.sysctl_num))
		return EEXIST;
	return 0;
}

static void
add_to_log(struct sysctllog **log, struct knob *k, m9e_site site)
{
	if (*log == NULL) {
		*log = m9e_resource_get(
		    &log_spec, 1, M9_WAITOK | M9E_IN_PLACE, site);
		if (m9e_in_library(site))
			m9_keep(*log);
	}
	m9e_resource_use(&log_spec, *log, "sysctl_createv", site);
	k->log = *log;
}

int
KERNEL(sysctl_createv)(struct sysctllog **log, int cflags,
    const struct sysctlnode **from, const struct sysctlnode **created,
    int flags, int type, const char *name, const char *description __unused,
    sysctlfn fn, u_quad_t value, void *data, size_t size, ...)
{
	const struct sysctlnode *parent = from != NULL ? *from : &root;
	struct sysctlnode model = { .sysctl_flags = SYSCTL_VERSION |
		    (uint32_t)(type | flags) };
	__builtin_va_list ap;
	struct knob *k = NULL;
	struct path path;
	int error;

	if (parent == NULL) {
		printf("sysctl_createv: rnode NULL\n");
		return EINVAL;
	}
	m9e_require_live(parent, "sysctl node", M9E_CALLER);
	m9e_may_sleep("sysctl_createv", NULL, M9E_CALLER);
	if (created != NULL)
		*created = NULL;
	__builtin_va_start(ap, size);
	error = cflags != 0 ? EINVAL : read_path(&path, ap);
	__builtin_va_end(ap);
	if (error != 0 || (error = check_name(name)) != 0)
		return error;
	if ((flags & CTLFLAG_IMMEDIATE) != 0 &&
	    (type == CTLTYPE_STRING || type == CTLTYPE_STRUCT))
		return EINVAL;
	if (log != NULL)
		model.sysctl_flags &= ~(uint32_t)CTLFLAG_PERMANENT;
	strlcpy(model.sysctl_name, name, SYSCTL_NAMELEN);
	model.sysctl_num = path.numbers[path.length - 1];
	model.sysctl_func = fn;
	model.sysctl_size = size;
	if (has_data(&model))
		model.sysctl_data = data;
	else if (type != CTLTYPE_NODE)
		model.sysctl_qdata = value;
	m9e_enter();
	error = find_parent(&parent, &path, M9E_CALLER);
	model.sysctl_parent = __UNCONST(parent);
	if (error == 0)
		error = find_or_create(&model, log != NULL, &k, M9E_CALLER);
	if (error == 0 && log != NULL &&
	    (k->node.sysctl_flags & CTLFLAG_PERMANENT) == 0)
		add_to_log(log, k, M9E_CALLER);
	m9e_leave();
	if (error != 0)
		printf("sysctl_createv: sysctl_create(%s) returned %d\n", name,
		    error);
	else if (created != NULL)
		*created = &k->node;
	return error;
}

static bool
destroy(struct knob *k, const char *op, m9e_site site)
{
	if ((k->node.sysctl_flags & CTLFLAG_PERMANENT) != 0 ||
	    child_of(&k->node, -1, NULL) != NULL)
		return false;
	TAILQ_REMOVE(&knobs, k, entry);
	m9e_resource_put(&node_spec, k, op, site);
	return true;
}

/* It is no error if the node has children left, or its parent is missing. */
int
KERNEL(sysctl_destroyv)(struct sysctlnode *from, ...)
{
	const struct sysctlnode *parent = from != NULL ? from : &root;
	__builtin_va_list ap;
	struct path path;
	struct knob *k;
	int error;

	m9e_require_live(parent, "sysctl node", M9E_CALLER);
	lockdebug_takes_mutex("sysctl_destroyv", M9E_CALLER);
	__builtin_va_start(ap, from);
	error = read_path(&path, ap);
	__builtin_va_end(ap);
	if (error != 0)
		return error;
	m9e_enter();
	if (find_parent(&parent, &path, M9E_CALLER) == 0) {
		if ((k = child_of(parent, path.numbers[path.length - 1], "")) ==
		    NULL)
			error = ENOENT;
		else if ((k->node.sysctl_flags & CTLFLAG_PERMANENT) != 0)
			error = EPERM;
		else
			destroy(k, "sysctl_destroyv", M9E_CALLER);
	}
	m9e_leave();
	return error;
}

/* A child is newer than its parent, so going backwards empties each in time. */
void
KERNEL(sysctl_teardown)(struct sysctllog **log)
{
	struct knob *k, *older;

	if (log == NULL || *log == NULL)
		return;
	lockdebug_takes_mutex("sysctl_teardown", M9E_CALLER);
	m9e_resource_put(&log_spec, *log, "sysctl_teardown", M9E_CALLER);
	m9e_enter();
	for (k = TAILQ_LAST(&knobs, knobs); k != NULL; k = older) {
		older = TAILQ_PREV(k, knobs, entry);
		if (k->log != *log)
			continue;
		k->log = NULL;
		if (k->node.sysctl_parent != &root)
			((struct knob *)k->node.sysctl_parent)->log = *log;
		destroy(k, "sysctl_teardown", M9E_CALLER);
	}
	m9e_leave();
	*log = NULL;
}

static int
store(const struct sysctlnode *n, char *data, const void *value, size_t size,
    m9e_site site)
{
	const int type = (int)SYSCTL_TYPE(n->sysctl_flags);

	if (type == CTLTYPE_STRING ? size > n->sysctl_size ||
		    (size == n->sysctl_size &&
			((const char *)value)[size - 1] != '\0') :
				     size != n->sysctl_size)
		return EINVAL;
	if (type == CTLTYPE_BOOL && *(const unsigned char *)value > 1)
		return EINVAL;
	if (m9e_clip(data, n->sysctl_size, true, site) == n->sysctl_size) {
		__builtin_memmove(data, value, size);
		__builtin_memset(data + size, 0, n->sysctl_size - size);
	}
	return 0;
}

/* The buffers are the kernel's own, as when there is no LWP. */
int
KERNEL(sysctl_lookup)(const int *name __unused, u_int namelen, void *oldp,
    size_t *oldlenp, const void *newp, size_t newlen, const int *oname __unused,
    struct lwp *l __unused, const struct sysctlnode *n)
{
	char *data = has_data(n) ? n->sysctl_data : __UNCONST(&n->sysctl_qdata);
	const bool writes = newp != NULL && newlen != 0;
	size_t size = n->sysctl_size;

	if (SYSCTL_TYPE(n->sysctl_flags) == CTLTYPE_NODE || namelen != 0)
		return EINVAL;
	if (writes && (n->sysctl_flags & CTLFLAG_READWRITE) == 0)
		return EPERM;
	if (data == NULL)
		return EFAULT;
	if (SYSCTL_TYPE(n->sysctl_flags) == CTLTYPE_STRING)
		size = strlen(data) + 1;
	if (oldp != NULL) {
		const size_t shown =
		    m9e_clip(data, MIN(size, *oldlenp), false, M9E_CALLER);

		m9e_copying_out(data, shown, "sysctl_lookup", M9E_CALLER);
		__builtin_memcpy(oldp, data, shown);
	}
	*oldlenp = size;
	return writes ? store(n, data, newp, newlen, M9E_CALLER) : 0;
}

void
sysctls_read(void)
{
	const struct knob *k;

	TAILQ_FOREACH(k, &knobs, entry) {
		u_quad_t value[VALUE_SIZE / sizeof(u_quad_t)];
		const int path[] = { k->node.sysctl_num, 0 };
		size_t size = sizeof(value);

		if (k->is_drivers && k->node.sysctl_func != NULL &&
		    SYSCTL_TYPE(k->node.sysctl_flags) != CTLTYPE_NODE)
			k->node.sysctl_func(path + 1, 0, value, &size, NULL, 0,
			    path, curlwp, &k->node);
	}
}

#endif
