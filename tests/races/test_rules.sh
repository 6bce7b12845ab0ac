# Only orders that the kernel allows are run, and all of those can be.
. "$TESTS/races/harness.sh"

flags="--orders 40"

# keeps_apart SCENARIO DIALECT...
keeps_apart() {
	scenario=$1
	shift
	for dialect; do
		races 0 "rules.$dialect" "$scenario"
		races 1 "rules.$dialect" "$scenario" bug
		holds '.result == "findings"'
	done
}

test_mpsafe_timer_needs_a_mutex() {
	keeps_apart mpsafe_timer openbsd netbsd freebsd
}

test_handler_may_be_overtaken_after_its_last_use() {
	keeps_apart freed_under_handler openbsd netbsd freebsd
}

test_drain_stops_a_timer_that_starts_itself() {
	keeps_apart periodic_timer netbsd freebsd
}

test_kernel_lock_is_presumed_until_it_is_dropped() {
	keeps_apart presumed_lock openbsd netbsd
}

test_kernel_lock_is_lost_only_by_sleeping() {
	keeps_apart kernel_lock openbsd netbsd
}

test_spl_blocks_a_timer() {
	keeps_apart spl openbsd netbsd
}

test_spl_blocks_no_mpsafe_timer() {
	keeps_apart spl_and_mpsafe openbsd netbsd
}

test_kernel_thread_takes_the_kernel_lock() {
	keeps_apart kthread openbsd netbsd
}

test_systq_takes_the_kernel_lock() {
	keeps_apart task_queue openbsd
}

test_smr_barrier_outlasts_readers() {
	keeps_apart smr openbsd
}

test_kpreempt_disable_pins() {
	keeps_apart preemption netbsd
}

test_spl_blocks_a_soft_interrupt() {
	keeps_apart soft_interrupt netbsd
}

test_critical_section_pins() {
	keeps_apart critical_section freebsd
}

test_giant_guards_a_callout() {
	keeps_apart giant freebsd
}

test_callout_is_stopped_for_good_under_its_lock() {
	keeps_apart callout_with_lock freebsd
}

run_tests
