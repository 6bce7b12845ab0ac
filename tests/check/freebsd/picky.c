/*
 * A FreeBSD driver that trusts its hardware: the chip's id lies across two
 * reads in its probe, its stepping is in a range, there are two BARs at most,
 * the firmware has one size, and a command is done when its address comes back.
 */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/bus.h>
#include <sys/firmware.h>
#include <sys/kernel.h>
#include <sys/module.h>
#include <sys/rman.h>

#include <vm/pmap.h>

#include <dev/pci/pcireg.h>
#include <dev/pci/pcivar.h>

#define PICKY_INDEX    0x00
#define PICKY_DATA     0x02
#define PICKY_POST     0x04
#define PICKY_STEPPING 0x0c
#define PICKY_DONE     0x08

#define PICKY_BARS 2

struct picky_softc {
	struct resource *bars[PICKY_BARS];
	uint32_t command;
};

static uint32_t
picky_word(struct resource *registers, uint16_t index)
{
	bus_write_2(registers, PICKY_INDEX, index);
	return bus_read_2(registers, PICKY_DATA);
}

static int
picky_probe(device_t dev)
{
	struct resource *registers;
	int rid = PCIR_BAR(0);
	uint32_t chip;

	if (pci_get_devid(dev) != 0x7a021d6b)
		return ENXIO;
	registers =
	    bus_alloc_resource_any(dev, SYS_RES_MEMORY, &rid, RF_ACTIVE);
	if (registers == NULL)
		return ENXIO;
	chip = picky_word(registers, 1) << 16;
	chip |= picky_word(registers, 0);
	bus_release_resource(dev, SYS_RES_MEMORY, rid, registers);
	return (chip >> 12 & 0xffff) == 0x2b71 ? 0 : ENXIO;
}

static int
picky_detach(device_t dev)
{
	struct picky_softc *sc = device_get_softc(dev);

	for (int i = 0; i < PICKY_BARS; i++)
		if (sc->bars[i] != NULL)
			bus_release_resource(
			    dev, SYS_RES_MEMORY, PCIR_BAR(i), sc->bars[i]);
	return 0;
}

static bool
picky_has_firmware(void)
{
	const struct firmware *image = firmware_get("pickyfw");
	const bool fits = image != NULL && image->datasize == 0x1234;

	if (image != NULL)
		firmware_put(image, FIRMWARE_UNLOAD);
	return fits;
}

/* It looks at the answer by subtraction, so no comparison gives it away. */
static bool
picky_answers(struct picky_softc *sc)
{
	volatile uint32_t off_by = (uint32_t)vtophys(&sc->command);

	bus_write_4(sc->bars[0], PICKY_POST, off_by);
	off_by -= bus_read_4(sc->bars[0], PICKY_DONE);
	return off_by == 0;
}

static int
picky_attach(device_t dev)
{
	struct picky_softc *sc = device_get_softc(dev);

	for (int i = 0; i <= PCIR_MAX_BAR_0; i++) {
		struct resource *r = bus_alloc_resource_any(
		    dev, SYS_RES_MEMORY, &(int){ PCIR_BAR(i) }, RF_ACTIVE);

		if (r != NULL && i < PICKY_BARS)
			sc->bars[i] = r;
		else if (r != NULL) {
			bus_release_resource(
			    dev, SYS_RES_MEMORY, PCIR_BAR(i), r);
			sc->command++;
		}
	}
	if (sc->command == 0 && sc->bars[0] != NULL &&
	    (bus_read_4(sc->bars[0], PICKY_STEPPING) >> 8) - 0x351 <= 4 &&
	    picky_has_firmware() && picky_answers(sc))
		return 0;
	picky_detach(dev);
	return ENXIO;
}

static device_method_t picky_methods[] = { DEVMETHOD(device_probe, picky_probe),
	DEVMETHOD(device_attach, picky_attach),
	DEVMETHOD(device_detach, picky_detach), DEVMETHOD_END };

static driver_t picky_driver = { "picky", picky_methods,
	sizeof(struct picky_softc) };

DRIVER_MODULE(picky, pci, picky_driver, NULL, NULL);
