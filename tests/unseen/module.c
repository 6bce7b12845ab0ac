#define M9_MACHINE

#include "unseen/deferred.h"
#include "unseen/module.h"

#include <sys/conf.h>
#include <sys/module.h>

enum forgets forgets;
int load_error;
int xx_ticks;

static timer xx_timer;
static task xx_task;
static gate xx_gate, xx_sleep_gate;
static condvar xx_condvar;
static zone xx_zone;
static enum {
	DAEMON_RUNS,
	DAEMON_ASKED_TO_END,
	DAEMON_ENDED
} daemon_state;

#ifdef M9_NETBSD
static const struct cdevsw xx_cdevsw;

static void
make_node(void)
{
	devmajor_t block = -1, character = -1;

	devsw_attach("xx", NULL, &block, &xx_cdevsw, &character);
}

static void
destroy_node(void)
{
	devsw_detach(NULL, &xx_cdevsw);
}
#else
static struct cdevsw xx_cdevsw = { .d_version = D_VERSION, .d_name = "xx" };
static struct cdev *xx_node;

static void
make_node(void)
{
	xx_node = make_dev(&xx_cdevsw, 0, 0, 0, 0600, "xx");
}

static void
destroy_node(void)
{
	destroy_dev(xx_node);
}
#endif

static void
xx_tick(void *arg)
{
	xx_ticks++;
	callout_schedule(&xx_timer, hz);
}

static TASK_FUNCTION(xx_work)
{
}

static void
xx_daemon(void *arg)
{
	gate_shut(&xx_sleep_gate);
	while (daemon_state == DAEMON_RUNS)
		cv_wait(&xx_condvar, &xx_sleep_gate);
	daemon_state = DAEMON_ENDED;
	cv_broadcast(&xx_condvar);
	gate_open(&xx_sleep_gate);
	thread_exit();
}

static void
end_daemon(void)
{
	gate_shut(&xx_sleep_gate);
	daemon_state = DAEMON_ASKED_TO_END;
	cv_broadcast(&xx_condvar);
	while (daemon_state != DAEMON_ENDED)
		cv_wait(&xx_condvar, &xx_sleep_gate);
	gate_open(&xx_sleep_gate);
	condvar_destroy(&xx_condvar);
	gate_destroy(&xx_sleep_gate);
}

void
xx_open(void)
{
	callout_reset(&xx_timer, hz, xx_tick, NULL);
}

static int
xx_load(void)
{
	callout_init(&xx_timer, CALLOUT_MPSAFE);
	gate_make(&xx_gate);
	zone_make(&xx_zone);
	make_node();
	gate_make(&xx_sleep_gate);
	condvar_make(&xx_condvar);
	daemon_state = DAEMON_RUNS;
	thread_make(xx_daemon, NULL);
	return load_error;
}

static void
xx_unload(void)
{
	if (forgets != FORGETS_THREAD)
		end_daemon();
	if (forgets != FORGETS_TIMER)
		timer_stop(&xx_timer);
	if (forgets != FORGETS_ZONE)
		zone_destroy(&xx_zone);
	if (forgets != FORGETS_LOCK)
		gate_destroy(&xx_gate);
	if (forgets != FORGETS_NODE)
		destroy_node();
	task_queue(&xx_task, xx_work, NULL);
	if (forgets != FORGETS_TASK)
		task_await(&xx_task);
}

#ifdef M9_NETBSD
MODULE(MODULE_CLASS_MISC, xx, NULL);

static int
xx_modcmd(modcmd_t command, void *arg)
{
	if (command == MODULE_CMD_INIT && xx_load() == 0)
		return 0;
	xx_unload();
	return command == MODULE_CMD_INIT ? load_error : 0;
}
#else
#include <sys/eventhandler.h>

static void *xx_table;
static gate xx_boot_gate;

static void
xx_init(void *arg)
{
	xx_table = kalloc(64, M_NOWAIT);
	gate_make(&xx_boot_gate);
}

static void
xx_uninit(void *arg)
{
	if (forgets != FORGETS_TABLE)
		kfree(xx_table);
	if (forgets != FORGETS_BOOT_LOCK)
		gate_destroy(&xx_boot_gate);
}

SYSINIT(xx, SI_SUB_DRIVERS, SI_ORDER_FIRST, xx_init, NULL);
SYSUNINIT(xx, SI_SUB_DRIVERS, SI_ORDER_FIRST, xx_uninit, NULL);

static void
xx_lowmem(void *arg, int flags)
{
}

static int
xx_event(module_t module, int event, void *arg)
{
	/* The list that this makes, with its lock, is the kernel's. */
	const eventhandler_tag tag =
	    EVENTHANDLER_REGISTER(vm_lowmem, xx_lowmem, NULL, 0);

	EVENTHANDLER_DEREGISTER(vm_lowmem, tag);
	if (event == MOD_UNLOAD)
		xx_unload();
	return event == MOD_LOAD ? xx_load() : 0;
}

static moduledata_t xx_module = { "xx", xx_event, NULL };

DECLARE_MODULE(xx, xx_module, SI_SUB_DRIVERS, SI_ORDER_ANY);
#endif
