/*
 * The tables that config(1) writes, made here as they are needed, and the calls
 * by which a module adds to them.
 */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#define MAX_ENTRIES 32
#define MAX_UNITS   64

/* One attachment of a driver. */
struct entry {
	struct cfdata cf;
	cfdriver_t cd;
	cfattach_t ca;
	struct cfdriver own; /* for one that comes without a cfdriver */
	int locators[LOCATORS];
	device_t units[MAX_UNITS];
};

static const struct m9e_resource_spec driver_spec = { "cfdriver", "detached" };
static const struct m9e_resource_spec attachment_spec = { "cfattach",
	"detached" };
static const struct m9e_resource_spec table_spec = { "cfdata table",
	"detached" };

static struct entry entries[MAX_ENTRIES];
static size_t entry_count;

void
tables_reset(void)
{
	__builtin_memset(entries, 0, entry_count * sizeof(entries[0]));
	entry_count = 0;
}

/* A foo_cd that nobody defines is zeroes, where config(1) gives it a name. */
void
tables_name_drivers(void)
{
	const struct m9e_symbol *s;

	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++)
		if (s->sort == M9E_BLANK && name_ends_with(s->name, "_cd"))
			((cfdriver_t)s->address)->cd_name =
			    name_stem(s->name, "_cd");
}

static struct entry *
add_entry(cfattach_t ca, cfdriver_t cd, const char *name, bool is_known)
{
	struct entry *e = &entries[entry_count];

	if (entry_count == MAX_ENTRIES)
		m9e_panic(NULL, "malloc9 configures at most %d drivers at once",
		    MAX_ENTRIES);
	entry_count++;
	e->ca = ca;
	e->cd = cd != NULL ? cd : &e->own;
	if (e->cd->cd_name == NULL)
		e->cd->cd_name = name != NULL ? name : ca->ca_name;
	/* A cfdriver outlives a reset, and its table of units does not. */
	if (!is_known) {
		e->cd->cd_devs = e->units;
		e->cd->cd_ndevs = MAX_UNITS;
	}
	for (size_t i = 0; i < LOCATORS; i++)
		e->locators[i] = -1;
	e->cf = (struct cfdata){ .cf_name = e->cd->cd_name,
		.cf_atname = ca->ca_name,
		.cf_fstate = FSTATE_STAR,
		.cf_loc = e->locators };
	return e;
}

cfdata_t
table_entry(const struct cfattach *ca, cfdriver_t cd, const char *name)
{
	struct entry *e;
	bool is_known = false;

	m9e_enter();
	for (e = entries; e < entries + entry_count; e++) {
		if (e->ca == ca && e->cd == (cd != NULL ? cd : &e->own))
			break;
		is_known |= e->cd == cd;
	}
	if (e == entries + entry_count)
		e = add_entry(__UNCONST(ca), cd, name, is_known);
	m9e_leave();
	return &e->cf;
}

static const struct entry *
entry_named(const char *driver, const char *attachment)
{
	for (const struct entry *e = entries; e < entries + entry_count; e++)
		if (strcmp(e->cf.cf_name, driver) == 0 &&
		    (attachment == NULL ||
			strcmp(e->cf.cf_atname, attachment) == 0))
			return e;
	return NULL;
}

static cfdriver_t
driver_named(const char *name)
{
	const struct registration *r = NULL;

	if (name == NULL)
		return NULL;
	while ((r = registration_next(&driver_spec, NULL, r)) != NULL)
		if (strcmp(((const struct cfdriver *)r->object)->cd_name,
			name) == 0)
			return __UNCONST(r->object);
	return entry_named(name, NULL) != NULL ? entry_named(name, NULL)->cd :
						 drivers_cfdriver(name);
}

/* A driver may make a cfdata of its own, which has only names to go by. */
bool
table_resolve(cfdata_t cf, cfdriver_t *cd, cfattach_t *ca)
{
	const struct m9e_symbol *s;
	const struct entry *e = entries;
	char symbol[NAME_SIZE];

	while (e < entries + entry_count && &e->cf != cf)
		e++;
	if (e == entries + entry_count)
		e = entry_named(cf->cf_name, cf->cf_atname);
	if (e == NULL) {
		m9e_format(symbol, sizeof(symbol), "%s_ca", cf->cf_atname);
		if ((s = m9e_symbol_named(symbol, M9E_VARIABLE)) == NULL)
			return false;
		e = (const struct entry *)table_entry(s->address,
		    driver_named(cf->cf_name), name_stem(cf->cf_name, ""));
	}
	*cd = e->cd;
	*ca = e->ca;
	return true;
}

int
table_take_unit(cfdriver_t cd, cfdata_t cf, device_t dev)
{
	int unit = cf->cf_unit;

	m9e_enter();
	while (cf->cf_fstate == FSTATE_STAR && unit >= 0 &&
	    unit < cd->cd_ndevs && cd->cd_devs[unit] != NULL)
		unit++;
	if (unit >= cd->cd_ndevs)
		m9e_panic(NULL, "malloc9 has no units of %s past %d",
		    cd->cd_name, cd->cd_ndevs - 1);
	if (unit < 0 || cd->cd_devs[unit] != NULL)
		unit = -1;
	else
		cd->cd_devs[unit] = dev;
	m9e_leave();
	return unit;
}

static bool
is_listed(const struct m9e_resource_spec *spec, const void *object)
{
	return registration_next(spec, object, NULL) != NULL;
}

static int
add(const struct m9e_resource_spec *spec, const void *object, m9e_site site)
{
	if (is_listed(spec, object))
		return EEXIST;
	registration_add(spec, object, site);
	return 0;
}

/* What is not on the list was built into the kernel, and may go as well. */
static int
drop(const struct m9e_resource_spec *spec, const void *object, m9e_site site)
{
	struct registration *r = registration_next(spec, object, NULL);

	for (device_t dev = NULL; (dev = autoconf_next(dev)) != NULL;)
		if (dev->dv_cfdriver == object || dev->dv_cfattach == object)
			return EBUSY;
	if (r != NULL)
		registration_end(r, "autoconf", site);
	return 0;
}

/* A driver's attachments must go before it does. */
static int
drop_driver(cfdriver_t cd, m9e_site site)
{
	for (const struct entry *e = entries; e < entries + entry_count; e++)
		if (e->cd == cd && is_listed(&attachment_spec, e->ca))
			return EBUSY;
	return drop(&driver_spec, cd, site);
}

static int
add_attachment(const char *driver, cfattach_t ca, m9e_site site)
{
	cfdriver_t cd = driver_named(driver);

	/* In a hand-written test, nothing lists the drivers that are built in.
	 */
	table_entry(ca, cd, driver);
	return add(&attachment_spec, ca, site);
}

static int
drop_table(cfdata_t table, m9e_site site)
{
	int error;

	for (cfdata_t cf = table; cf->cf_name != NULL; cf++)
		for (device_t dev = NULL; (dev = autoconf_next(dev)) != NULL;) {
			if (dev->dv_cfdata != cf)
				continue;
			if ((error = autoconf_detach(dev, 0, site)) != 0)
				return error;
			dev = NULL;
		}
	if (!is_listed(&table_spec, table))
		return EINVAL;
	return drop(&table_spec, table, site);
}

int
KERNEL(config_cfdriver_attach)(cfdriver_t cd)
{
	return add(&driver_spec, cd, M9E_CALLER);
}

int
KERNEL(config_cfdriver_detach)(cfdriver_t cd)
{
	return drop_driver(cd, M9E_CALLER);
}

cfdriver_t
KERNEL(config_cfdriver_lookup)(const char *name)
{
	return driver_named(name);
}

int
KERNEL(config_cfattach_attach)(const char *driver, cfattach_t ca)
{
	return add_attachment(driver, ca, M9E_CALLER);
}

int
KERNEL(config_cfattach_detach)(const char *driver __unused, cfattach_t ca)
{
	return drop(&attachment_spec, ca, M9E_CALLER);
}

/* Devices come only by being plugged in, so there is nothing to scan for. */
int
KERNEL(config_cfdata_attach)(cfdata_t table, int scan __unused)
{
	m9e_may_sleep("config_cfdata_attach", NULL, M9E_CALLER);
	return add(&table_spec, table, M9E_CALLER);
}

int
KERNEL(config_cfdata_detach)(cfdata_t table)
{
	return drop_table(table, M9E_CALLER);
}

/* A component is added whole or not at all, so this is asked first. */
static bool
is_partly_there(const cfdriver_t *drivers, const struct cfattachinit *a)
{
	for (; *drivers != NULL; drivers++)
		if (is_listed(&driver_spec, *drivers))
			return true;
	for (; a->cfai_name != NULL; a++)
		for (size_t i = 0; a->cfai_list[i] != NULL; i++)
			if (is_listed(&attachment_spec, a->cfai_list[i]))
				return true;
	return false;
}

/* Add whichever parts are missing. */
static void
add_component(const cfdriver_t *drivers, const struct cfattachinit *a,
    cfdata_t table, m9e_site site)
{
	for (; *drivers != NULL; drivers++)
		add(&driver_spec, *drivers, site);
	for (; a->cfai_name != NULL; a++)
		for (size_t i = 0; a->cfai_list[i] != NULL; i++)
			add_attachment(a->cfai_name, a->cfai_list[i], site);
	add(&table_spec, table, site);
}

int
KERNEL(config_init_component)(const cfdriver_t *drivers,
    const struct cfattachinit *attachments, cfdata_t table)
{
	m9e_may_sleep("config_init_component", NULL, M9E_CALLER);
	if (is_partly_there(drivers, attachments))
		return EEXIST;
	add_component(drivers, attachments, table, M9E_CALLER);
	return 0;
}

/* If a part is busy, those that were taken away are put back. */
int
KERNEL(config_fini_component)(const cfdriver_t *drivers,
    const struct cfattachinit *attachments, cfdata_t table)
{
	int error = drop_table(table, M9E_CALLER);

	if (error != 0)
		return error;
	for (const struct cfattachinit *a = attachments; a->cfai_name != NULL;
	     a++)
		for (size_t i = 0; a->cfai_list[i] != NULL && error == 0; i++)
			error =
			    drop(&attachment_spec, a->cfai_list[i], M9E_CALLER);
	for (size_t i = 0; drivers[i] != NULL && error == 0; i++)
		error = drop_driver(drivers[i], M9E_CALLER);
	if (error != 0)
		add_component(drivers, attachments, table, M9E_CALLER);
	return error;
}

#endif
