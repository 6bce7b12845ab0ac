/* Suspending a device's children. */
#include "checks.h"

#include <sys/device.h>

static struct device *parent;
static int refusing_unit;

static int
match(struct device *bus, void *cf, void *aux)
{
	return 1;
}

static void
attach(struct device *bus, struct device *self, void *aux)
{
	if (aux != NULL)
		parent = self;
}

static int
activate(struct device *self, int act)
{
	if (act == DVACT_SUSPEND && self->dv_unit == refusing_unit)
		return EIO;
	printf("[%s %s]", self->dv_xname, act == DVACT_SUSPEND ? "down" : "up");
	return 0;
}

static const struct cfattach any_ca = { .ca_devsize = sizeof(struct device),
	.ca_match = match,
	.ca_attach = attach,
	.ca_activate = activate };
static struct cfdriver port_cd = { .cd_name = "port" };

/* The parent is port0, and has three children of its own sort. */
static int
suspend_ports(int refuser)
{
	refusing_unit = refuser;
	m9_device_plug(m9_device_new("id 1234:0009"), &any_ca, &port_cd);
	for (int i = 0; i < 3; i++)
		config_attach(parent, parent->dv_cfdata, NULL, NULL);
	return config_activate_children(parent, DVACT_SUSPEND);
}

static void
openbsd_children_are_suspended_oldest_first(void **state)
{
	assert_int_equal(suspend_ports(-1), 0);
	assert_contains(m9_console(), "[port1 down][port2 down][port3 down]");
	m9_reset();
}

static void
openbsd_child_that_refuses_has_its_elders_resumed(void **state)
{
	assert_int_equal(suspend_ports(3), EIO);
	assert_contains(m9_console(), "device port3 failed");
	assert_contains(m9_console(), "[port2 up][port1 up]");
	m9_reset();
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(openbsd_children_are_suspended_oldest_first),
		m9_unit_test(openbsd_child_that_refuses_has_its_elders_resumed),
	};

	return RUN_TESTS(tests);
}
