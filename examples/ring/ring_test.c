/* Unit tests for ring(4).  Each starts afresh and is checked for leaks. */
#include <sys/errno.h>

#include <malloc9/cmocka.h>

#include "device.h"

static struct ring_softc sc;
static char data[16];
static size_t done;

static void
read_frames(void *unused)
{
	(void)unused;
	if (ring_read(&sc, data, sizeof(data), &done) != 0)
		m9_fail("the read failed");
}

static void
frames_are_read_in_order(void **state)
{
	(void)state;
	assert_int_equal(ring_attach(&sc), 0);
	device_receive(&sc, "ping");
	device_receive(&sc, "pong");
	read_frames(NULL);
	assert_int_equal(done, 8);
	assert_memory_equal(data, "pingpong", 8);
	ring_detach(&sc);
}

static void
attach_unwinds_when_a_buffer_is_refused(void **state)
{
	(void)state;
	m9_fail_nth(5);
	assert_int_equal(ring_attach(&sc), ENOMEM);
	assert_int_equal(m9_type_stats("devbuf")->in_use, 0);
}

static void
a_frame_that_comes_while_read_sleeps_is_kept(void **state)
{
	struct m9_thread *reader;

	(void)state;
	assert_int_equal(ring_attach(&sc), 0);
	device_receive(&sc, "ping");

	m9_rule_add(&(struct m9_rule){ .action = M9_HOLD, .type = "temp" });
	reader = m9_thread_start(read_frames, NULL);
	m9_wait_asleep(1);
	device_receive(&sc, "pong");
	m9_release();
	assert_null(m9_thread_join(reader));

	assert_int_equal(done, 4);
	assert_int_equal(sc.sc_queued, 4);
	ring_detach(&sc);
}

static void
an_overrun_panics(void **state)
{
	(void)state;
	assert_int_equal(ring_attach(&sc), 0);
	sc.sc_slots[0]->rb_len = RING_BUFSIZE + 1;
	m9_assert_panics_with("overran slot 0",
	    m9_interrupt(M9_INTR_FAST, device_interrupt, &sc));
}

static void
any_allocation_may_fail(void **state)
{
	(void)state;
	if (ring_attach(&sc) != 0)
		return;
	device_receive(&sc, "ping");
	assert_int_equal(sc.sc_stats->rs_frames + sc.sc_stats->rs_drops, 1);
	ring_detach(&sc);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_fresh_test(frames_are_read_in_order),
		m9_fresh_test(attach_unwinds_when_a_buffer_is_refused),
		m9_fresh_test(a_frame_that_comes_while_read_sleeps_is_kept),
		m9_fresh_test(an_overrun_panics),
		m9_sweep_test(any_allocation_may_fail),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
