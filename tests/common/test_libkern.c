/* copy(9), libkern, and the headers of macros. */
#include "support/bugs.h"

#include <sys/endian.h>
#include <sys/ioccom.h>
#include <sys/errno.h>
#include <sys/mman.h>
#include <sys/queue.h>
#include <sys/tree.h>

#include <unistd.h>

/* The end of a page of user space, with nothing mapped after it. */
static char *
brink(void)
{
	static char *pages;
	const size_t page = (size_t)sysconf(_SC_PAGESIZE);

	if (pages == NULL) {
		pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE,
		    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
		assert_int_equal(mprotect(pages + page, page, PROT_NONE), 0);
	}
	return pages + page;
}

static void
copyin_and_copyout_copy(void **state)
{
	char kernel[4] = "";

	assert_int_equal(copyout("abc", brink() - 4, 4), 0);
	assert_int_equal(copyin(brink() - 4, kernel, 4), 0);
	assert_string_equal(kernel, "abc");
	assert_int_equal(copyin(NULL, kernel, 0), 0);
}

static void
a_bad_user_address_is_efault_and_no_finding(void **state)
{
	static const char read_only[] = "text";
	char kernel[8] = "kernel";

	assert_int_equal(copyin(NULL, kernel, 1), EFAULT);
	assert_int_equal(copyin(brink() - 4, kernel, 5), EFAULT);
	assert_int_equal(copyin(brink() - 4, kernel, SIZE_MAX), EFAULT);
	assert_int_equal(copyout(kernel, brink() - 4, 5), EFAULT);
	assert_int_equal(copyout(kernel, __UNCONST(read_only), 1), EFAULT);
	assert_int_equal(copyinstr(NULL, kernel, 8, NULL), EFAULT);
	assert_int_equal(copyoutstr(kernel, brink() - 4, 8, NULL), EFAULT);
	assert_no_finding();
}

static void
copyin_past_a_block_is_an_overflow(void **state)
{
	char *p = kalloc(4, M_WAITOK);

	m9_assert_finding_with(
	    M9_OVERFLOW, "written past its end", copyin("hello", p, 5));
	assert_int_equal(copyin("hello", p, 4), 0);
	kfree(p);
	m9_check();
	assert_findings(1);
}

static void
string_copies_count_the_nul(void **state)
{
	char kernel[8];
	size_t done;

	assert_int_equal(copyoutstr("abc", brink() - 4, 100, &done), 0);
	assert_int_equal(done, 4);
	assert_int_equal(copyinstr(brink() - 4, kernel, 8, &done), 0);
	assert_int_equal(done, 4);
	assert_string_equal(kernel, "abc");
	assert_int_equal(copystr("abc", kernel, 4, &done), 0);
	assert_int_equal(copystr("abc", kernel, 3, &done), ENAMETOOLONG);
	assert_int_equal(done, 3);
	brink()[-1] = 'd';
	assert_int_equal(copyinstr(brink() - 4, kernel, 8, NULL), EFAULT);
	assert_int_equal(copyinstr(brink() - 4, kernel, 4, NULL), ENAMETOOLONG);
}

static void
strlcpy_and_strlcat_give_the_length_they_wanted(void **state)
{
	char s[6] = "";

	assert_int_equal(strlcpy(s, "truncated", sizeof(s)), 9);
	assert_string_equal(s, "trunc");
	assert_int_equal(strlcpy(s, "ab", 0), 2);
	assert_int_equal(strlcpy(s, "ab", sizeof(s)), 2);
	assert_int_equal(strlcat(s, "cdef", sizeof(s)), 6);
	assert_string_equal(s, "abcde");
	assert_int_equal(strlcat(s, "xy", 3), 5);
	assert_string_equal(s, "abcde");
}

static void
libkern_has_the_old_names(void **state)
{
	char s[] = "abcd";

	bcopy(s, s + 1, 3); /* NOLINT */
	assert_string_equal(s, "aabc");
	assert_int_equal(timingsafe_bcmp(s, "aabx", 3), 0);
	assert_int_not_equal(timingsafe_bcmp(s, "aabx", 4), 0);
	assert_int_equal(fls(0), 0);
	assert_int_equal(fls(-1), 32);
	assert_int_equal(flsl(1L << 40), 41);
	assert_int_equal(imin(-1, 1), -1);
	assert_int_equal(min(~0U, 1), 1);
	assert_int_equal(roundup(10, 3), 12);
	assert_int_equal(roundup2((uint64_t)1 << 32 | 1, 8U), (1UL << 32) + 8);
	assert_int_equal(howmany(10, 4), 3);
}

static void
random_numbers_repeat_with_the_seed(void **state)
{
	const uint32_t first = arc4random();

	assert_int_not_equal(arc4random(), first);
	m9_reset();
	assert_int_equal(arc4random(), first);
	m9_reset();
	assert_configured("seed=2");
	assert_int_not_equal(arc4random(), first);
	for (int i = 0; i < 100; i++)
		assert_true(arc4random_uniform(3) < 3);
}

static void
endian_functions_take_unaligned_bytes(void **state)
{
	unsigned char bytes[9] = { 0 };

	be32enc(bytes + 1, 0x01020304);
	assert_memory_equal(bytes, "\0\1\2\3\4", 5);
	assert_int_equal(le32dec(bytes + 1), 0x04030201);
	assert_int_equal(be16dec(bytes + 1), 0x0102);
	le64enc(bytes + 1, htobe64(0x0102030405060708));
	assert_int_equal(be64dec(bytes + 1), 0x0102030405060708);
	assert_int_equal(betoh16(htobe16(0x0102)), 0x0102);
	assert_int_equal(bswap32(0x01020304), 0x04030201);
}

struct item {
	int key;
	SIMPLEQ_ENTRY(item) queue;
	TAILQ_ENTRY(item) tail;
	RB_ENTRY(item) node;
};

static int
compare(const struct item *a, const struct item *b)
{
	return a->key - b->key;
}

RBT_HEAD(items, item);
RBT_PROTOTYPE(items, item, node, compare)
RBT_GENERATE(items, item, node, compare)

static void
queues_have_every_kernels_spellings(void **state)
{
	SIMPLEQ_HEAD(, item) queue = SIMPLEQ_HEAD_INITIALIZER(queue);
	TAILQ_HEAD(, item) tail = TAILQ_HEAD_INITIALIZER(tail);
	struct item a = { .key = 1 }, b = { .key = 2 }, *i, *next;
	int keys = 0;

	SIMPLEQ_INSERT_TAIL(&queue, &a, queue);
	SIMPLEQ_INSERT_TAIL(&queue, &b, queue);
	SIMPLEQ_FOREACH_SAFE(i, &queue, queue, next) {
		SIMPLEQ_REMOVE_HEAD(&queue, queue);
		keys = keys * 10 + i->key;
	}
	assert_int_equal(keys, 12);
	assert_true(SIMPLEQ_EMPTY(&queue));
	TAILQ_INSERT_TAIL(&tail, &a, tail);
	TAILQ_REPLACE(&tail, &a, &b, tail);
	assert_ptr_equal(TAILQ_FIRST(&tail), &b);
	assert_null(TAILQ_NEXT(&b, tail));
}

static void
trees_keep_their_keys_in_order(void **state)
{
	struct item all[] = { { .key = 3 }, { .key = 1 }, { .key = 5 } }, *i;
	const struct item four = { .key = 4 };
	struct items tree;
	int keys = 0;

	RBT_INIT(items, &tree);
	for (size_t n = 0; n < nitems(all); n++)
		assert_null(RBT_INSERT(items, &tree, &all[n]));
	RB_FOREACH(i, items, &tree)
		keys = keys * 10 + i->key;
	assert_int_equal(keys, 135);
	assert_null(RBT_FIND(items, &tree, &four));
	assert_ptr_equal(RBT_NFIND(items, &tree, &four), &all[2]);
	assert_ptr_equal(RBT_NEXT(items, &all[1]), &all[0]);
}

static void
copyout_of_more_than_a_live_block_is_named(void **state)
{
	char *p = kalloc(8, M_WAITOK | M_ZERO), user[64];
	const struct m9_finding *f;
	int line;

	assert_int_equal(copyout(p + 2, user, 6), 0);
	assert_no_finding();
	f = M9_EXPECT(M9_OVERFLOW, ON_LINE(line, copyout(p + 2, user, 7)));
	assert_non_null(f);
	assert_contains(f->message, "read past its end");
	assert_site(f->site, line);
	kfree(p);
	m9_assert_finding(M9_USE_AFTER_FREE, copyout(p, user, 1));
}

static void
a_drivers_own_block_is_not_user_space(void **state)
{
	char *p = malloc(8, M_DEVBUF, M_WAITOK | M_ZERO), user[8] = "";

	assert_int_equal(copyout(user, p, 8), EFAULT);
	assert_int_equal(copyin(p, user, 8), EFAULT);
	assert_int_equal(copyinstr(p, user, 8, NULL), EFAULT);
	assert_int_equal(copyout(p, user, 8), 0);
	kfree(p);
}

static __attribute__((noinline)) int
give_a_byte(void *user)
{
	return copyout("x", user, 1);
}

static void
a_tests_block_may_stand_for_user_space(void **state)
{
	char *user = malloc(8, M_DEVBUF, M_WAITOK);

	assert_int_equal(give_a_byte(user), 0);
	assert_int_equal(*user, 'x');
	kfree(user);
}

static void
fetch_a_byte(void *unused)
{
	char kernel;

	assert_int_equal(copyin("x", &kernel, 1), 0);
}

static void
a_copy_may_sleep_though_no_kernel_checks_that(void **state)
{
	fetch_a_byte(NULL);
	assert_no_finding();
	m9_assert_finding_with(M9_BAD_CONTEXT, "copyin may sleep for a page",
	    m9_interrupt(M9_INTR_THREAD, fetch_a_byte, NULL));
	assert_configured("checks=kernel");
	m9_interrupt(M9_INTR_THREAD, fetch_a_byte, NULL);
	assert_findings(1);
}

static void
network_order_and_ioctl_numbers_are_there(void **state)
{
	assert_int_equal(htons(0x1234), 0x3412);
	assert_int_equal(ntohl(0x12345678), 0x78563412);
	assert_int_equal(IOCPARM_LEN(_IOWR('x', 1, long)), sizeof(long));
	assert_int_equal(IOCGROUP(_IO('x', 1)), 'x');
}

static void
a_string_copy_that_faults_still_gives_its_count(void **state)
{
	char kernel[8] = "kernel";
	size_t in = 99, out = 99;

	assert_int_equal(copyinstr(NULL, kernel, 8, &in), EFAULT);
	assert_int_equal(copyoutstr(kernel, NULL, 8, &out), EFAULT);
	assert_int_equal(in, 0);
	assert_int_equal(out, 0);
}

static void
a_string_copied_past_a_block_is_named_at_the_copy(void **state)
{
	char *p = kalloc(4, M_WAITOK);

	assert_int_equal(copyinstr("abc", p, 100, NULL), 0);
	assert_no_finding();
	m9_assert_finding(M9_OVERFLOW, copyinstr("abcd", p, 100, NULL));
	m9_assert_finding(M9_OVERFLOW, copystr("abcd", p, 100, NULL));
	kfree(p);
	assert_findings(2);
}

static void
tell_the_user(void *unused)
{
	uprintf("hello\n");
}

static void
uprintf_sleeps_only_on_freebsd(void **state)
{
	tell_the_user(NULL);
#ifdef M9_FREEBSD
	m9_assert_finding(
	    M9_BAD_CONTEXT, m9_interrupt(M9_INTR_THREAD, tell_the_user, NULL));
#else
	m9_interrupt(M9_INTR_THREAD, tell_the_user, NULL);
	assert_no_finding();
#endif
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(copyin_and_copyout_copy),
		m9_unit_test(a_bad_user_address_is_efault_and_no_finding),
		m9_unit_test(copyin_past_a_block_is_an_overflow),
		m9_unit_test(string_copies_count_the_nul),
		m9_unit_test(strlcpy_and_strlcat_give_the_length_they_wanted),
		m9_unit_test(libkern_has_the_old_names),
		m9_unit_test(random_numbers_repeat_with_the_seed),
		m9_unit_test(endian_functions_take_unaligned_bytes),
		m9_unit_test(queues_have_every_kernels_spellings),
		m9_unit_test(trees_keep_their_keys_in_order),
		m9_unit_test(copyout_of_more_than_a_live_block_is_named),
		m9_unit_test(a_drivers_own_block_is_not_user_space),
		m9_unit_test(a_tests_block_may_stand_for_user_space),
		m9_unit_test(a_copy_may_sleep_though_no_kernel_checks_that),
		m9_unit_test(network_order_and_ioctl_numbers_are_there),
		m9_unit_test(a_string_copy_that_faults_still_gives_its_count),
		m9_unit_test(a_string_copied_past_a_block_is_named_at_the_copy),
		m9_unit_test(uprintf_sleeps_only_on_freebsd),
	};

	return RUN_TESTS(tests);
}
