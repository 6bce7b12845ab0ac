/* A module whose SYSINIT, given -DCARELESS, counts on M_NOWAIT. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/malloc.h>
#include <sys/module.h>

#include <malloc9.h>

static int *table;

static void
xx_init(void *arg)
{
	table = malloc(64, M_DEVBUF, M_NOWAIT);
#ifndef CARELESS
	if (table == NULL)
		return;
#endif
	table[0] = 1;
}

static void
xx_uninit(void *arg)
{
	free(table, M_DEVBUF);
}

SYSINIT(xx, SI_SUB_DRIVERS, SI_ORDER_FIRST, xx_init, NULL);
SYSUNINIT(xx, SI_SUB_DRIVERS, SI_ORDER_FIRST, xx_uninit, NULL);

static int
xx_event(module_t module, int event, void *arg)
{
	if (event == MOD_LOAD)
		free(malloc(32, M_DEVBUF, M_NOWAIT), M_DEVBUF);
	return 0;
}

static moduledata_t xx_module = { "xx", xx_event, NULL };

DECLARE_MODULE(xx, xx_module, SI_SUB_DRIVERS, SI_ORDER_ANY);

int
main(void)
{
	return m9_module_load("xx") != 0 || m9_module_unload("xx") != 0;
}
