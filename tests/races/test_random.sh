# Correctly locked random programs raise nothing, and each of their runs repeats.
# SEEDS="FIRST LAST" draws other programs.
. "$TESTS/races/harness.sh"

test_1000_replays_repeat_their_runs() {
	flags="--orders 85"
	for seed in $(seq ${SEEDS:-1 4}); do
		for dialect in openbsd netbsd freebsd; do
			rm -f swept replayed
			races 0 "random.$dialect" "$seed" swept
			holds '.result == "clean" and .races.without_failure.pct > 0'
			while read -r replay _; do
				MALLOC9_OPTIONS=replay=$replay \
				    "$PROGRAMS/random.$dialect" "$seed" replayed ||
				    fail "$dialect $seed: $replay failed"
			done <swept
			cmp swept replayed ||
			    fail "$dialect $seed: $(diff swept replayed)"
			cat swept >>all
		done
	done
	[ "$(wc -l <all)" -ge 1000 ] || fail "only $(wc -l <all) runs"
	# A digest that never varied would agree with anything.
	[ "$(cut -d' ' -f2 all | sort -u | wc -l)" -ge 200 ] ||
	    fail "the orders hardly differ"
}

run_tests
