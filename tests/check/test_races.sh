# check --races pulls a device out while it is in use.
. "$TESTS/check/harness.sh"

buzzer=$TESTS/races/buzzer.c
echo "id 1234:0001" >buzzer.device
device=$PWD/buzzer.device

# races STATUS DIALECT BUG
races() {
	checks "$1" --races --orders 80 --device "$device" --dialect "$2" \
	    -DBUG="$3" "$buzzer"
}

test_correct_detach_is_clean() {
	for dialect in openbsd netbsd freebsd; do
		races 0 $dialect NO_BUG
		holds '.drivers[0] | .result == "clean" and .orders > 1'
		says "weak memory ordering is not modelled"
	done
}

test_interrupt_during_detach_is_named() {
	for dialect in openbsd netbsd freebsd; do
		races 1 $dialect TIMER_STOPPED_FIRST
		says "is overtaken by interrupt handler buzzer_i"
	done
	replays_repeat
}

test_timer_during_detach_is_named() {
	checks 0 --device "$device" --dialect openbsd -DBUG=TIMER_NOT_DRAINED \
	    "$buzzer"
	races 1 openbsd TIMER_NOT_DRAINED
	says "is overtaken by timeout buzzer_timer"
	replays_repeat
}

test_node_used_during_detach_is_named() {
	races 1 freebsd BUFFER_FREED_FIRST
	says "a user's process"
	says "$(line_of '*sc->buzzes != 0' "$buzzer")"
}

test_write_that_sleeps_while_its_node_is_revoked_is_named() {
	checks 1 --races --orders 150 --dialect netbsd "$TESTS/check/netbsd/bell.c"
	says "a user's process may sleep at bell_write"
}

run_tests
