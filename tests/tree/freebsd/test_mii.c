/* miibus(4), beneath a driver that does nothing else. */
#include "test_pci.h"

#include <net/if.h>
#include <net/if_var.h>
#include <net/if_media.h>

#include <dev/mii/mii.h>
#include <dev/mii/miivar.h>

#include <miibus_if.h>

/* A test starts with the driver attached, and no miibus yet. */
static struct m9_device *hardware;
static device_t nic, miibus;
static struct ifnet ifnet;
static int changes;

static int
nic_attach(device_t dev)
{
	nic = dev;
	return 0;
}

static int
nic_agree(device_t dev)
{
	return 0;
}

static void
nic_statchg(device_t dev)
{
	changes++;
}

static device_method_t methods[] = { DEVMETHOD(device_probe, nic_agree),
	DEVMETHOD(device_attach, nic_attach),
	DEVMETHOD(device_detach, device_delete_children),
	DEVMETHOD(miibus_statchg, nic_statchg), DEVMETHOD_END };

static driver_t driver = { "nic", methods, 1 };

static int
plug(void **state)
{
	miibus = NULL;
	ifnet = (struct ifnet){ 0 };
	changes = 0;
	hardware = m9_device_new("id 1234:000b");
	assert_non_null(m9_device_plug(hardware, &driver, NULL));
	mtx_lock(&Giant);
	return 0;
}

static int
unplug(void **state)
{
	mtx_unlock(&Giant);
	return m9_device_unplug(hardware);
}

static int
attach_at(int address, int offset)
{
	return mii_attach(
	    nic, &miibus, &ifnet, NULL, NULL, ~0, address, offset, 0);
}

static struct mii_data *
attached(void)
{
	assert_int_equal(attach_at(MII_PHY_ANY, MII_OFFSET_ANY), 0);
	return device_get_softc(miibus);
}

static void
bus_has_one_phy_and_offers_autoselect(void **state)
{
	struct mii_data *mii;
	struct mii_softc *phy;

	assert_int_equal(attach_at(MII_NPHY - 1, MII_OFFSET_ANY), 0);
	assert_string_equal(device_get_nameunit(miibus), "miibus0");
	assert_true(device_is_attached(miibus));
	mii = device_get_softc(miibus);
	phy = LIST_FIRST(&mii->mii_phys);
	assert_int_equal(phy->mii_phy, MII_NPHY - 1);
	assert_null(LIST_NEXT(phy, mii_list));
	assert_ptr_equal(mii->mii_ifp, &ifnet);
	assert_int_equal(mii->mii_media.ifm_media, IFM_ETHER | IFM_AUTO);
	assert_int_equal(ifnet.if_capenable, IFCAP_LINKSTATE);
}

static void
only_a_change_of_media_calls_the_driver(void **state)
{
	struct mii_data *mii = attached();

	mii_tick(mii);
	mii_pollstat(mii);
	assert_int_equal(mii->mii_media_status, IFM_AVALID | IFM_ACTIVE);
	assert_int_equal(
	    mii->mii_media_active, IFM_ETHER | IFM_100_TX | IFM_FDX);
	assert_int_equal(changes, 0);
	assert_int_equal(mii_mediachg(mii), 0);
	assert_int_equal(changes, 1);
}

static void
impossible_location_is_einval(void **state)
{
	assert_int_equal(attach_at(0, 0), EINVAL);
	assert_int_equal(attach_at(MII_NPHY, MII_OFFSET_ANY), EINVAL);
	assert_int_equal(attach_at(-2, MII_OFFSET_ANY), EINVAL);
	assert_int_equal(attach_at(MII_PHY_ANY, MII_NPHY), EINVAL);
	assert_int_equal(attach_at(MII_PHY_ANY, -2), EINVAL);
	assert_null(miibus);
	assert_int_equal(attach_at(MII_PHY_ANY, 0), 0);
}

static int
media_change(struct ifnet *ifp)
{
	return 0;
}

static void
second_attach_must_match_the_first(void **state)
{
	struct mii_data *mii = attached();
	struct ifnet other;

	assert_ptr_equal(attached(), mii);
	assert_int_equal(mii_attach(nic, &miibus, &other, NULL, NULL, ~0, 1,
			     MII_OFFSET_ANY, 0),
	    EINVAL);
	assert_int_equal(mii_attach(nic, &miibus, &ifnet, media_change, NULL,
			     ~0, 1, MII_OFFSET_ANY, 0),
	    EINVAL);
	assert_int_equal(mii_attach(nic, &miibus, &ifnet, NULL, NULL, ~0, 1,
			     MII_OFFSET_ANY, 1),
	    EINVAL);
}

static void
failed_attach_leaves_no_child(void **state)
{
	m9_fail_nth(1);
	assert_int_equal(attach_at(MII_PHY_ANY, MII_OFFSET_ANY), ENXIO);
	assert_null(miibus);
	assert_null(device_find_child(nic, "miibus", -1));
}

static void
deleted_bus_is_named(void **state)
{
	struct mii_data *mii = attached();

	mii_down(mii);
	assert_int_equal(device_delete_child(nic, miibus), 0);
	m9_assert_finding_with(M9_USE_AFTER_FREE, "MII bus", mii_tick(mii));
	m9_assert_finding_with(M9_USE_AFTER_FREE, "MII bus", mii_mediachg(mii));
	m9_assert_finding_with(M9_USE_AFTER_FREE, "MII bus", mii_down(mii));
	m9_assert_finding(M9_USE_AFTER_FREE, attach_at(1, MII_OFFSET_ANY));
}

#define nic_test(f) m9_unit_test_setup_teardown(f, plug, unplug)

int
test_mii(void)
{
	const struct CMUnitTest tests[] = {
		nic_test(bus_has_one_phy_and_offers_autoselect),
		nic_test(only_a_change_of_media_calls_the_driver),
		nic_test(impossible_location_is_einval),
		nic_test(second_attach_must_match_the_first),
		nic_test(failed_attach_leaves_no_child),
		nic_test(deleted_bus_is_named),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
