/*
 * One life of the driver, for "malloc9 sweep".  It says what the driver does
 * and nothing about failures: a driver that gives up cleanly has passed.
 */
#include "device.h"

int
main(void)
{
	struct ring_softc sc;
	char data[16];
	size_t done;

	if (ring_attach(&sc) != 0)
		return 0;
	device_receive(&sc, "ping");
	device_receive(&sc, "pong");
	if (ring_read(&sc, data, sizeof(data), &done) != 0)
		m9_fail("the read failed");
	if (done != strlen("ping") * (2 - sc.sc_stats->rs_drops))
		m9_fail("a frame was neither read nor counted as dropped");
	ring_detach(&sc);
	return 0;
}
