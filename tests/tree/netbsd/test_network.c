/* What the machine does for a network driver: MII, mbufs and suspending. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/device.h>
#include <sys/intr.h>
#include <sys/mbuf.h>
#include <sys/mutex.h>

#include <dev/mii/miivar.h>
#include <dev/pci/pcivar.h>

#include <malloc9/cmocka.h>

#define ANY	 MII_PHY_ANY
#define SEGMENTS 2 /* of the map, which holds as many full mbufs */

struct softc {
	device_t dev;
	struct ifnet ifnet;
	struct mii_data mii;
	int link_changes, stops, inits, starts;
	bus_dma_tag_t dmat;
	bus_dmamap_t map;
};

static struct m9_device *device;
static struct softc *sc;

static int
host_readreg(device_t self, int phy, int reg)
{
	return 0;
}

static void
host_statchg(struct ifnet *ifp)
{
	assert_ptr_equal(ifp, &sc->ifnet);
	sc->link_changes++;
}

static int
host_match(device_t parent, cfdata_t cf, void *aux)
{
	return 1;
}

static void
host_attach(device_t parent, device_t self, void *aux)
{
	sc = device_private(self);
	sc->dev = self;
	printf("\n");
	sc->mii.mii_ifp = &sc->ifnet;
	sc->mii.mii_readreg = host_readreg;
	sc->mii.mii_statchg = host_statchg;
	sc->dmat = ((struct pci_attach_args *)aux)->pa_dmat;
	bus_dmamap_create(sc->dmat, SEGMENTS * MLEN, SEGMENTS, MLEN, 0,
	    BUS_DMA_WAITOK, &sc->map);
}

static int
host_detach(device_t self, int flags)
{
	mii_detach(&sc->mii, ANY, ANY);
	bus_dmamap_destroy(sc->dmat, sc->map);
	return 0;
}

CFATTACH_DECL_NEW(
    host, sizeof(struct softc), host_match, host_attach, host_detach, NULL);

static void
plug(void)
{
	device = m9_device_new("id 1234:000c");
	assert_non_null(m9_device_plug(device, &host_ca, NULL));
}

static void
unplug(void)
{
	assert_int_equal(m9_device_unplug(device), 0);
}

static struct mii_softc *
attach_phy(int address, int offset, int flags)
{
	mii_attach(sc->dev, &sc->mii, -1, address, offset, flags);
	return LIST_FIRST(&sc->mii.mii_phys);
}

static void
attach_any_phy(void *unused)
{
	attach_phy(ANY, ANY, 0);
}

static void
mii_attach_takes_an_address_or_an_offset(void **state)
{
	plug();
	assert_int_equal(attach_phy(31, ANY, 0)->mii_phy, 31);
	assert_int_equal(attach_phy(ANY, 1, 0)->mii_offset, 1);
	m9_assert_panics_with(
	    "phyloc and offloc specified", attach_phy(0, 0, 0));
}

static void
mii_attach_may_sleep(void **state)
{
	kmutex_t spin, adaptive;

	plug();
	mutex_init(&adaptive, MUTEX_DEFAULT, IPL_NONE);
	mutex_enter(&adaptive);
	attach_any_phy(NULL);
	mutex_exit(&adaptive);
	mutex_destroy(&adaptive);
	m9_assert_finding_with(M9_BAD_CONTEXT, "mii_attach",
	    m9_interrupt(M9_INTR_THREAD, attach_any_phy, NULL));
	mutex_init(&spin, MUTEX_DEFAULT, IPL_NET);
	mutex_enter(&spin);
	m9_assert_finding_with(
	    M9_BAD_CONTEXT, "mii_attach", attach_any_phy(NULL));
}

static void
mii_attach_needs_a_way_to_read_registers(void **state)
{
	plug();
	sc->mii.mii_readreg = NULL;
	m9_assert_finding_with(M9_FAULT, "mii_readreg", attach_any_phy(NULL));
	unplug();
}

static void
phy_needs_a_way_to_report_its_link(void **state)
{
	plug();
	sc->mii.mii_statchg = NULL;
	attach_any_phy(NULL);
	m9_assert_finding_with(M9_FAULT, "mii_statchg", mii_mediachg(&sc->mii));
	unplug();
}

static void
phy_inherits_some_flags_of_its_bus(void **state)
{
	plug();
	sc->mii.mii_flags = MIIF_NOISOLATE;
	assert_int_equal(attach_phy(ANY, ANY, MIIF_DOPAUSE)->mii_flags,
	    MIIF_NOISOLATE | MIIF_DOPAUSE);
	unplug();
}

static void
phy_reports_a_new_link_and_each_media_change(void **state)
{
	plug();
	attach_any_phy(NULL);
	mii_down(&sc->mii);
	assert_int_equal(sc->link_changes, 0);
	mii_tick(&sc->mii);
	mii_tick(&sc->mii);
	assert_int_equal(sc->link_changes, 1);
	mii_mediachg(&sc->mii);
	assert_int_equal(sc->link_changes, 2);
	assert_int_equal(sc->mii.mii_media_status, IFM_AVALID | IFM_ACTIVE);
	assert_int_equal(
	    sc->mii.mii_media_active, IFM_ETHER | IFM_100_TX | IFM_FDX);
	unplug();
}

static void
each_phy_has_its_own_media_until_it_detaches(void **state)
{
	const int first = IFM_MAKEWORD(IFM_ETHER, IFM_AUTO, 0, 0);
	const int second = IFM_MAKEWORD(IFM_ETHER, IFM_1000_T, IFM_FDX, 1);
	device_t phy;

	plug();
	attach_phy(1, ANY, 0);
	phy = attach_phy(2, ANY, 0)->mii_dev;
	assert_ptr_equal(device_parent(phy), sc->dev);
	ifmedia_set(&sc->mii.mii_media, second);
	assert_int_equal(config_detach(phy, 0), 0);
	assert_int_equal(LIST_FIRST(&sc->mii.mii_phys)->mii_phy, 1);
	ifmedia_set(&sc->mii.mii_media, first);
	m9_assert_panics(ifmedia_set(&sc->mii.mii_media, second));
}

/* A chain of three mbufs with these lengths. */
static struct mbuf *
packet(int first, int second, int third)
{
	struct mbuf *m = m_gethdr(M_WAIT, MT_DATA);

	m->m_pkthdr.len = first + second + third;
	m->m_len = first;
	m->m_next = m_get(M_WAIT, MT_DATA);
	m->m_next->m_len = second;
	m->m_next->m_next = m_get(M_WAIT, MT_DATA);
	m->m_next->m_next->m_len = third;
	return m;
}

static int
load(struct mbuf *m, int flags)
{
	return bus_dmamap_load_mbuf(sc->dmat, sc->map, m, flags);
}

/* Load a packet and free it.  A load that fails leaves the map empty. */
static void
assert_load(struct mbuf *m, int flags, int error, int segments)
{
	assert_int_equal(load(m, flags), error);
	assert_int_equal(sc->map->dm_nsegs, segments);
	assert_int_equal(sc->map->dm_mapsize, error == 0 ? m->m_pkthdr.len : 0);
	m_freem(m);
}

static void
load_gives_a_segment_to_each_mbuf_with_data(void **state)
{
	plug();
	assert_load(packet(10, 0, 20), BUS_DMA_NOWAIT, 0, 2);
	assert_int_equal(sc->map->dm_segs[0].ds_len, 10);
	assert_int_equal(sc->map->dm_segs[1].ds_len, 20);
	assert_load(packet(0, 0, 0), BUS_DMA_NOWAIT, 0, 0);
	unplug();
}

static void
load_refuses_what_the_map_cannot_hold(void **state)
{
	plug();
	assert_load(packet(MLEN, MLEN, 0), BUS_DMA_NOWAIT, 0, SEGMENTS);
	assert_load(packet(MLEN, MLEN, 1), BUS_DMA_NOWAIT, EINVAL, 0);
	assert_load(packet(1, 1, 1), BUS_DMA_NOWAIT, EFBIG, 0);
	assert_load(packet(-1, 0, 0), BUS_DMA_NOWAIT, EINVAL, 0);
	unplug();
}

static void
load_fails_only_if_it_may_not_wait(void **state)
{
	plug();
	m9_fail_nth(1);
	assert_load(packet(1, 0, 0), BUS_DMA_WAITOK, 0, 1);
	assert_load(packet(1, 0, 0), BUS_DMA_NOWAIT, ENOMEM, 0);
	unplug();
}

static void
load_in_an_interrupt(void *m)
{
	assert_int_equal(load(m, BUS_DMA_NOWAIT), 0);
}

static void
load_is_allowed_in_an_interrupt(void **state)
{
	struct mbuf *m = packet(1, 0, 0);

	plug();
	m9_interrupt(M9_INTR_FAST, load_in_an_interrupt, m);
	assert_int_equal(sc->map->dm_nsegs, 1);
	m_freem(m);
	unplug();
}

static void
load_needs_a_packet_header(void **state)
{
	struct mbuf *m = packet(1, 1, 0);

	plug();
	assert_int_equal(load(m, BUS_DMA_NOWAIT), 0);
	m9_assert_panics_with(
	    "no packet header", load(m->m_next, BUS_DMA_NOWAIT));
}

static void
load_names_a_length_past_the_end_of_an_mbuf(void **state)
{
	plug();
	assert_load(packet(MLEN, 0, 0), BUS_DMA_NOWAIT, 0, 1);
	m9_assert_finding_with(M9_OVERFLOW, "bus_dmamap_load_mbuf",
	    load(packet(MLEN + 1, 0, 0), BUS_DMA_NOWAIT));
}

static void
load_names_a_freed_packet(void **state)
{
	struct mbuf *m = packet(1, 1, 0);

	plug();
	assert_load(m, BUS_DMA_NOWAIT, 0, 2);
	m9_assert_finding_with(
	    M9_USE_AFTER_FREE, "mbuf", load(m, BUS_DMA_NOWAIT));
}

static void
load_names_a_freed_mbuf_within_a_chain(void **state)
{
	struct mbuf *fixed = packet(1, 0, 1), *m = packet(1, 0, 1);

	plug();
	fixed->m_next = m_free(fixed->m_next);
	assert_load(fixed, BUS_DMA_NOWAIT, 0, 2);
	m_free(m->m_next);
	m9_assert_finding_with(
	    M9_USE_AFTER_FREE, "mbuf", load(m, BUS_DMA_NOWAIT));
}

static void
host_stop(struct ifnet *ifp, int disable)
{
	assert_int_equal(disable, 0);
	sc->stops++;
}

static int
host_init(struct ifnet *ifp)
{
	assert_int_equal(ifp->if_flags, IFF_UP);
	sc->inits++;
	return 0;
}

static void
host_start(struct ifnet *ifp)
{
	assert_int_equal(++sc->starts, sc->inits);
}

static void
suspend_and_resume(short flags)
{
	sc->ifnet.if_flags = flags;
	assert_true(pmf_device_suspend(sc->dev, PMF_Q_NONE));
	assert_true(pmf_device_resume(sc->dev, PMF_Q_NONE));
}

static void
resume_restarts_only_an_interface_that_is_up(void **state)
{
	plug();
	sc->ifnet = (struct ifnet){ .if_stop = host_stop,
		.if_init = host_init,
		.if_start = host_start };
	assert_true(pmf_device_register(sc->dev, NULL, NULL));
	pmf_class_network_register(sc->dev, &sc->ifnet);
	suspend_and_resume(0);
	assert_int_equal(sc->stops, 1);
	assert_int_equal(sc->starts, 0);
	suspend_and_resume(IFF_UP | IFF_RUNNING);
	assert_int_equal(sc->stops, 2);
	assert_int_equal(sc->starts, 1);
	pmf_device_deregister(sc->dev);
	unplug();
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(mii_attach_takes_an_address_or_an_offset),
		m9_unit_test(mii_attach_may_sleep),
		m9_unit_test(mii_attach_needs_a_way_to_read_registers),
		m9_unit_test(phy_needs_a_way_to_report_its_link),
		m9_unit_test(phy_inherits_some_flags_of_its_bus),
		m9_unit_test(phy_reports_a_new_link_and_each_media_change),
		m9_unit_test(each_phy_has_its_own_media_until_it_detaches),
		m9_unit_test(load_gives_a_segment_to_each_mbuf_with_data),
		m9_unit_test(load_refuses_what_the_map_cannot_hold),
		m9_unit_test(load_fails_only_if_it_may_not_wait),
		m9_unit_test(load_is_allowed_in_an_interrupt),
		m9_unit_test(load_needs_a_packet_header),
		m9_unit_test(load_names_a_length_past_the_end_of_an_mbuf),
		m9_unit_test(load_names_a_freed_packet),
		m9_unit_test(load_names_a_freed_mbuf_within_a_chain),
		m9_unit_test(resume_restarts_only_an_interface_that_is_up),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
