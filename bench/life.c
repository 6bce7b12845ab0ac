/* The life of examples/pump, as a test that is written by hand would lead it.
 */
#include <sys/param.h>
#include <sys/device.h>

#include <malloc9.h>

extern const struct cfattach pump_ca;
extern struct cfdriver pump_cd;

static void
life(void)
{
	struct m9_device *pump = m9_device_new(
	    "id 1234:5ec0\nbar0 0x00 = 0x504d5031\nbar0 0x04 = 1");

	if (m9_device_plug(pump, &pump_ca, &pump_cd) != NULL) {
		m9_device_interrupt(pump);
		m9_clock_advance(10 * M9_SEC);
	}
	m9_device_unplug(pump);
}

/* A check attaches a driver again after its detach. */
int
main(void)
{
	life();
	life();
	return 0;
}
