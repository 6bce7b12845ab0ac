/* Each test allows for any allocation failing, so that it can be swept. */
#include <sys/param.h>
#include <sys/systm.h>

#include <malloc9/cmocka.h>

#include "reorder.h"

/* Frames are single letters, and "a" has sequence number 0. */
struct link {
	struct reorder *reorder;
	char arriving;
	unsigned accepted;
	char delivered[16];
};

static void
deliver(void *arg, const char *data, size_t length)
{
	struct link *link = arg;

	memcpy(link->delivered + strlen(link->delivered), data, length);
}

static void
interrupt(void *arg)
{
	struct link *link = arg;

	if (reorder_input(link->reorder, (u_int)(link->arriving - 'a'),
		&link->arriving, 1) == 0)
		link->accepted++;
}

static bool
attach_and_receive(struct link *link, const char *frames)
{
	if ((link->reorder = reorder_create(8, deliver, link)) == NULL)
		return false;
	while ((link->arriving = *frames++) != '\0')
		m9_interrupt(M9_INTR_FAST, interrupt, link);
	return true;
}

static void
frames_are_delivered_in_order(void **state)
{
	struct link link = { 0 };

	if (!attach_and_receive(&link, "cadb"))
		return;
	if (m9_injected() == 0)
		assert_string_equal(link.delivered, "abcd");
	reorder_destroy(link.reorder);
}

static void
a_lost_frame_is_given_up_on(void **state)
{
	struct link link = { 0 };

	if (!attach_and_receive(&link, "acd"))
		return;
	assert_null(strchr(link.delivered, 'c'));
	m9_clock_advance(REORDER_PATIENCE_MS * M9_MSEC);
	assert_int_equal(strlen(link.delivered), link.accepted);
	reorder_destroy(link.reorder);
}

static void
detach_drops_held_frames_and_the_timeout(void **state)
{
	struct link link = { 0 };

	if (!attach_and_receive(&link, "bd"))
		return;
	reorder_destroy(link.reorder);
	m9_clock_advance(M9_SEC);
	assert_string_equal(link.delivered, "");
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(frames_are_delivered_in_order),
		m9_unit_test(a_lost_frame_is_given_up_on),
		m9_unit_test(detach_drops_held_frames_and_the_timeout),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
