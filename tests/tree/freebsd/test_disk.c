/* disk(9). */
#include "test_pci.h"

#include <geom/geom_disk.h>

static void
strategy(struct bio *bio)
{
	fail_msg("a disk was sent I/O");
}

static struct disk *
disk_named(const char *name)
{
	struct disk *disk = disk_alloc();

	*disk = (struct disk){ name, strategy };
	return disk;
}

static void
disk_leaks_even_if_it_is_gone(void **state)
{
	struct disk *disk = disk_alloc();

	*disk = (struct disk){ "da", strategy };
	disk_create(disk, DISK_VERSION);
	disk_gone(disk);
	assert_leaks("disk");
}

static void
destroyed_disk_is_named(void **state)
{
	struct disk *disk = disk_named("da");

	disk_create(disk, DISK_VERSION);
	disk_gone(disk);
	disk_destroy(disk);
	assert_int_equal(m9_check(), 0);
	m9_assert_finding(M9_USE_AFTER_FREE, disk_gone(disk));
	m9_assert_finding(M9_USE_AFTER_FREE, disk_create(disk, DISK_VERSION));
	m9_assert_finding_with(M9_DOUBLE_FREE, "disk", disk_destroy(disk));
}

static void
disk_needs_a_strategy_and_a_name(void **state)
{
	struct disk *disk = disk_alloc();

	m9_assert_panics_with("d_strategy", disk_create(disk, DISK_VERSION));
	disk->d_strategy = strategy;
	m9_assert_panics_with("d_name", disk_create(disk, DISK_VERSION));
	disk->d_name = "";
	m9_assert_panics_with("d_name", disk_create(disk, DISK_VERSION));
	disk_destroy(disk);
}

static void
disk_name_leaves_room_for_a_unit(void **state)
{
	char name[SPECNAMELEN] = "";
	struct disk *disk = disk_named(name);

	__builtin_memset(name, 'a', SPECNAMELEN - 4);
	m9_assert_panics_with("too long", disk_create(disk, DISK_VERSION));
	disk->d_name++;
	disk_create(disk, DISK_VERSION);
	disk_destroy(disk);
}

static void
all_but_disk_gone_may_sleep(void **state)
{
	struct disk *disk = disk_named("da"), *other = NULL;
	struct mtx *mutex;

	assert_may_sleep("disk_alloc", other = disk_alloc());
	if (other != NULL)
		disk_destroy(other);
	assert_may_sleep("disk_create", disk_create(disk, DISK_VERSION));
	mutex = mutex_take();
	disk_gone(disk);
	mutex_drop(mutex);
	assert_may_sleep("disk_destroy", disk_destroy(disk));
}

int
test_disk(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(disk_leaks_even_if_it_is_gone),
		m9_unit_test(destroyed_disk_is_named),
		m9_unit_test(disk_needs_a_strategy_and_a_name),
		m9_unit_test(disk_name_leaves_room_for_a_unit),
		m9_unit_test(all_but_disk_gone_may_sleep),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
