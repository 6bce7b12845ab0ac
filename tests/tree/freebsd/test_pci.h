/* What the tests of the machine share.  Each file has one group of them. */
#ifndef TEST_PCI_H
#define TEST_PCI_H

#include <sys/param.h>
#include <sys/systm.h>
#include <sys/bus.h>
#include <sys/lock.h>
#include <sys/malloc.h>
#include <sys/mutex.h>

#include <malloc9/cmocka.h>

#define IS_9 (__FreeBSD_version < 1000000)

/* Each returns how many of its tests failed. */
int test_cam(void);
int test_crypto(void);
int test_disk(void);
int test_mbuf_dma(void);
int test_mii(void);

/* Under this mutex nothing may sleep.  It is initialised and locked. */
struct mtx *mutex_take(void);
void mutex_drop(struct mtx *);

#define assert_may_sleep(name, ...)                                        \
	do {                                                               \
		struct mtx *held = mutex_take();                           \
                                                                           \
		m9_assert_finding_with(M9_BAD_CONTEXT, name, __VA_ARGS__); \
		mutex_drop(held);                                          \
	} while (0)

/* The finding's site, or that of its allocation, is in this function. */
#define assert_in_function(site, name) \
	assert_string_equal(m9_locate(site).function, name)

/* Something that this test acquired is still held. */
#define assert_leaks(what)                                                \
	assert_in_function(                                               \
	    m9_assert_finding_with(M9_LEAK, what, m9_check())->allocated, \
	    __func__)

/* A tag that may bounce, with segments of up to this size. */
bus_dma_tag_t tag_new(int segments, bus_size_t segment_size);

#endif
