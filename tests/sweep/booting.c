/* A FreeBSD driver whose SYSINIT may run only once, and starts a daemon. */
#include "support/kernel.h"

#include <sys/kernel.h>
#include <sys/kthread.h>

static int boots, served;

static void
serve(void *unused)
{
	for (;;) {
		tsleep(&served, 0, "idle", hz * 3600);
		served++;
	}
}

static void
boot(void *unused)
{
	KASSERT(boots++ == 0, ("booted twice"));
	kproc_create(serve, NULL, NULL, 0, 0, "server");
}
SYSINIT(booting, SI_SUB_DRIVERS, SI_ORDER_ANY, boot, NULL);

static void
is_served(void **state)
{
	kfree(kalloc(16, M_NOWAIT));
	wakeup(&served);
	m9_settle();
	assert_int_equal(boots, 1);
	assert_int_equal(served, 1);
}

int
main(int argc, char **argv)
{
	const struct CMUnitTest one[] = { m9_unit_test(is_served) };
	const struct CMUnitTest two[] = {
		m9_unit_test(is_served),
		m9_unit_test(is_served),
	};
	const struct CMUnitTest fresh[] = {
		m9_fresh_test(is_served),
		m9_sweep_test(is_served),
		m9_fresh_test(is_served),
	};

	RUN_IF_NAMED(argv[1], one);
	RUN_IF_NAMED(argv[1], two);
	return RUN_TESTS(fresh);
}
