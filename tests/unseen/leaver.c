/* An OpenBSD driver that forgets what FORGETS names. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/device.h>
#include <sys/kthread.h>
#include <sys/timeout.h>

#include <dev/pci/pcireg.h>
#include <dev/pci/pcivar.h>

enum {
	NOTHING,
	TIMEOUT,
	THREAD,
	PADDING
};

#ifndef FORGETS
#define FORGETS NOTHING
#endif

struct leaver_softc {
	struct device sc_dev;
	pci_chipset_tag_t sc_pc;
	pcitag_t sc_tag;
};

static struct timeout leaver_timeout;
static int leaver_dying, leaver_running;

/* Only a device that has something to report gets as far as the copy. */
static void
leaver_report(const struct leaver_softc *sc)
{
	static char user[16];
	struct {
		char version;
		long count;
	} status;

	if (pci_conf_read(sc->sc_pc, sc->sc_tag, 0xf0) != 7)
		return;
	if (FORGETS != PADDING)
		memset(&status, 0, sizeof(status));
	status.version = 1;
	status.count = 0;
	copyout(&status, user, sizeof(status));
}

static void
leaver_tick(void *sc)
{
	leaver_report(sc);
	timeout_add_sec(&leaver_timeout, 100);
}

static void
leaver_thread(void *sc)
{
	while (!leaver_dying)
		tsleep_nsec(&leaver_dying, PWAIT, "idle", INFSLP);
	leaver_running = 0;
	wakeup(&leaver_running);
	kthread_exit(0);
}

static int
leaver_match(struct device *parent, void *match, void *aux)
{
	return 1;
}

static void
leaver_attach(struct device *parent, struct device *self, void *aux)
{
	struct leaver_softc *sc = (struct leaver_softc *)self;
	const struct pci_attach_args *pa = aux;

	printf("\n");
	sc->sc_pc = pa->pa_pc;
	sc->sc_tag = pa->pa_tag;
	leaver_dying = 0;
	leaver_running =
	    kthread_create(leaver_thread, self, NULL, "leaver") == 0;
	timeout_set_proc(&leaver_timeout, leaver_tick, self);
	timeout_add_sec(&leaver_timeout, 1);
}

static int
leaver_detach(struct device *self, int flags)
{
	if (FORGETS != TIMEOUT)
		timeout_del(&leaver_timeout);
	while (FORGETS != THREAD && leaver_running) {
		leaver_dying = 1;
		wakeup(&leaver_dying);
		tsleep_nsec(&leaver_running, PWAIT, "dying", INFSLP);
	}
	return 0;
}

struct cfdriver leaver_cd = { NULL, "leaver", DV_DULL };

const struct cfattach leaver_ca = { sizeof(struct leaver_softc), leaver_match,
	leaver_attach, leaver_detach };
