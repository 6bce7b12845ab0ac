#!/bin/sh
# page.sh fails on each way in which a page can be wrong.
. "$SOURCE/tests/packaging/steps.sh"
need pkg-config

# refuses REASON LINE...
refuses() {
	reason=$1
	shift
	printf '%s\n' "$@" >page.md
	run 1 sh "$SOURCE/tests/docs/page.sh" "$work/page.md"
	printed "$reason"
}

refuses 'has no mark' '```c' 'int x;' '```'
refuses 'm9_no_such_call' '<!-- compile: openbsd -->' \
    '```c' 'void f(void) { m9_no_such_call(); }' '```'
refuses 'exit status 1, not 0' '<!-- body: openbsd -->' \
    '```c' '(void)malloc(8, M_TEMP, M_WAITOK);' '```'
refuses 'not there: two' '<!-- run -->' '```sh' 'echo one' '```' \
    '<!-- output -->' '```' 'one' 'two' '```'
refuses 'not there: #ifndef' '<!-- from: include/malloc9.h -->' \
    '```c' '#define MALLOC9_H' '#ifndef MALLOC9_H' '```'
refuses 'links to gone.md' '[a page](gone.md#top)'
