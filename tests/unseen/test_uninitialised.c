/* Heap bytes that reach user space without having been written. */
#define M9_MACHINE /* for FreeBSD's uiomove(9) */

#include "unseen/named.h"

#include <sys/conf.h>
#include <sys/proc.h>
#include <sys/uio.h>

#define MEGABYTE ((size_t)1 << 20)

static char user[MEGABYTE];

static void
padding_is_named_with_its_block_offset_and_length(void **state)
{
	struct record {
		long a;
		char b;
	} * r;
	const struct m9_finding *f;
	int allocated, copied;

	ON_LINE(allocated, r = kalloc(sizeof(*r), M_WAITOK));
	r->a = 1;
	r->b = 2;
	f = M9_EXPECT(M9_ANY_KIND, ON_LINE(copied, copyout(r, user, 16)));
	named(f, "7 uninitialised bytes, at offset 9 of a block of 16 bytes");
	assert_string_equal(m9_kind_name(f->kind), "uninitialised");
	assert_site(f->allocated, allocated);
	assert_site(f->site, copied);
	assert_int_equal(user[8], 2);
	kfree(r);
}

static void
every_hole_that_a_structure_can_have_is_named(void **state)
{
#ifndef __x86_64__
	skip(); /* The junk's last two bytes are 0xff there. */
#endif
	for (size_t length = 2; length <= 8; length++)
		for (size_t end = 8; end <= 24; end += length <= 4 ? 4 : 8) {
			char *const p = kalloc(24, M_WAITOK), words[64];

			memset(p, 1, end - length);
			memset(p + end, 1, 24 - end);
			snprintf(words, sizeof(words),
			    "%zu uninitialised bytes, at offset %zu ", length,
			    end - length);
			NAMED(M9_UNINITIALISED, words, copyout(p, user, 24));
			memset(p + end - length, 0, length);
			assert_null(
			    M9_EXPECT(M9_ANY_KIND, copyout(p, user, 24)));
			kfree(p);
		}
}

static void
a_hole_is_named_in_a_large_block_and_after_a_copy(void **state)
{
	char *const p = kalloc(MEGABYTE, M_WAITOK);
	char *const copy = kalloc(64, M_WAITOK | M_ZERO);

	memcpy(copy + 3, p + 16, 8);
	NAMED(M9_UNINITIALISED, "8 uninitialised bytes, at offset 3",
	    copyout(copy, user, 64));
	memset(p, 0, MEGABYTE - 8);
	NAMED(M9_UNINITIALISED, "at offset 1048568",
	    copyout(p + 8, user, MEGABYTE - 8));
	kfree(p);
	kfree(copy);
}

static void
random_bytes_pass_whole_or_in_pieces(void **state)
{
	uint64_t *const p = kalloc(MEGABYTE, M_WAITOK), x = 1;

	for (size_t i = 0; i < MEGABYTE / sizeof(*p); i++) {
		x ^= x << 13;
		x ^= x >> 7;
		p[i] = x ^= x << 17;
	}
	copyout(p, user, MEGABYTE);
	for (size_t at = 0; at < MEGABYTE; at += 256)
		copyout((char *)p + at, user, 256);
	kfree(p);
	assert_no_finding();
}

static void
fills_and_counters_pass(void **state)
{
	uint16_t *const p = kalloc(4 << 17, M_WAITOK);

	for (int byte = 0; byte <= 0xff; byte++)
		copyout(memset(p, byte, 64), user, 64);
	for (size_t i = 0; i < 4 << 16; i++)
		p[i] = (uint16_t)(i / 4);
	copyout(p, user, 4 << 17);
	kfree(p);
	assert_no_finding();
}

static void
what_user_space_gave_may_go_back(void **state)
{
	char *const fresh = kalloc(32, M_WAITOK),
		    *const p = kalloc(32, M_WAITOK);

	memcpy(user, fresh, 32);
	copyin(user, p, 32);
	copyout(p, user, 32);
	assert_no_finding();
	kfree(fresh);
	kfree(p);
}

static int
move(void *p, size_t size, bool to_user)
{
	struct iovec iov = { user, size };
	struct uio uio = { .uio_iov = &iov,
		.uio_iovcnt = 1,
		.uio_resid = size,
		.uio_rw = UIO_READ };

#ifdef M9_NETBSD
	if (!to_user)
		UIO_SETUP_SYSSPACE(&uio);
#else
	uio.uio_segflg = to_user ? UIO_USERSPACE : UIO_SYSSPACE;
#endif
#ifdef M9_OPENBSD
	uio.uio_procp = curproc;
#elif defined(M9_FREEBSD)
	uio.uio_td = curthread;
#endif
	return uiomove(p, size, &uio);
}

static void
uiomove_and_copyoutstr_are_checked_too(void **state)
{
	char *const p = kalloc(32, M_WAITOK);

	p[31] = '\0';
	assert_int_equal(move(p, 32, false), 0);
	assert_no_finding();
	NAMED(
	    M9_UNINITIALISED, "uiomove gave user space 31", move(p, 32, true));
	NAMED(M9_UNINITIALISED, "copyoutstr", copyoutstr(p, user, 32, NULL));
	memset(p, 'x', 31);
	assert_null(M9_EXPECT(M9_ANY_KIND, move(p, 32, true)));
	assert_null(M9_EXPECT(M9_ANY_KIND, copyoutstr(p, user, 32, NULL)));
	kfree(p);
}

#ifdef __x86_64__
struct node {
	struct node *next;
	void (*handler)(void);
	int value;
};

/* As an optimiser calls it, with the pointer in no register. */
static UNWATCHED void
call_through_memory(struct node *n)
{
	__asm__ volatile("call *%0" : : "m"(n->handler));
}

static UNWATCHED void
write_next(struct node *n)
{
	n->next->value = 1;
}

static UNWATCHED int
read_next(struct node *n)
{
	return n->next->value;
}

static void
a_junk_pointers_use_is_told(void **state)
{
	struct node *const n = kalloc(sizeof(*n), M_WAITOK);

	NAMED(M9_FAULT, "uninitialised memory was read", read_next(n));
	NAMED(M9_FAULT, "uninitialised memory was written", write_next(n));
	NAMED(M9_FAULT, "uninitialised memory was called",
	    call_through_memory(n));
}

static void
a_stale_pointer_leads_back_to_its_block(void **state)
{
	struct node *const n = kalloc(sizeof(*n), M_WAITOK | M_ZERO);
	const struct m9_finding *f;
	int freed;

	ON_LINE(freed, kfree(n));
	f = NAMED(M9_FAULT, "use malloc9 build or guard=all", read_next(n));
	assert_site(f->freed, freed);
}
#endif

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(padding_is_named_with_its_block_offset_and_length),
		m9_unit_test(every_hole_that_a_structure_can_have_is_named),
		m9_unit_test(a_hole_is_named_in_a_large_block_and_after_a_copy),
		m9_unit_test(random_bytes_pass_whole_or_in_pieces),
		m9_unit_test(fills_and_counters_pass),
		m9_unit_test(what_user_space_gave_may_go_back),
		m9_unit_test(uiomove_and_copyoutstr_are_checked_too),
#ifdef __x86_64__
		m9_unit_test(a_junk_pointers_use_is_told),
		m9_unit_test(a_stale_pointer_leads_back_to_its_block),
#endif
	};

	return RUN_TESTS(tests);
}
