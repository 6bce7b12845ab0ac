#include <stdlib.h>

#include "host/memory.h"
#include "host/signals.h"
#include "machine/window.h"

static struct window *windows; /* [G] */

static struct window *
window_new(struct m9_device *device, enum bank bank, uint64_t first)
{
	struct window *w = host_alloc(sizeof(*w));
	size_t size = WINDOW_SIZE;

	*w = (struct window){ windows, device, bank, first, host_reserve(&size),
		0 };
	if (size != WINDOW_SIZE)
		host_refused(WINDOW_SIZE);
	host_set_dumped(w->start, size, false);
	return windows = w;
}

struct window *
window_open(struct m9_device *device, enum bank bank, uint64_t offset)
{
	const uint64_t first = offset & -WINDOW_SIZE;
	struct window *w = windows;

	while (w != NULL &&
	    (w->device != device || w->bank != bank || w->first != first))
		w = w->next;
	if (w == NULL)
		w = window_new(device, bank, first);
	if (w->mappings++ == 0 && !host_allow(w->start, WINDOW_SIZE))
		host_refused(WINDOW_SIZE);
	return w;
}

void
window_close(struct window *w)
{
	if (--w->mappings != 0)
		return;
	host_forbid(w->start, WINDOW_SIZE);
	host_reclaim_faults();
}

void
windows_clear(const struct m9_device *device)
{
	for (const struct window *w = windows; w != NULL; w = w->next)
		if (w->device == device)
			host_discard(w->start, WINDOW_SIZE);
}

void
windows_reset(void)
{
	for (struct window *w; (w = windows) != NULL; free(w)) {
		windows = w->next;
		host_unmap(w->start, WINDOW_SIZE);
	}
}
