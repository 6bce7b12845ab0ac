# Called as FreeBSD's is: awk -f makeobjops.awk path/foo_if.m -h
BEGIN {
	header = ARGV[1]
	sub(/.*\//, "", header)
	sub(/m$/, "h", header)
	ARGC = 2
}
$1 == "METHOD" { print "#define " toupper($2) " " NR > header }
