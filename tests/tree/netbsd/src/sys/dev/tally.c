#include "opt_tally.h"

#include <sys/param.h>
#include <sys/systm.h>
#include <sys/callout.h>
#include <sys/errno.h>
#include <sys/kernel.h>
#include <sys/malloc.h>
#include <sys/module.h>
#include <sys/mutex.h>
#include <sys/pool.h>

#include <dev/tallyvar.h>
#include <tallylimits.h>

MODULE(MODULE_CLASS_DRIVER, tally, NULL);

MALLOC_JUSTDEFINE(M_TALLY, "tally names", "what is counted");

struct entry {
	struct entry *next;
	char *name;
};

static kmutex_t lock;
static callout_t timer;
static pool_cache_t cache;
static struct entry *entries;

static void
tally_forget(void *unused __unused)
{
	struct entry *e;

	mutex_enter(&lock);
	while ((e = entries) != NULL) {
		entries = e->next;
		free(e->name, M_TALLY);
		pool_cache_put(cache, e);
	}
	mutex_exit(&lock);
}

static void
tally_init(void)
{
	malloc_type_attach(M_TALLY);
	mutex_init(&lock, MUTEX_DEFAULT, IPL_SOFTCLOCK);
	callout_init(&timer, CALLOUT_MPSAFE);
	cache = pool_cache_init(sizeof(struct entry), 0, 0, 0, "tallypl", NULL,
	    IPL_SOFTCLOCK, NULL, NULL, NULL);
}

static void
tally_fini(void)
{
	callout_halt(&timer, NULL);
	tally_forget(NULL);
	pool_cache_destroy(cache);
	callout_destroy(&timer);
	mutex_destroy(&lock);
	malloc_type_detach(M_TALLY);
}

static int
tally_modcmd(modcmd_t cmd, void *arg __unused)
{
	if (cmd == MODULE_CMD_INIT)
		tally_init();
	else
		tally_fini();
	return 0;
}

int
tally_add(const char *name)
{
	struct entry *e = pool_cache_get(cache, PR_NOWAIT);

	if (e == NULL)
		return ENOMEM;
	if ((e->name = malloc(TALLY_NAME_MAX, M_TALLY, M_NOWAIT)) == NULL) {
		pool_cache_put(cache, e);
		return ENOMEM;
	}
	strlcpy(e->name, name, TALLY_NAME_MAX);
	mutex_enter(&lock);
	e->next = entries;
	entries = e;
	callout_reset(&timer, TALLY_SECONDS * hz, tally_forget, NULL);
	mutex_exit(&lock);
	return 0;
}

u_int
tally_count(void)
{
	u_int count = 0;

	mutex_enter(&lock);
	for (const struct entry *e = entries; e != NULL; e = e->next)
		count++;
	mutex_exit(&lock);
	return count;
}
