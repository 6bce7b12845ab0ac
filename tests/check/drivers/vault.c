/*
 * A correct driver that is hard to please: it wants its own id, an I/O BAR, a
 * signature inside a register, a handshake, an EEPROM that adds up, and a key
 * that comes one bit at a time.
 */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/device.h>
#include <sys/malloc.h>

#include <dev/pci/pcivar.h>

#define VAULT_CHIP    0x00
#define VAULT_CONTROL 0x04
#define VAULT_STATUS  0x08
#define VAULT_ADDRESS 0x0c
#define VAULT_DATA    0x10
#define VAULT_WIRE    0x18
#define VAULT_CAUSE   0x14

#define READ(sc, r)	bus_space_read_4((sc)->iot, (sc)->ioh, (r))
#define WRITE(sc, r, v) bus_space_write_4((sc)->iot, (sc)->ioh, (r), (v))

struct vault_softc {
	struct device dev;
	bus_space_tag_t iot;
	bus_space_handle_t ioh;
	bus_size_t ios;
	pci_chipset_tag_t pc;
	void *ih;
	unsigned alarms;
};

static int
vault_match(struct device *parent, void *match, void *aux)
{
	const struct pci_attach_args *pa = aux;

	if (PCI_VENDOR(pa->pa_id) != 0x1d6b || PCI_CLASS(pa->pa_class) != 0x10)
		return 0;
	switch (PCI_PRODUCT(pa->pa_id)) {
	case 0x7a01:
		return PCI_REVISION(pa->pa_class) == 0x21;
	default:
		return 0;
	}
}

static int
vault_reset(struct vault_softc *sc)
{
	WRITE(sc, VAULT_CONTROL, 1);
	for (int i = 0; i < 2; i++) {
		if ((READ(sc, VAULT_STATUS) & 0x8400) == 0x0400)
			return 0;
		delay(10);
	}
	return ETIMEDOUT;
}

static int
vault_eeprom_is_good(struct vault_softc *sc)
{
	uint16_t sum = 0;

	for (uint32_t word = 0; word < 16; word++) {
		WRITE(sc, VAULT_ADDRESS, word);
		sum += bus_space_read_2(sc->iot, sc->ioh, VAULT_DATA);
	}
	return sum == 0xbabb;
}

static uint16_t
vault_key(struct vault_softc *sc)
{
	uint16_t key = 0;

	for (int i = 0; i < 16; i++) {
		WRITE(sc, VAULT_WIRE, 0x1);
		key = key << 1 | (READ(sc, VAULT_WIRE) >> 3 & 1);
		WRITE(sc, VAULT_WIRE, 0);
	}
	return key;
}

static int
vault_intr(void *arg)
{
	struct vault_softc *sc = arg;

	if ((READ(sc, VAULT_CAUSE) & 0x40) == 0)
		return 0;
	sc->alarms++; /* only with a cause */
	return 1;
}

static void
vault_attach(struct device *parent, struct device *self, void *aux)
{
	struct vault_softc *sc = (struct vault_softc *)self;
	struct pci_attach_args *pa = aux;
	pci_intr_handle_t handle;

	if (pci_mapreg_type(pa->pa_pc, pa->pa_tag, 0x14) != PCI_MAPREG_TYPE_IO)
		return;
	if (pci_mapreg_map(pa, 0x14, PCI_MAPREG_TYPE_IO, 0, &sc->iot, &sc->ioh,
		NULL, &sc->ios, 0) != 0)
		return;
	if ((READ(sc, VAULT_CHIP) >> 12 & 0xfff) != 0x5c3) {
		printf(": unknown chip\n"); /* gives up */
		return;
	}
	if (vault_reset(sc) != 0 || !vault_eeprom_is_good(sc) ||
	    vault_key(sc) != 0x8129)
		return;
	sc->pc = pa->pa_pc;
	if (pci_intr_map(pa, &handle) == 0)
		sc->ih = pci_intr_establish(
		    sc->pc, handle, IPL_BIO, vault_intr, sc, self->dv_xname);
}

static int
vault_detach(struct device *self, int flags)
{
	struct vault_softc *sc = (struct vault_softc *)self;

	if (sc->ih != NULL)
		pci_intr_disestablish(sc->pc, sc->ih);
	if (sc->ios != 0)
		bus_space_unmap(sc->iot, sc->ioh, sc->ios);
	return 0;
}

const struct cfattach vault_ca = { sizeof(struct vault_softc), vault_match,
	vault_attach, vault_detach };

struct cfdriver vault_cd = { .cd_name = "vault", .cd_class = DV_DULL };
