#!/bin/sh
# usage: run.sh CHECK KERNEL LIBRARY COMPILER FLAG...
set -eu

check=$1 kernel=$2 library=$3
shift 3
here=$(cd "$(dirname "$0")" && pwd)
set -- "$@" -I"$here/.." -I"$here/../$kernel" -Wall -Wextra -Werror
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
	echo "FAILED: $1"
	exit 1
}

# Build ./program with this command.
build() {
	# shellcheck disable=SC2086
	"$@" ${LINK_FLAGS:-} -o program "$library" -lcmocka -pthread -ldl \
	    -Wl,-rpath,"$(dirname "$library")"
}

# Those under m9/ are parts of the others.
each_header_stands_alone() {
	for folder in common "$kernel"; do
		(cd "$here/../../include/kernel/$folder" && find . -name '*.h')
	done | sed 's|^\./||' | grep -v '^m9/' >headers
	printf '%s\n' malloc9.h malloc9/cmocka.h >>headers
	while read -r header; do
		printf '#include <%s>\n#include <%s>\n' "$header" "$header" \
		    >"$(echo "$header" | tr / _).c"
	done <headers
	[ -f sys_malloc.h.c ] || fail "no headers were found"
	"$@" -std=c11 -fsyntax-only ./*.c
	"$@" -x c++ -fsyntax-only sys_systm.h.c sys_malloc.h.c
}

headers_come_in_any_order() {
	name=$(echo "$kernel" | sed 's/^./\U&/; s/bsd/BSD/')
	"$@" -O2 -c "$here/libc_user.c"
	while read -r first second third flags; do
		printf '#include "headers/%s.h"\n' "$first" "$second" "$third" \
		    >order.h
		# shellcheck disable=SC2086
		build "$@" $flags -I. -DORDER='"order.h"' "$here/mixed.c" \
		    libc_user.o
		./program || fail "$first, $second, $third with $flags"
	done <<-EOF
		libc framework kernel -O2 -D_FORTIFY_SOURCE=2 -D_GNU_SOURCE
		libc kernel framework -std=c11
		framework libc kernel -U__linux__ -D__${name}__=11
		framework kernel libc -D_GNU_SOURCE
		kernel libc framework -O2 -D_FORTIFY_SOURCE=2 -D_GNU_SOURCE
		kernel framework libc -std=c11
	EOF
}

# A line of sites.c that ends in /* LABEL FUNCTION */ must be in the report so.
sites_survive_optimisation() {
	build "$@" -g -O2 -D_FORTIFY_SOURCE=2 "$here/sites.c"
	./program 2>report
	cat report
	grep -n '; /\* [a-z]* [a-z_]* \*/$' "$here/sites.c" |
	    sed 's|^\([0-9]*\):.*/\* \(.*\) \*/$|\1 \2|' >marks
	[ "$(wc -l <marks)" -eq 4 ] || fail "the marks in sites.c are lost"
	while read -r line label function; do
		grep -q "^ *$label  *$function .*sites.c:$line\$" report ||
		    fail "no $label $function at line $line"
	done <marks
}

# The offset leads back to the line, given the build with debug information.
sites_without_debug_information() {
	line=$(grep -n '/\* allocated ' "$here/sites.c" | cut -d: -f1)
	for layout in "-fPIE -pie" "-fno-PIE -no-pie"; do
		# shellcheck disable=SC2086
		build "$@" -gdwarf-4 $layout "$here/sites.c"
		strip -o stripped program
		./stripped 2>report
		cat report
		offset=$(sed -n 's/^ *allocated  *stripped+\(0x.*\)/\1/p' report)
		addr2line -e program "$offset" | grep "sites.c:$line\\>" ||
		    fail "\"$offset\" is not line $line with $layout"
	done
}

"$check" "$@"
