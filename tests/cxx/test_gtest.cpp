/* The harness from C++, in the fixture that docs/installing.md shows. */
#include <string>
#include <vector>

#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>

#include <malloc9.h>

#include "dialect.h"

namespace {

struct Kernel : testing::Test {
	void SetUp() override
	{
		m9_test_begin(testing::UnitTest::GetInstance()
				  ->current_test_info()
				  ->name());
	}

	void TearDown() override
	{
		EXPECT_EQ(m9_test_end(!HasFatalFailure()), 0U);
	}
};

class Counted {
	volatile int *destroyed;

      public:
	explicit Counted(volatile int *counter) : destroyed(counter)
	{
	}

	~Counted()
	{
		*destroyed = *destroyed + 1;
	}
};

void
hold_an_object(volatile int *destroyed, bool panics)
{
	const Counted object{ destroyed };

	if (panics)
		panic("with an object alive");
}

void
attach_and_detach(void *leaks)
{
	void *rx = kalloc_as(64, M_DEVBUF, M_NOWAIT);
	void *tx;

	if (rx == nullptr)
		return;
	if ((tx = kalloc_as(64, M_DEVBUF, M_NOWAIT)) != nullptr)
		kfree_as(tx, M_DEVBUF);
	else if (*static_cast<bool *>(leaks))
		return;
	kfree_as(rx, M_DEVBUF);
}

TEST_F(Kernel, containers_stay_on_the_host_allocator)
{
	void *p = kalloc_as(64, M_DEVBUF, M_WAITOK);
	const std::vector<std::string> names(10, std::string(100, 'x'));

	EXPECT_EQ(m9_type_stats(nullptr)->in_use, 1U);
	kfree_as(p, M_DEVBUF);
}

TEST_F(Kernel, a_leak_fails_the_fixture)
{
	EXPECT_NE(kalloc_as(64, M_DEVBUF, M_WAITOK), nullptr);
	EXPECT_NONFATAL_FAILURE(TearDown(), "m9_test_end");
}

TEST_F(Kernel, an_expected_finding_has_its_line_and_fails_nothing)
{
	void *p = kalloc_as(64, M_DEVBUF, M_WAITOK);

	kfree_as(p, M_DEVBUF);
	const auto *f = M9_EXPECT(M9_DOUBLE_FREE, kfree_as(p, M_DEVBUF));
	ASSERT_NE(f, nullptr);
	EXPECT_EQ(m9_locate(f->site).line, __LINE__ - 2);
}

TEST_F(Kernel, expect_gives_null_for_correct_code)
{
	void *p = kalloc_as(64, M_DEVBUF, M_WAITOK);

	EXPECT_FALSE(M9_EXPECT(M9_ANY_KIND, kfree_as(p, M_DEVBUF)));
}

TEST_F(Kernel, a_lambda_can_be_caught)
{
	const auto *f =
	    m9_catch([](void *) { panic("lambda %d", 9); }, nullptr);

	ASSERT_NE(f, nullptr);
	EXPECT_STREQ(f->kernel_text, "panic: lambda 9\n");
}

TEST_F(Kernel, a_sweep_finds_the_leak_in_an_error_path)
{
	bool leaks = true;

	EXPECT_EQ(m9_sweep(attach_and_detach, &leaks), 1);
}

TEST_F(Kernel, a_sweep_of_correct_code_is_clean)
{
	bool leaks = false;

	EXPECT_EQ(m9_sweep(attach_and_detach, &leaks), 0);
}

TEST_F(Kernel, a_panic_skips_only_the_destructors_inside_the_catch)
{
	volatile int inside = 0, outside = 0;

	{
		const Counted object{ &outside };

		EXPECT_TRUE(M9_EXPECT_PANIC(hold_an_object(&inside, true)));
	}
	EXPECT_EQ(inside, 0);
	EXPECT_EQ(outside, 1);

	EXPECT_FALSE(M9_EXPECT_PANIC(hold_an_object(&inside, false)));
	EXPECT_EQ(inside, 1);
}

TEST_F(Kernel, an_uncaught_panic_aborts)
{
	EXPECT_EXIT(panic("nobody catches this"),
	    testing::KilledBySignal(SIGABRT), "panic: nobody catches this");
}

} // namespace
