/* smr_call(9) and its lists. */
#include "checks.h"

#include <sys/smr.h>

struct node {
	struct smr_entry smr;
	SMR_SLIST_ENTRY(node) slink;
	SMR_LIST_ENTRY(node) link;
	SMR_TAILQ_ENTRY(node) qlink;
	int digit;
};

static struct rwlock rwl = RWLOCK_INITIALIZER("table");

static struct node *
node_create(void)
{
	struct node *n = kalloc(sizeof(*n), M_WAITOK);

	smr_init(&n->smr);
	return n;
}

static void
node_free(void *n)
{
	kfree(n);
}

static void
read_briefly(void *done)
{
	smr_read_enter();
	smr_read_enter();
	free(malloc(8, M_TEMP, M_NOWAIT), M_TEMP, 8);
	smr_read_leave();
	SMR_ASSERT_CRITICAL();
	smr_read_leave();
	SMR_ASSERT_NONCRITICAL();
	count(done);
}

static void
openbsd_smr_sections_nest_in_any_context(void **state)
{
	struct mutex mtx = MUTEX_INITIALIZER(IPL_NET);
	int done = 0;

	m9_interrupt(M9_INTR_FAST, read_briefly, &done);
	mtx_enter(&mtx);
	read_briefly(&done);
	mtx_leave(&mtx);
	smr_read_enter();
	mtx_enter(&mtx);
	mtx_leave(&mtx);
	smr_read_leave();
	allocate_waiting(NULL);
	assert_int_equal(done, 2);
}

static void
openbsd_smr_section_may_not_sleep(void **state)
{
	smr_read_enter();
	m9_assert_finding_with(
	    M9_BAD_CONTEXT, "SMR read section", rw_enter_read(&rwl));
	rw_exit_read(&rwl);
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "spc_smrdepth == 0", allocate_waiting(NULL));
	smr_read_enter();
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "spc_smrdepth == 0", smr_barrier());
}

static void
openbsd_smr_sections_must_balance(void **state)
{
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "spc_smrdepth > 0", smr_read_leave());
	smr_read_enter();
	m9_assert_finding_with(
	    M9_LOCK_MISUSE, "SMR read section was still held", m9_check());
}

static void
openbsd_smr_assertions_check_the_section(void **state)
{
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "spc_smrdepth > 0", SMR_ASSERT_CRITICAL());
	smr_read_enter();
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "spc_smrdepth == 0", SMR_ASSERT_NONCRITICAL());
}

static void
openbsd_smr_callback_waits_for_readers(void **state)
{
	struct smr_entry smr = { NULL, NULL };
	int calls = 0;

	smr_read_enter();
	smr_call(&smr, count, &calls);
	m9_settle();
	assert_int_equal(calls, 0);
	smr_read_leave();
	smr_barrier();
	assert_int_equal(calls, 1);
}

static void
pass_barrier(void *passed)
{
	smr_flush();
	count(passed);
}

static void
openbsd_smr_barrier_waits_for_readers(void **state)
{
	struct m9_thread *writer;
	int passed = 0;

	smr_read_enter();
	writer = m9_thread_start(pass_barrier, &passed);
	m9_settle();
	assert_int_equal(passed, 0);
	smr_read_leave();
	assert_null(m9_thread_join(writer));
	assert_int_equal(passed, 1);
}

static void
openbsd_smr_entry_is_freed_only_by_its_callback(void **state)
{
	struct node *n = node_create();

	smr_call(&n->smr, node_free, n);
	smr_barrier();
	assert_no_finding();
	assert_kernel_misses(
	    M9_USE_AFTER_FREE, smr_call(&n->smr, node_free, n));
	n = node_create();
	smr_call(&n->smr, node_free, n);
	assert_kernel_misses(M9_USE_AFTER_FREE, kfree(n));
}

static void
openbsd_smr_entry_needs_smr_init_for_each_call(void **state)
{
	struct smr_entry smr = { NULL, NULL };
	int calls = 0;

	smr_call(&smr, count, &calls);
	smr_barrier();
	smr_init(&smr);
	smr_call(&smr, count, &calls);
	smr_barrier();
	assert_int_equal(calls, 2);
	assert_kernel_panics(M9_LOCK_MISUSE, "smr->smr_func == NULL",
	    smr_call(&smr, count, &calls));
}

static void
take_lock(void *unused)
{
	rw_enter_write(&rwl);
	rw_exit_write(&rwl);
}

static void
openbsd_smr_barrier_under_a_callbacks_lock_is_a_reversal(void **state)
{
	struct smr_entry smr = { NULL, NULL };

	smr_call(&smr, take_lock, NULL);
	smr_barrier();
	rw_enter_write(&rwl);
	assert_kernel_prints(M9_LOCK_ORDER, "smr", smr_barrier());
	rw_exit_write(&rwl);
}

/* A list's digits, as a decimal number. */
#define DIGITS(sort, head, field)                            \
	({                                                   \
		struct node *n_;                             \
		int all_ = 0;                                \
		SMR_##sort##_FOREACH(n_, head, field) all_ = \
		    all_ * 10 + n_->digit;                   \
		all_;                                        \
	})

#define FOUR_NODES                                              \
	{                                                       \
		{ .digit = 1 }, { .digit = 2 }, { .digit = 3 }, \
		{                                               \
			.digit = 4                              \
		}                                               \
	}

static void
openbsd_smr_slist_keeps_its_order(void **state)
{
	SMR_SLIST_HEAD(, node) head = SMR_SLIST_HEAD_INITIALIZER(head);
	struct node n[] = FOUR_NODES;

	SMR_SLIST_INSERT_HEAD_LOCKED(&head, &n[3], slink);
	SMR_SLIST_INSERT_HEAD_LOCKED(&head, &n[0], slink);
	SMR_SLIST_INSERT_AFTER_LOCKED(&n[0], &n[1], slink);
	SMR_SLIST_INSERT_AFTER_LOCKED(&n[1], &n[2], slink);
	assert_int_equal(DIGITS(SLIST, &head, slink), 1234);
	SMR_SLIST_REMOVE_LOCKED(&head, &n[2], node, slink);
	assert_ptr_equal(SMR_SLIST_NEXT(&n[2], slink), &n[3]);
	SMR_SLIST_REMOVE_AFTER_LOCKED(&n[0], slink);
	SMR_SLIST_REMOVE_HEAD_LOCKED(&head, slink);
	assert_int_equal(DIGITS(SLIST, &head, slink), 4);
}

static void
openbsd_smr_list_keeps_its_order(void **state)
{
	SMR_LIST_HEAD(, node) head;
	struct node n[] = FOUR_NODES, *each, *next;

	SMR_LIST_INIT(&head);
	SMR_LIST_INSERT_HEAD_LOCKED(&head, &n[3], link);
	SMR_LIST_INSERT_HEAD_LOCKED(&head, &n[0], link);
	SMR_LIST_INSERT_BEFORE_LOCKED(&n[3], &n[2], link);
	SMR_LIST_INSERT_AFTER_LOCKED(&n[0], &n[1], link);
	assert_int_equal(DIGITS(LIST, &head, link), 1234);
	SMR_LIST_REMOVE_LOCKED(&n[2], link);
	assert_ptr_equal(SMR_LIST_NEXT(&n[2], link), &n[3]);
	assert_int_equal(DIGITS(LIST, &head, link), 124);
	SMR_LIST_FOREACH_SAFE_LOCKED(each, &head, link, next)
	SMR_LIST_REMOVE_LOCKED(each, link);
	assert_true(SMR_LIST_EMPTY_LOCKED(&head));
}

static void
openbsd_smr_tailq_keeps_its_order(void **state)
{
	SMR_TAILQ_HEAD(nodes, node) head;
	struct node n[] = FOUR_NODES;

	SMR_TAILQ_INIT(&head);
	assert_null(SMR_TAILQ_LAST_LOCKED(&head, nodes));
	SMR_TAILQ_INSERT_HEAD_LOCKED(&head, &n[0], qlink);
	SMR_TAILQ_INSERT_AFTER_LOCKED(&head, &n[0], &n[1], qlink);
	SMR_TAILQ_INSERT_TAIL_LOCKED(&head, &n[3], qlink);
	SMR_TAILQ_INSERT_BEFORE_LOCKED(&n[3], &n[2], qlink);
	assert_int_equal(DIGITS(TAILQ, &head, qlink), 1234);
	SMR_TAILQ_REMOVE_LOCKED(&head, &n[3], qlink);
	SMR_TAILQ_REMOVE_LOCKED(&head, &n[0], qlink);
	assert_ptr_equal(SMR_TAILQ_LAST_LOCKED(&head, nodes), &n[2]);
	SMR_TAILQ_INSERT_TAIL_LOCKED(&head, &n[0], qlink);
	assert_int_equal(DIGITS(TAILQ, &head, qlink), 231);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(openbsd_smr_sections_nest_in_any_context),
		m9_unit_test(openbsd_smr_section_may_not_sleep),
		m9_unit_test(openbsd_smr_sections_must_balance),
		m9_unit_test(openbsd_smr_assertions_check_the_section),
		m9_unit_test(openbsd_smr_callback_waits_for_readers),
		m9_unit_test(openbsd_smr_barrier_waits_for_readers),
		m9_unit_test(openbsd_smr_entry_is_freed_only_by_its_callback),
		m9_unit_test(openbsd_smr_entry_needs_smr_init_for_each_call),
		m9_unit_test(
		    openbsd_smr_barrier_under_a_callbacks_lock_is_a_reversal),
		m9_unit_test(openbsd_smr_slist_keeps_its_order),
		m9_unit_test(openbsd_smr_list_keeps_its_order),
		m9_unit_test(openbsd_smr_tailq_keeps_its_order),
	};

	return RUN_TESTS(tests);
}
