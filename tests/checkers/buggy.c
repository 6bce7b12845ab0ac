/* usage: buggy BUG SIZE.  Each bug is one for an outside checker to find. */
#include <stdio.h>
#include <stdlib.h>

#include "support/bugs.h"

static volatile char sink;
static int *volatile nowhere;

static void
read_past_end(size_t size)
{
	char *p = kalloc(size, M_WAITOK | M_ZERO);

	sink = p[size];
	kfree(p);
}

static void
write_past_end(size_t size)
{
	char *p = kalloc(size, M_WAITOK);

	p[size] = STRAY;
	kfree(p);
}

static void
clear_too_much(size_t size)
{
	char *p = kalloc(size, M_WAITOK);

	memset(p, 0, size + 1);
	kfree(p);
}

static void
read_before_start(size_t size)
{
	char *p = kalloc(size, M_WAITOK | M_ZERO);

	sink = p[-1];
	kfree(p);
}

static void
read_freed(size_t size)
{
	char *p = kalloc(size, M_WAITOK | M_ZERO);

	kfree(p);
	sink = p[size - 1];
}

static void
branch_on_junk(size_t size)
{
	char *p = kalloc(size, M_WAITOK);

	if (p[size - 1] == STRAY)
		sink = 1;
	kfree(p);
}

/* One byte, which only a checker can tell from data. */
static void
disclose(size_t size)
{
	static char user[64];
	char *p = kalloc(size, M_WAITOK);

	memset(p, 1, size - 1);
	copyout(p, user, size);
	kfree(p);
}

static void
leak(size_t size)
{
	assert_non_null(kalloc(size, M_WAITOK));
}

static void
count_packet(void *counter)
{
	++*(int *)counter;
}

static void
count_late(void *counter)
{
	count_packet(counter);
	__atomic_store_n(&sink, 1, __ATOMIC_RELAXED);
}

/* A relaxed flag fixes the order of the two counts, and is no lock. */
static void
race(size_t size)
{
	void *counter = kalloc(size, M_WAITOK | M_ZERO);
	struct m9_thread *t = m9_thread_start(count_late, counter);

	while (__atomic_load_n(&sink, __ATOMIC_RELAXED) == 0)
		continue;
	count_packet(counter);
	m9_thread_join(t);
	kfree(counter);
}

static UNWATCHED void
write_null(void *unused)
{
	*nowhere = 1;
}

static void
catch_on_thread(void *caught)
{
	*(int *)caught += m9_catch(write_null, NULL) != NULL;
}

static void
catch_faults(size_t unused)
{
	int caught = m9_catch(write_null, NULL) != NULL;

	m9_thread_join(m9_thread_start(catch_on_thread, &caught));
	printf("caught %d\n", caught);
}

static void
pause_here(const char *block)
{
	assert_non_null(block);
}

/* No bug: something to look at. */
static void
hold(size_t size)
{
	char *p = kalloc(size, M_NOWAIT);

	pause_here(p);
	kfree(p);
}

int
main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*make)(size_t);
	} bugs[] = { { "read_past_end", read_past_end },
		{ "write_past_end", write_past_end },
		{ "clear_too_much", clear_too_much },
		{ "read_before_start", read_before_start },
		{ "read_freed", read_freed },
		{ "branch_on_junk", branch_on_junk }, { "leak", leak },
		{ "race", race }, { "catch_faults", catch_faults },
		{ "hold", hold }, { "disclose", disclose } };

	for (size_t i = 0; argc == 3 && i < nitems(bugs); i++)
		if (strcmp(argv[1], bugs[i].name) == 0) {
			bugs[i].make(strtoul(argv[2], NULL, 10));
			return 0;
		}
	fputs("usage: buggy BUG SIZE\n", stderr);
	return 64;
}
