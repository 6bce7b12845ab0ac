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

# Three figures, and commas between the thousands.
function number(x,    s) {
	s = sprintf(x < 10 ? "%.2f" : x < 100 ? "%.1f" : "%.0f", x)
	while (s ~ /^[0-9][0-9][0-9][0-9]/)
		sub(/[0-9][0-9][0-9]($|,)/, ",&", s)
	return s
}

function heading(title) {
	printf "\n### %s\n\n| Measure | It | Against | Ratio |\n|---|--:|--:|--:|\n",
	    title
}

function row(name, ours, theirs, unit, ratio) {
	printf "| %s | %s %s | %s %s | %s |\n", name, number(ours), unit,
	    number(theirs), unit, ratio
}

function costs(name, ours, theirs, unit) {
	row(name, ours, theirs, unit, number(ours / theirs) "x")
}

function faster(name, ours, theirs, unit) {
	row(name, ours, theirs, unit, number(theirs / ours) "x as fast")
}

function sweeps() {
	heading("Sweeps and checks")
	costs("one run of a sweep, against a bare fork",
	    time("sweep.1") / 200, time("fork") / 200, "µs")
	faster("the sweep on two jobs, against one",
	    time("sweep.2") / 1000, time("sweep.1") / 1000, "ms")
	faster("the sweep on one job, against 200 launches under ASan",
	    time("sweep.1") / 1000, time("sweep.asan") / 1000, "ms")
	costs("one order under `--races`, against a bare fork",
	    time("races") / 200, time("fork") / 200, "µs")
	costs("a check after an edit, against compiling the file and a sweep",
	    time("check") / 1000,
	    (time("check.compile") + time("check.sweep")) / 1000, "ms")
	costs("start-up, against libc alone",
	    time("start.malloc9") / 50, time("start.glibc") / 50, "µs")
	costs("a short test with `kmem_size=64G`, against `1M`",
	    time("reset.huge") / 1000, time("reset.small") / 1000, "µs")
}

function heap() {
	heading("The heap")
	costs("code with the access hooks, against ASan",
	    time("access.malloc9"), time("access.asan"), "ns")
	faster("the same, against Memcheck",
	    time("access.malloc9"), time("access.memcheck"), "ns")
	faster("churn, against ASan", time("churn.strict"), time("churn.asan"), "ns")
	costs("churn, against the bare checks",
	    time("churn.strict"), time("churn.floor"), "ns")
	costs("churn with `checks=kernel`, against `strict`",
	    time("churn.kernel"), time("churn.strict"), "ns")
	costs("churn with `checks=none`, against glibc",
	    time("churn.none"), time("churn.glibc"), "ns")
	costs("large blocks, against ASan",
	    time("large.strict") / 1000, time("large.asan") / 1000, "µs")
	costs("churn among 1,000,000 live blocks, against 100,000",
	    time("1m.strict"), time("100k.strict"), "ns")
	costs("peak memory in churn, against ASan",
	    resident("churn.strict"), resident("churn.asan"), "MiB")
	costs("peak memory with 1,000,000 live, against ASan",
	    resident("1m.strict"), resident("1m.asan"), "MiB")
	costs("the same, against the simulated use",
	    resident("1m.strict"), simulated("1m.strict"), "MiB")
}

function peers(    peer, title, load, p, l) {
	split("strict kernel none glibc mimalloc jemalloc asan memcheck", peer)
	split("malloc9;malloc9, `checks=kernel`;malloc9, `checks=none`;glibc;" \
	    "mimalloc;jemalloc, with junk;a libc wrapper under ASan;" \
	    "a libc wrapper under Memcheck", title, ";")
	split("churn large threads tests", load)
	print "\n| Nanoseconds for a step | churn | large | two threads | short tests |"
	print "|---|--:|--:|--:|--:|"
	for (p = 1; p in peer; p++) {
		printf "| %s |", title[p]
		for (l = 1; l in load; l++)
			printf " %s |", number(time(load[l] "." peer[p]))
		print ""
	}
}

# The labels of a job are NAME.COUNT, and the same with a 0 after it.
function grows(name, usual,    tenfold, size) {
	tenfold = usual "0"
	size = substr(usual, index(usual, ".") + 1) + 0
	printf "| %s | %s | %s ms | %s ms | %sx | %sx |\n", name,
	    size < 100 ? size : number(size),
	    number(time(usual) / 1000), number(time(tenfold) / 1000),
	    number(time(tenfold) / time(usual)),
	    number(resident(tenfold) / resident(usual))
}

function growth() {
	print "\n### Ten times the job\n"
	print "| Job | Size | Time | At ten times | Time grows | Memory grows |"
	print "|---|--:|--:|--:|--:|--:|"
	grows("timers with scattered deadlines", "timers.3000")
	grows("tasks", "tasks.3000")
	grows("sleepers", "sleepers.100")
	grows("locks", "locks.3000")
	grows("DMA maps", "maps.3000")
	grows("findings", "findings.1000")
	grows("drivers in a folder", "drivers.2")
}

{
	count[$1]++
	for (i = 2; i <= NF; i++)
		figure[$1, count[$1], i] = $i + 0
}

END {
	sweeps()
	heap()
	peers()
	growth()
}
