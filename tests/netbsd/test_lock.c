/* mutex(9), rwlock(9), spl(9) and kpreempt(9). */
#include "support/bugs.h"

#include <sys/cpu.h>
#include <sys/kmem.h>
#include <sys/mutex.h>
#include <sys/rwlock.h>

#define assert_misuse(text, ...) \
	m9_assert_finding_with(M9_LOCK_MISUSE, text, __VA_ARGS__)

static kmutex_t a, b, spin;
static krwlock_t rw;

static void
make_locks(void)
{
	mutex_init(&a, MUTEX_DEFAULT, IPL_NONE);
	mutex_init(&b, MUTEX_DEFAULT, IPL_SOFTNET);
	mutex_init(&spin, MUTEX_DEFAULT, IPL_VM);
	rw_init(&rw);
}

static void
enter(void *lock)
{
	mutex_enter(lock);
}

static void
leave(void *lock)
{
	mutex_exit(lock);
}

static void
visit(void *lock)
{
	mutex_enter(lock);
	mutex_exit(lock);
}

static void
nest(kmutex_t *outer, kmutex_t *inner)
{
	mutex_enter(outer);
	visit(inner);
	mutex_exit(outer);
}

static void
netbsd_mutex_knows_its_owner(void **state)
{
	make_locks();
	assert_false(mutex_owned(&a));
	assert_true(mutex_tryenter(&a));
	assert_true(mutex_owned(&a));
	assert_false(mutex_tryenter(&a));
	mutex_exit(&a);
	mutex_destroy(&a);
}

static void
count(void *n)
{
	for (int i = 0; i < 1000; i++) {
		mutex_enter(&a);
		++*(int *)n;
		mutex_exit(&a);
	}
}

static void
netbsd_mutex_excludes_other_threads(void **state)
{
	struct m9_thread *t;
	int n = 0;

	make_locks();
	t = m9_thread_start(count, &n);
	count(&n);
	assert_null(m9_thread_join(t));
	assert_int_equal(n, 2000);
}

static void
netbsd_mutex_recursion_panics(void **state)
{
	make_locks();
	assert_misuse("Mutex error: lockdebug_wantlock: locking against myself",
	    nest(&a, &a));
}

static void
netbsd_mutex_exit_needs_the_owner(void **state)
{
	make_locks();
	assert_misuse("not locked", mutex_exit(&a));
	mutex_enter(&a);
	assert_misuse(
	    "not held by current LWP", m9_interrupt(M9_INTR_THREAD, leave, &a));
}

static void
netbsd_mutex_must_be_initialised_once(void **state)
{
	make_locks();
	assert_misuse(
	    "already initialized", mutex_init(&a, MUTEX_DEFAULT, IPL_NONE));
	mutex_destroy(&a);
	assert_misuse("uninitialized lock", mutex_enter(&a));
	assert_misuse(
	    "ipl == IPL_NONE", mutex_init(&a, MUTEX_ADAPTIVE, IPL_VM));
}

static void
netbsd_mutex_destroyed_while_held_panics(void **state)
{
	make_locks();
	mutex_enter(&a);
	assert_misuse("is locked or in use", mutex_destroy(&a));
}

static void
netbsd_reversal_is_found_by_instance(void **state)
{
	make_locks();
	nest(&a, &b);
	nest(&a, &b);
	assert_no_finding();
	m9_assert_finding(M9_LOCK_ORDER, nest(&b, &a));
}

static void
netbsd_kernel_checks_no_order(void **state)
{
	assert_configured("checks=kernel");
	make_locks();
	nest(&a, &b);
	nest(&b, &a);
	assert_no_finding();
}

static void
netbsd_hard_interrupt_takes_only_spin_mutexes(void **state)
{
	make_locks();
	m9_interrupt(M9_INTR_FAST, visit, &spin);
	m9_interrupt(M9_INTR_THREAD, visit, &a);
	assert_no_finding();
	m9_assert_finding_with(M9_BAD_CONTEXT,
	    "acquiring sleep lock from interrupt context",
	    m9_interrupt(M9_INTR_FAST, visit, &b));
}

static void
netbsd_spin_mutex_comes_after_adaptive(void **state)
{
	make_locks();
	nest(&a, &spin);
	assert_no_finding();
	m9_assert_finding_with(
	    M9_BAD_CONTEXT, "spin lock held", nest(&spin, &b));
}

static void
netbsd_spin_enter_needs_a_spin_mutex(void **state)
{
	make_locks();
	mutex_spin_enter(&spin);
	assert_int_equal(splsoftnet(), IPL_VM);
	mutex_spin_exit(&spin);
	assert_no_finding();
	assert_misuse("adaptive", mutex_spin_enter(&a));
	mutex_exit(&a);
}

static void
netbsd_lock_left_held_is_found(void **state)
{
	make_locks();
	assert_misuse("still held", m9_interrupt(M9_INTR_FAST, enter, &spin));
	mutex_enter(&a);
	assert_misuse("still held", m9_check());
}

static kmutex_t *
mutex_in_the_heap(void)
{
	kmutex_t *m = kmem_alloc(sizeof(*m), KM_SLEEP);

	mutex_init(m, MUTEX_DEFAULT, IPL_NONE);
	return m;
}

static void
netbsd_lock_must_be_destroyed_before_free(void **state)
{
	kmutex_t *m = mutex_in_the_heap();

	mutex_destroy(m);
	kmem_free(m, sizeof(*m));
	assert_no_finding();
	assert_misuse("allocation contains active lock",
	    kmem_free(mutex_in_the_heap(), sizeof(*m)));
	m = mutex_in_the_heap();
	mutex_enter(m);
	assert_misuse("freed while it was held", kmem_free(m, sizeof(*m)));
}

static void
netbsd_static_lock_survives_a_reset(void **state)
{
	make_locks();
	mutex_enter(&a);
	m9_reset();
	visit(&a);
	make_locks();
	visit(&a);
	assert_no_finding();
}

static void
netbsd_lock_objects_are_counted(void **state)
{
	kmutex_t *m = mutex_obj_alloc(MUTEX_DEFAULT, IPL_NONE);
	krwlock_t *r = rw_obj_alloc();

	mutex_obj_hold(m);
	assert_false(mutex_obj_free(m));
	visit(m);
	assert_true(mutex_obj_free(m));
	assert_true(rw_obj_free(r));
	m9_assert_finding(M9_DOUBLE_FREE, mutex_obj_free(m));
}

static void
read_too(void *unused)
{
	rw_enter(&rw, RW_READER);
	KASSERT(!rw_tryupgrade(&rw));
	rw_exit(&rw);
	KASSERT(!rw_tryenter(&rw, RW_WRITER));
}

static void
netbsd_rwlock_shares_upgrades_and_downgrades(void **state)
{
	make_locks();
	rw_enter(&rw, RW_READER);
	assert_null(m9_thread_join(m9_thread_start(read_too, NULL)));
	assert_true(rw_tryupgrade(&rw));
	assert_true(rw_write_held(&rw));
	assert_false(rw_read_held(&rw));
	rw_downgrade(&rw);
	assert_true(rw_read_held(&rw));
	rw_exit(&rw);
	assert_false(rw_lock_held(&rw));
	rw_destroy(&rw);
}

static void
netbsd_rwlock_reader_may_not_recurse(void **state)
{
	make_locks();
	rw_enter(&rw, RW_READER);
	assert_true(rw_tryenter(&rw, RW_READER));
	rw_exit(&rw);
	assert_misuse("Reader / writer lock error", rw_enter(&rw, RW_READER));
}

static void
netbsd_spl_left_raised_is_found(void **state)
{
	splx(splnet());
	assert_int_equal(m9_check(), 0);
	splnet();
	m9_assert_finding(M9_BAD_CONTEXT, m9_check());
}

static void
netbsd_kpreempt_must_balance(void **state)
{
	kpreempt_disable();
	kpreempt_disable();
	kpreempt_enable();
	assert_true(kpreempt_disabled());
	kpreempt_enable();
	assert_false(kpreempt_disabled());
	m9_assert_finding(M9_BAD_CONTEXT, kpreempt_enable());
	kpreempt_disable();
	assert_misuse("kpreempt_disable was still held", m9_check());
}

static void
describe(void *context)
{
	*(int *)context = 2 * cpu_intr_p() + cpu_softintr_p();
}

static void
netbsd_cpu_knows_its_context(void **state)
{
	int context;

	describe(&context);
	assert_int_equal(context, 0);
	m9_interrupt(M9_INTR_THREAD, describe, &context);
	assert_int_equal(context, 1);
	m9_interrupt(M9_INTR_FAST, describe, &context);
	assert_int_equal(context, 2);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_mutex_knows_its_owner),
		m9_unit_test(netbsd_mutex_excludes_other_threads),
		m9_unit_test(netbsd_mutex_recursion_panics),
		m9_unit_test(netbsd_mutex_exit_needs_the_owner),
		m9_unit_test(netbsd_mutex_must_be_initialised_once),
		m9_unit_test(netbsd_mutex_destroyed_while_held_panics),
		m9_unit_test(netbsd_reversal_is_found_by_instance),
		m9_unit_test(netbsd_kernel_checks_no_order),
		m9_unit_test(netbsd_hard_interrupt_takes_only_spin_mutexes),
		m9_unit_test(netbsd_spin_mutex_comes_after_adaptive),
		m9_unit_test(netbsd_spin_enter_needs_a_spin_mutex),
		m9_unit_test(netbsd_lock_left_held_is_found),
		m9_unit_test(netbsd_lock_must_be_destroyed_before_free),
		m9_unit_test(netbsd_static_lock_survives_a_reset),
		m9_unit_test(netbsd_lock_objects_are_counted),
		m9_unit_test(netbsd_rwlock_shares_upgrades_and_downgrades),
		m9_unit_test(netbsd_rwlock_reader_may_not_recurse),
		m9_unit_test(netbsd_spl_left_raised_is_found),
		m9_unit_test(netbsd_kpreempt_must_balance),
		m9_unit_test(netbsd_cpu_knows_its_context),
	};

	return RUN_TESTS(tests);
}
