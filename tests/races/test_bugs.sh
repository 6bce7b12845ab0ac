# Each kind of race is named in each dialect, and its fixed twin is silent.
. "$TESTS/races/harness.sh"

# twins SCENARIO KINDS PREEMPTIONS: the budgets are small, to save time.
twins() {
	for dialect in openbsd netbsd freebsd; do
		exits 0 env MALLOC9_OPTIONS=replay=order:default \
		    "$PROGRAMS/bugs.$dialect" "$1" bug
		flags="--orders $(($3 == 1 ? 40 : 140))"
		races 1 "bugs.$dialect" "$1" bug
		holds "all(.findings[]; .kind | test(\"^($2)$\"))"
		holds ".findings[0].story | test(\"order +[1-$3] preemption\")"
		replays_agree
		flags="--orders 260"
		races 0 "bugs.$dialect" "$1" fixed
		holds ".result == \"clean\" and
		    .races.without_failure.complete_to == 2"
	done
}

test_state_checked_before_a_sleeping_allocation() {
	twins stale_check leak 1
}

test_object_used_without_a_reference() {
	twins no_reference use-after-free 1
}

test_lost_wakeup() {
	twins lost_wakeup deadlock 1
}

test_two_closes_at_once() {
	twins two_closes double-free 1
}

test_timer_stopped_but_not_drained() {
	twins undrained_timer use-after-free 2
}

test_task_stopped_but_not_drained() {
	twins undrained_task 'use-after-free|lock-misuse' 2
}

test_bug_that_needs_two_preemptions() {
	twins two_preemptions panic 2
}

test_story_says_who_was_overtaken_where() {
	races 1 bugs.freebsd undrained_timer bug
	holds '.findings | length == 1'
	says "order      2 preemptions"
	says "$(line_of 'TIMER_START(' bugs.c), is overtaken by callout count_tick"
	says "callout count_tick, at count_tick "
	says "or else    use-after-free at detach "
	says "weak memory ordering is not modelled"
}

test_story_names_the_allocation_that_slept() {
	flags="--orders 60"
	races 1 bugs.openbsd stale_check bug
	grep -q "may sleep at buffer_new .*$(line_of 'ALLOCATE(struct buffer)' bugs.c)" \
	    out || fail "no sleep"
}

run_tests
