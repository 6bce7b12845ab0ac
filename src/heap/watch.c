/*
 * The hooks that -fsanitize=kernel-address calls.
 *
 * They need no shadow memory, since the heap's records say what is live.  They
 * read those without giant: the records of a live block do not change, and any
 * other answer is looked into again with giant held.
 */
#include "heap/damage.h"
#include "heap/watch.h"
#include "host/checker.h"
#include "host/giant.h"
#include "report/site.h"
#include "thread/thread.h"

#define INLINE static inline __attribute__((always_inline)) CHECKER_BLIND

void (*watch_listener)(const void *, size_t, bool, m9e_site);

INLINE bool
lies_in_live_block(size_t offset, size_t size)
{
	const struct span *s = arena.map[offset >> arena.page_shift];
	const struct block *b;
	size_t index;

	if (M9E_UNLIKELY(s == NULL))
		return false;
	offset -= s->first;
	index = offset >> s->shift;
	if (s->use != SPAN_SLAB)
		return s->use != SPAN_FREE && offset < s->size &&
		    size <= s->size - offset &&
		    s->blocks[0].state != BLOCK_FREE;
	if (M9E_UNLIKELY(index >= s->carved))
		return false;
	b = &s->blocks[index];
	return b->state != BLOCK_FREE && size <= UINT16_MAX &&
	    offset - (index << s->shift) + size <= b->size;
}

/* A block that was made under fewer checks has slack that may be used. */
size_t
watch_room(const void *p)
{
	const struct span *s;
	size_t room = 0;
	struct ref ref;

	if (arena_offset(p) >= arena.top || settings.checks != CHECKS_STRICT)
		return SIZE_MAX;
	giant_enter();
	if ((s = arena_span(p)) != NULL && s->checks != CHECKS_STRICT)
		room = SIZE_MAX;
	else if (arena_find(p, &ref))
		room = block_room(&ref, p);
	giant_leave();
	return room;
}

static M9E_COLD void
examine(const char *p, size_t size, bool write, m9e_site site)
{
	struct m9e_report r = { .fatal = true,
		.verb = write ? "written" : "read" };
	size_t room;

	if (settings.checks != CHECKS_STRICT)
		return;
	thread_enter();
	if ((room = watch_room(p)) < size &&
	    damage_explain(p + room, r.verb, &r)) {
		r.site = site_of_caller(site);
		m9e_raise(&r);
	}
	giant_leave();
}

INLINE bool
is_suspect(const void *p, size_t size)
{
	const size_t offset = (uintptr_t)p - (uintptr_t)arena.base;

	return offset < arena.top && !lies_in_live_block(offset, size);
}

CHECKER_BLIND __attribute__((noinline)) void
watch_access(const void *p, size_t size, bool write, m9e_site site)
{
	if (watch_listener != NULL)
		watch_listener(p, size, write, site);
	if (is_suspect(p, size))
		examine(p, size, write, site);
}

#define HOOK(name, parameters, size, write)                             \
	WATCH_HOOK void name parameters;                                \
	CHECKER_BLIND void name parameters                              \
	{                                                               \
		if (M9E_UNLIKELY(                                       \
			watch_listener != NULL || is_suspect(p, size))) \
			watch_access(p, size, write, M9E_CALLER);       \
	}

#define HOOKS(size)                                               \
	HOOK(__asan_load##size##_noabort, (void *p), size, false) \
	HOOK(__asan_store##size##_noabort, (void *p), size, true)

HOOKS(1)
HOOKS(2)
HOOKS(4)
HOOKS(8)
HOOKS(16)
HOOK(__asan_loadN_noabort, (void *p, long size), (size_t)size, false)
HOOK(__asan_storeN_noabort, (void *p, long size), (size_t)size, true)
