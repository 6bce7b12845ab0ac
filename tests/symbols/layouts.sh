#!/bin/sh
# usage: layouts.sh LIBRARY
#
# Reports keep file and line, however a program is linked and wherever its debug
# information lies.
. "$SOURCE/tests/packaging/steps.sh"
need addr2line objcopy

library=$1
source=$SOURCE/tests/symbols/freed.c

compile() {
	run 0 "$CC" "$@" -c -g -fPIE -D_KERNEL -DM9_OPENBSD -I"$SOURCE/include" \
	    -I"$SOURCE/include/kernel/openbsd" \
	    -I"$SOURCE/include/kernel/common" "$source"
}

link() {
	run 0 "$CC" "$@" -o program freed.o "$library" -pthread -ldl
}

# names LABEL FUNCTION: the report has the line of freed.c with that comment.
names() {
	line=$(grep -nF "/* $1 */" "$source" | cut -d: -f1)
	printed "$1 +$2 .*freed.c:$line\$"
}

located() {
	run 134 ./program
	names allocated free_twice
}

not_located() {
	run 134 ./program
	printed 'allocated +program\+0x[0-9a-f]+$'
}

split() {
	objcopy --only-keep-debug program "my program.debug"
	objcopy --strip-all --add-gnu-debuglink="my program.debug" program
}

echo "--- .gnu_debuglink, in each of its places"
compile
link
split
located
mkdir .debug
mv "my program.debug" .debug
located

echo "--- a file of that name from another build is not believed"
echo >>".debug/my program.debug"
not_located

for layout in -static -static-pie; do
	echo "--- $layout"
	link $layout
	located
	run 134 env MALLOC9_OPTIONS=stack_depth=8 ./program
	names from main
	run 1 "$BUILD/malloc9" sweep -- ./program
	names allocated free_twice
	! grep libc_start "$work/log" || fail "libc's frames are shown"
	split
	located
	rm "my program.debug"
	not_located
done

echo "--- a static program without addr2line"
link -static
run 134 env PATH=/nowhere ./program
printed 'allocated +program\+0x[0-9a-f]+$'
printed 'needs addr2line'

echo "--- -flto, which leaves the inlined function's definition in another unit"
compile -O2 -flto
link -g -O2 -flto
located
run 0 env MALLOC9_OPTIONS=fail_function=free_twice ./program
printed '^no memory$'
