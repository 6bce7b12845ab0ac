# Runs are processes: what they share, and what they must not.
. "$(dirname "$0")/harness.sh"

starts() {
	[ "$(grep -c start log)" -eq "$1" ] ||
	    fail "started $(grep -c start log) times, not $1"
	rm log
}

none_left() {
	! pgrep -f "^$PWD/subject" >/dev/null
}

# interrupt COMMAND: type Ctrl-C at its terminal once a run hangs.
interrupt() {
	ln -s "$SCENARIOS" subject
	{
		eventually test -s log
		printf '\003'
		eventually none_left
	} | script -qec "exec $1" /dev/null >out
	[ $? -eq 130 ] || fail "Ctrl-C did not end it"
	eventually none_left
}

test_the_work_before_a_point_is_done_once() {
	sweeps 0 -- "$SCENARIOS" clean
	starts 2
	exits 0 "$SCENARIOS" -c clean
	starts 2
	sweeps 0 --no-share -- "$SCENARIOS" clean
	starts 7
}

test_short_runs_are_shared_out_and_each_made_once() {
	sweeps 0 --mode once --jobs 3 -- "$SCENARIOS" logs_many_failures
	says "2000 runs: all clean"
	seq 0 1999 >wanted
	sort -n log | cmp - wanted || fail "not each once"
}

# A run deletes the program, so that no exec of it could succeed.
test_no_run_is_an_exec() {
	cp "$SCENARIOS" copy
	sweeps 0 --no-share -- ./copy deletes copy
	[ ! -e copy ] || fail "the program is still there"
	holds '.runs == 6 and .unreached_runs == 0'
}

test_globals_do_not_reach_the_next_run() {
	sweeps 0 --no-share -- "$SCENARIOS" dirties_a_global
	exits 0 "$SCENARIOS" -c dirties_a_global dirties_a_global
}

test_a_crash_is_a_finding_and_the_sweep_goes_on() {
	sweeps 1 --mode once -- "$SCENARIOS" crashes_three_ways
	says "fault: the run was ended by signal 9"
	says "panic: an assertion failed, or abort() was called"
	says "panic: the run was stopped with status 7"
}

test_a_crash_is_seen_in_a_program_that_ignores_sigchld() {
	sweeps 1 -- "$SCENARIOS" ignores_children
	holds '.failing_runs == 2'
}

test_a_hang_is_named_with_its_line() {
	sweeps 1 --timeout 1s -j 2 -- "$SCENARIOS" spins
	holds ".findings[0] | .kind == \"deadlock\" and .site.line -
	    $(line_after 'endless loop' "$here/scenarios.c") <= 1"
}

test_a_hang_with_signals_blocked_is_killed() {
	sweeps 1 --timeout 1s --mode once -- "$SCENARIOS" hangs_deaf
	says "deadlock: the run did not end within sweep_timeout"
}

test_jobs_run_side_by_side() {
	mkfifo fifo
	sweeps 0 --jobs 2 -- "$SCENARIOS" meets_its_twin
	[ "$(nproc)" -lt 2 ] || sweeps 0 -- "$SCENARIOS" meets_its_twin
	sweeps 1 --jobs 1 --timeout 500ms -- "$SCENARIOS" meets_its_twin
}

test_a_thread_from_before_the_point_is_there_after_it() {
	sweeps 1 -- "$SCENARIOS" needs_its_thread
	holds '[.findings[] | .kind, .runs] == ["leak", 2]'
}

test_allocations_on_other_threads_are_swept() {
	sweeps 1 -- "$SCENARIOS" leaks_on_a_thread
	holds '[.findings[] | .kind, .runs] == ["leak", 2]'
	replays_agree
}

test_a_thread_that_ended_before_the_point_can_be_joined() {
	sweeps 0 -- "$SCENARIOS" joins_late
}

test_runs_do_not_share_the_offset_of_a_file() {
	printf abc >input
	sweeps 0 -- "$SCENARIOS" reads_a_file
	holds '.runs == 6 and .unreached_runs == 0'
}

test_a_child_of_the_program_is_its_own_and_is_not_swept() {
	sweeps 0 -- "$SCENARIOS" waits_for_a_child
	holds '.runs == 2 and .unreached_runs == 0'
}

test_ctrl_c_leaves_no_process_of_the_command() {
	interrupt "'$MALLOC9' sweep --timeout 1h -- '$PWD/subject' hangs_deaf"
}

test_ctrl_c_leaves_no_process_of_the_c_call() {
	export MALLOC9_OPTIONS=sweep_timeout=1h
	interrupt "'$PWD/subject' -c hangs_deaf"
}

test_killing_the_command_leaves_no_process() {
	ln -s "$SCENARIOS" subject
	"$MALLOC9" sweep --timeout 1h -- "$PWD/subject" hangs_deaf &
	eventually test -s log
	! none_left || fail "nothing is running"
	kill -KILL $!
	eventually none_left
}

test_a_sweep_under_nohup_outlives_a_hangup() {
	nohup "$MALLOC9" sweep --mode once --timeout 1s -- "$SCENARIOS" \
	    hangs_deaf >out 2>&1 &
	eventually test -s log
	kill -HUP $!
	wait $!
	[ $? -eq 1 ] || fail "the hangup ended it"
}

run_tests
