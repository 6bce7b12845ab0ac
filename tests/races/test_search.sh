# The search, its account of itself, and programs that make it hard.
. "$TESTS/races/harness.sh"

flags="--orders 20"

test_spinning_never_hangs() {
	for scenario in spin_on_a_variable spin_on_an_atomic spin_on_a_timer \
	    poll_with_delay poll_with_usleep; do
		races 0 awkward.openbsd $scenario
		races 0 awkward.freebsd $scenario
		holds '.races.orders > 1'
	done
}

test_spin_with_no_switch_point_is_said() {
	races 0 awkward.freebsd spin_on_a_variable
	says "spun or blocked outside the simulator"
}

test_own_pthreads_never_hang_and_are_said() {
	for scenario in join_a_pthread woken_by_a_pthread; do
		races 0 awkward.openbsd $scenario
		says "own pthreads ran freely"
	done
}

test_one_thread_has_nothing_to_race() {
	races 0 awkward.freebsd one_thread
	says "nothing to race"
	holds '.result == "nothing-to-fail"'
}

test_exit_status_in_another_order_is_a_finding() {
	races 1 awkward.freebsd wrong_result bug
	says "exited with status 3"
	races 0 awkward.freebsd wrong_result
}

test_endless_order_ends_the_search() {
	flags="--timeout 500ms"
	races 1 awkward.openbsd endless_in_one_order bug
	says "did not end within sweep_timeout"
	says "the search was given up"
}

test_finding_of_every_order_hides_no_other() {
	races 1 awkward.freebsd always_leaks bug
	holds '[.findings[].kind] == ["leak", "panic"]'
	replays_agree
	races 1 awkward.freebsd always_leaks
	holds '[.findings[].kind] == ["leak"]'
}

test_race_on_an_error_path_is_found() {
	flags=
	exits 0 "$PROGRAMS/awkward.openbsd" race_on_an_error_path bug
	races 1 awkward.openbsd race_on_an_error_path bug
	says "replay=once:1/order:"
	says "BAD "
	replays_agree
	races 0 awkward.openbsd race_on_an_error_path
}

test_pct_goes_beyond_two_preemptions() {
	flags=
	races 1 awkward.openbsd in_step
	says "order      3 preemptions"
	says "by PCT with seed 1"
	replays_agree
}

test_budget_is_kept_and_said() {
	flags="--orders 40"
	races 0 bugs.freebsd no_reference
	holds '.races | .orders == 40 and .without_failure.pct == 10 and
	    .without_failure.complete_to < 2'
	says "30 of the simplest orders"
}

test_jobs_and_sharing_change_nothing() {
	for flags in -j1 -j3 --no-share; do
		flags="$flags --orders 120"
		races 1 bugs.freebsd no_reference bug
		jq -c '[.races, .findings[].report]' r.json >>all
	done
	[ "$(sort -u all | wc -l)" -eq 1 ] || fail "they differ: $(cat all)"
}

test_call_returns_the_verdict() {
	export MALLOC9_OPTIONS=race_orders=30
	exits 1 "$PROGRAMS/glue.freebsd" call
	says "an update was lost"
	line=$(sed -n 's/^    replay  *//p' out)
	exits 1 sh -c "$line"
	says "an update was lost"
}

test_cmocka_entry_fails_only_the_racy_test() {
	export MALLOC9_OPTIONS=race_orders=30
	exits 1 "$PROGRAMS/glue.freebsd" swept
	says "[       OK ] locked_counter (races)"
	says "[  FAILED  ] racy_counter (races)"
	says "1 FAILED TEST"
	line=$(sed -n 's/^    replay  *//p' out)
	! sh -c "$line" >out 2>&1 || fail "$line: exited 0"
	says "0x1 != 0x2"
}

test_command_names_the_test_that_races() {
	flags="--orders 60"
	for sort in plain fresh; do
		races 1 glue.freebsd $sort
		holds '[.findings[].test] == ["racy_counter"]'
		exits 1 sh -c "$(jq -r '.findings[0].replay' r.json)"
		says "[  FAILED  ] racy_counter"
	done
}

test_replay_of_another_program_is_refused() {
	exits 2 env MALLOC9_OPTIONS=replay=order:2.900.3 \
	    "$PROGRAMS/bugs.freebsd" two_closes
	says "only 0 of the order's 1 switches"
	for bad in order: order:1.2 order:1.2.3- order:1.2.x once:1/ /order:1.2.3 \
	    order:1.2.99999999999 once:1/from:2; do
		exits 2 env MALLOC9_OPTIONS=replay=$bad "$PROGRAMS/bugs.freebsd"
		says "bad value"
	done
}

test_replay_repeats_under_gdb() {
	needs gdb
	races 1 bugs.freebsd undrained_timer bug
	line=$(jq -r '.findings[0].replay' r.json)
	eval "gdb -batch -nx -iex 'set debuginfod enabled off' -ex run \
	    --args $line" >out 2>&1
	says "malloc9: use-after-free"
}

test_trace_has_a_track_for_each_thread() {
	exits 0 env MALLOC9_OPTIONS=replay=order:2.1.3,trace=t.json \
	    "$PROGRAMS/bugs.freebsd" lost_wakeup
	holds '[.[] | select(.name == "thread_name") | .args.name] | unique ==
	    ["the test", "thread await_ready (2)", "thread make_ready (3)"]' t.json
	holds '[.[] | select(.name == "running" and .ph == "B") | .tid][:4] ==
	    [1, 2, 3, 2]' t.json
}

run_tests
