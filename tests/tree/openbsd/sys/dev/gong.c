/* A driver that rings, from a task, one second after it is struck. */
#include "clapper.h"
#include "gong.h"
#include "muffler.h"

#include <sys/param.h>
#include <sys/systm.h>
#include <sys/malloc.h>

#include <dev/gongvar.h>

#if NGONG != 1 || NMUFFLER != 0 || defined(GONG_MUTED) || !defined(GONG_LOUD)
#error "the configuration is not GENERIC's"
#endif

static void
gong_ring(void *arg)
{
	struct gong *g = arg;

	mtx_enter(&g->mtx);
	MUTEX_ASSERT_LOCKED(&g->mtx);
	g->ringer = curproc;
	g->volume += NCLAPPER;
	mtx_leave(&g->mtx);
}

static void
gong_echo(void *arg)
{
	struct gong *g = arg;

	task_add(systq, &g->ring);
}

struct gong *
gong_create(void)
{
	struct gong *g = malloc(sizeof(*g), M_GONG, M_NOWAIT | M_ZERO);

	if (g == NULL)
		return NULL;
	if ((g->clappers = malloc(
		 NCLAPPER * sizeof(int), M_DEVBUF, M_NOWAIT)) == NULL) {
		free(g, M_GONG, sizeof(*g));
		return NULL;
	}
	mtx_init(&g->mtx, IPL_TTY);
	timeout_set(&g->echo, gong_echo, g);
	task_set(&g->ring, gong_ring, g);
	return g;
}

void
gong_strike(struct gong *g)
{
	KASSERT(!timeout_pending(&g->echo));
	timeout_add_sec(&g->echo, 1);
}

void
gong_destroy(struct gong *g)
{
	timeout_del_barrier(&g->echo);
	taskq_del_barrier(systq, &g->ring);
	free(g->clappers, M_DEVBUF, NCLAPPER * sizeof(int));
	free(g, M_GONG, sizeof(*g));
}
