# Lines of "label time resident simulated", several for each label, as tables.

function median(label, column,    n, i, j, v, sorted) {
	n = count[label]
	for (i = 1; i <= n; i++) {
		v = figure[label, i, column]
		for (j = i; j > 1 && sorted[j - 1] > v; j--)
			sorted[j] = sorted[j - 1]
		sorted[j] = v
	}
	return sorted[int((n + 1) / 2)]
}

function time(label)      { return median(label, 2) }
function resident(label)  { return median(label, 3) / 1024 }
function simulated(label) { return median(label, 4) / 1024 }

function target(name, ratio, sense, bound, detail) {
	printf "| %s | %s | %.2fx | %s %gx | %s |\n", name, detail, ratio, sense,
	    bound, (sense == "at least" ? ratio >= bound : ratio <= bound) ? \
	    "met" : "MISSED"
}

function faster(name, ours, theirs, bound, unit, scale) {
	target(name, time(theirs) / time(ours), "at least", bound,
	    sprintf("%.1f and %.1f %s", time(ours) / scale, time(theirs) / scale,
	    unit))
}

function slower(name, ours, theirs, bound, unit, scale) {
	target(name, time(ours) / time(theirs), "at most", bound,
	    sprintf("%.1f and %.1f %s", time(ours) / scale, time(theirs) / scale,
	    unit))
}

function larger(name, ours, theirs, bound) {
	target(name, ours / theirs, "at most", bound,
	    sprintf("%.1f and %.1f MiB", ours, theirs))
}

{
	count[$1]++
	for (i = 2; i <= NF; i++)
		figure[$1, count[$1], i] = $i + 0
}

END {
	peers = split("strict kernel none glibc mimalloc jemalloc asan memcheck", peer)
	split("malloc9;malloc9, checks=kernel;malloc9, checks=none;glibc;" \
	    "mimalloc;jemalloc, junk;wrapper under ASan;wrapper under Memcheck",
	    title, ";")
	loads = split("churn large threads tests", load)
	print "\n| ns for a step (times malloc9's) | churn | large | two threads | short tests |"
	print "|---|--:|--:|--:|--:|"
	for (p = 1; p <= peers; p++) {
		printf "| %s |", title[p]
		for (l = 1; l <= loads; l++)
			printf " %.1f (%.2f) |", time(load[l] "." peer[p]),
			    time(load[l] "." peer[p]) / time(load[l] ".strict")
		print ""
	}

	print "\n| measure | figures | ratio | target | |"
	print "|---|---|--:|---|---|"
	faster("churn, speed against ASan", "churn.strict", "churn.asan", 10, "ns", 1)
	faster("the same for bench/floor.c, the bare checks", "churn.floor", "churn.asan", 10, "ns", 1)
	faster("churn with checks=none, speed against glibc", "churn.none", "churn.glibc", 1, "ns", 1)
	faster("two threads, speed against ASan", "threads.strict", "threads.asan", 2, "ns", 1)
	faster("sweep of 200 points, speed against 200 ASan launches", "sweep.malloc9", "sweep.asan", 15, "ms", 1000)
	slower("start-up, time against libc", "start.malloc9", "start.glibc", 1.2, "us", 50)
	slower("short test, kmem_size=64G against 1M", "reset.huge", "reset.small", 1.1, "us", 1000)
	slower("churn, 1,000,000 live against 100,000", "1m.strict", "100k.strict", 2, "ns", 1)
	larger("peak memory in churn, against ASan", resident("churn.strict"), resident("churn.asan"), 1)
	larger("peak memory, 1,000,000 live, against ASan", resident("1m.strict"), resident("1m.asan"), 1)
	larger("peak memory, 1,000,000 live, against simulated", resident("1m.strict"), simulated("1m.strict"), 3)
	larger("peak memory, 1,000,000 live against 100,000", resident("1m.strict"), resident("100k.strict"), 10)
}
