/* Each test also holds when frames are dropped, as they are in the sweep. */
#include <malloc9/cmocka.h>

#include <string.h>

#include "reordervar.h"

/* Frame 0 carries "a", frame 1 "b", and so on. */
struct link {
	struct reorder_softc *sc;
	char arriving;
	size_t accepted;
	char delivered[REORDER_WINDOW + 1];
};

static void
deliver(void *arg, const void *data, size_t length)
{
	struct link *link = arg;

	strncat(link->delivered, data, length);
}

static void
interrupt(void *arg)
{
	struct link *link = arg;

	if (reorder_input(link->sc, (u_int)(link->arriving - 'a'),
		&link->arriving, 1) == 0)
		link->accepted++;
}

static void
receive(struct link *link, const char *frames)
{
	*link = (struct link){ .sc = reorder_attach(deliver, link) };
	while ((link->arriving = *frames++) != '\0')
		m9_interrupt(M9_INTR_FAST, interrupt, link);
}

static void
frames_leave_in_sequence(void **state __unused)
{
	struct link link;

	receive(&link, "cabed");
	m9_clock_advance(REORDER_PATIENCE_MS * M9_MSEC);
	assert_int_equal(strlen(link.delivered), link.accepted);
	for (size_t i = 1; i < link.accepted; i++)
		assert_true(link.delivered[i - 1] < link.delivered[i]);
	if (m9_injected() == 0)
		assert_string_equal(link.delivered, "abcde");
	reorder_detach(link.sc);
}

static void
a_gap_is_waited_for_and_then_skipped(void **state __unused)
{
	struct link link;

	receive(&link, "cb");
	assert_string_equal(link.delivered, "");
	m9_clock_advance(REORDER_PATIENCE_MS * M9_MSEC);
	assert_int_equal(strlen(link.delivered), link.accepted);
	reorder_detach(link.sc);
}

static void
detach_drops_what_is_held(void **state __unused)
{
	struct link link;

	receive(&link, "bd");
	reorder_detach(link.sc);
	m9_clock_advance(M9_SEC);
	assert_string_equal(link.delivered, "");
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(frames_leave_in_sequence),
		m9_unit_test(a_gap_is_waited_for_and_then_skipped),
		m9_unit_test(detach_drops_what_is_held),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
