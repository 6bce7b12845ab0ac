/* percpu(9), xcall(9) and pserialize(9), for one processor. */
#include "dialect/netbsd/netbsd.h"

#include <sys/cpu.h>
#include <sys/intr.h>

#include "engine/machine.h"

#if __has_include(<sys/percpu.h>)

typedef void visitor(void *data, void *arg, struct cpu_info *);

struct percpu {
	visitor *destructor;
	void *arg;
	char data[] __attribute__((__aligned__(16)));
};

static const struct m9e_resource_spec percpu_spec = { "per-CPU area", "freed" };
static const struct m9e_resource_spec pserialize_spec = { "pserialize object",
	"destroyed" };

void KERNEL(kpreempt_disable)(void);
void KERNEL(kpreempt_enable)(void);

static struct percpu *
create(const char *op, size_t size, m9e_site site)
{
	m9e_may_sleep(op, NULL, site);
	return m9e_resource_get(
	    &percpu_spec, sizeof(struct percpu) + size, M9_WAITOK, site);
}

struct percpu *
KERNEL(percpu_alloc)(size_t size)
{
	return create("percpu_alloc", size, M9E_CALLER);
}

struct percpu *
KERNEL(percpu_create)(
    size_t size, visitor *constructor, visitor *destructor, void *arg)
{
	struct percpu *pc = create("percpu_create", size, M9E_CALLER);

	pc->destructor = destructor;
	pc->arg = arg;
	if (constructor != NULL)
		constructor(pc->data, arg, curcpu());
	return pc;
}

void
KERNEL(percpu_free)(struct percpu *pc, size_t size __unused)
{
	m9e_may_sleep("percpu_free", NULL, M9E_CALLER);
	if (m9e_resource_is_live(&percpu_spec, pc) && pc->destructor != NULL)
		pc->destructor(pc->data, pc->arg, curcpu());
	m9e_resource_put(&percpu_spec, pc, "percpu_free", M9E_CALLER);
}

void *
KERNEL(percpu_getref)(struct percpu *pc)
{
	m9e_resource_use(&percpu_spec, pc, "percpu_getref", M9E_CALLER);
	KERNEL(kpreempt_disable)();
	return pc->data;
}

void
KERNEL(percpu_putref)(struct percpu *pc __unused)
{
	KERNEL(kpreempt_enable)();
}

void *
KERNEL(percpu_getptr_remote)(struct percpu *pc, struct cpu_info *ci __unused)
{
	m9e_resource_use(&percpu_spec, pc, "percpu_getptr_remote", M9E_CALLER);
	return pc->data;
}

void
KERNEL(percpu_foreach)(struct percpu *pc, visitor *fn, void *arg)
{
	m9e_may_sleep("percpu_foreach", NULL, M9E_CALLER);
	m9e_resource_use(&percpu_spec, pc, "percpu_foreach", M9E_CALLER);
	fn(pc->data, arg, curcpu());
}

void
KERNEL(percpu_foreach_xcall)(
    struct percpu *pc, u_int flags __unused, visitor *fn, void *arg)
{
	m9e_may_sleep("percpu_foreach_xcall", NULL, M9E_CALLER);
	m9e_resource_use(&percpu_spec, pc, "percpu_foreach_xcall", M9E_CALLER);
	fn(pc->data, arg, curcpu());
}

/* The areas never move, so there is nothing to hold still. */
void
KERNEL(percpu_traverse_enter)(void)
{
	m9e_may_sleep("percpu_traverse_enter", NULL, M9E_CALLER);
}

void
KERNEL(percpu_traverse_exit)(void)
{
}

/* The call is made at once, so its ticket says nothing. */
static uint64_t
cross_call(
    const char *op, void (*fn)(void *, void *), void *a, void *b, m9e_site site)
{
	m9e_may_sleep(op, NULL, site);
	fn(a, b);
	return 0;
}

uint64_t
KERNEL(xc_broadcast)(
    u_int flags __unused, void (*fn)(void *, void *), void *a, void *b)
{
	return cross_call("xc_broadcast", fn, a, b, M9E_CALLER);
}

uint64_t
KERNEL(xc_unicast)(u_int flags __unused, void (*fn)(void *, void *), void *a,
    void *b, struct cpu_info *ci)
{
	if (ci == NULL)
		m9e_panic(M9E_CALLER, ASSERTION("ci != NULL"));
	return cross_call("xc_unicast", fn, a, b, M9E_CALLER);
}

void
KERNEL(xc_wait)(uint64_t ticket __unused)
{
	m9e_may_sleep("xc_wait", NULL, M9E_CALLER);
}

void
KERNEL(xc_barrier)(u_int flags __unused)
{
	m9e_may_sleep("xc_barrier", NULL, M9E_CALLER);
}

/* The level goes in the flags, which the calls above ignore. */
u_int
KERNEL(xc_encode_ipl)(int ipl)
{
	return (u_int)ipl << 8;
}

/* Guarded by m9e_enter().  A reset ends every section. */
static struct {
	unsigned long boot;
	unsigned count;
} readers;

static unsigned
count_readers(int change)
{
	unsigned count;

	m9e_enter();
	if (readers.boot != boot_number)
		readers.count = 0;
	readers.boot = boot_number;
	count = readers.count += (unsigned)change;
	m9e_leave();
	return count;
}

void *
KERNEL(pserialize_create)(void)
{
	m9e_may_sleep("pserialize_create", NULL, M9E_CALLER);
	return m9e_resource_get(&pserialize_spec, 1, M9_WAITOK, M9E_CALLER);
}

void
KERNEL(pserialize_destroy)(void *psz)
{
	m9e_resource_put(
	    &pserialize_spec, psz, "pserialize_destroy", M9E_CALLER);
}

int
KERNEL(pserialize_read_enter)(void)
{
	count_readers(1);
	return m9e_spl_raise(IPL_SOFTSERIAL, M9E_CALLER);
}

void
KERNEL(pserialize_read_exit)(int s)
{
	m9e_spl_set(s);
	if (count_readers(-1) == 0)
		m9e_wakeup(&readers, M9E_ALL);
}

/* Newer releases ignore the object, and pass NULL for it. */
void
KERNEL(pserialize_perform)(void *psz __unused)
{
	m9e_may_sleep("pserialize_perform", NULL, M9E_CALLER);
	while (count_readers(0) != 0) {
		m9e_sleep_prepare(&readers, "psrlz");
		m9e_sleep_finish(ticks_to_nanoseconds(1), M9E_CALLER);
	}
}

/* These two are for assertions, and say yes unless they know better. */
bool
KERNEL(pserialize_in_read_section)(void)
{
	return count_readers(0) != 0;
}

bool
KERNEL(pserialize_not_in_read_section)(void)
{
	return count_readers(0) == 0 || m9e_context.ipl < IPL_SOFTSERIAL;
}

#endif
