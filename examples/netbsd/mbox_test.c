/* Each test also holds when memory runs out, as it does in the sweep. */
#include <sys/errno.h>

#include <malloc9/cmocka.h>

#include "mboxvar.h"

#define OP_VERSION 7

/* The test plays the device, and a thread of its own the driver's caller. */
struct device {
	struct mbox_softc *sc;
	u_int tag;
	uint32_t opcode;
	bool claimed;
	int error;
	char reply[8];
};

static void
post(void *arg, u_int tag, uint32_t opcode)
{
	struct device *d = arg;

	d->tag = tag;
	d->opcode = opcode;
}

static void
answer(void *arg)
{
	struct device *d = arg;

	d->claimed = mbox_intr(d->sc, d->tag, "1.2", sizeof("1.2"));
}

static void
ask(void *arg)
{
	struct device *d = arg;

	d->error = mbox_command(d->sc, OP_VERSION, d->reply, sizeof(d->reply));
}

/* Return whether the command had the memory that it needed. */
static bool
answer_after(struct device *d, unsigned milliseconds)
{
	struct m9_thread *caller;

	*d = (struct device){ .sc = mbox_attach(post, d) };
	caller = m9_thread_start(ask, d);
	m9_settle();
	m9_clock_advance(milliseconds * M9_MSEC);
	m9_interrupt(M9_INTR_FAST, answer, d);
	assert_null(m9_thread_join(caller));
	mbox_detach(d->sc);
	assert_int_equal(d->error == ENOMEM, m9_injected() != 0);
	return d->error != ENOMEM;
}

static void
a_reply_wakes_the_caller(void **state __unused)
{
	struct device d;

	if (!answer_after(&d, MBOX_TIMEOUT_MS - 1))
		return;
	assert_int_equal(d.opcode, OP_VERSION);
	assert_int_equal(d.error, 0);
	assert_string_equal(d.reply, "1.2");
}

static void
a_late_reply_finds_nobody_waiting(void **state __unused)
{
	struct device d;

	if (!answer_after(&d, MBOX_TIMEOUT_MS))
		return;
	assert_int_equal(d.error, ETIMEDOUT);
	assert_false(d.claimed);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(a_reply_wakes_the_caller),
		m9_unit_test(a_late_reply_finds_nobody_waiting),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
