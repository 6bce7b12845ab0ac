#!/bin/sh
# Whatever happens to the tree or the cache, the next build is right.
. "$(dirname "$0")/tree.sh"
need setsid

# A compiler that lists its sources.  While the file "doomed" names one, it
# spoils that one's object and kills the whole build.  The script "meanwhile" is
# run once, as the next file of the tree is all but compiled.
cat >cc <<END
#!/bin/sh
for word; do
	case \${before:-} in -c) source=\$word ;; -o) object=\$word ;; esac
	before=\$word
done
echo "\${source:-}" >>"$work/compiled"
$CC "\$@" || exit
case \${source:-} in */kern/*)
	[ ! -e "$work/meanwhile" ] || { sh "$work/meanwhile" && rm "$work/meanwhile"; }
esac
if [ -e "$work/doomed" ] && [ "\${source##*/}" = "\$(cat "$work/doomed")" ]; then
	truncate -s 100 "\$object"
	kill -s KILL -- "-\$(cat "$work/victim")" 0
fi
END
chmod +x cc
export CC="'$PWD/cc'"

# gives NUMBER: a build works, and its program prints this.
gives() {
	: >"$work/compiled"
	run 0 build_lamp lamp
	run 0 ./lamp
	printed "^number $1,"
}

compiled() {
	grep -c -- "$1" "$work/compiled" || true
}

# edit FILE EXPRESSION, in the tree
edit() {
	sed "$2" "$tree/$1" >edited
	! cmp -s edited "$tree/$1" || fail "$2 does not change $1"
	cat edited >"$tree/$1"
}

killed_at() {
	echo "$1" >"$work/doomed"
	run 137 setsid -w sh -c 'echo $$ >"$0" && exec "$@"' "$work/victim" \
	    "$malloc9" build --tree "$tree" -o lamp --test test_lamp.c dev/lamp.c
	rm "$work/doomed"
}

check "two builds at once, after one was killed in the dialect"
killed_at malloc.c
: >"$work/compiled"
build_lamp first >first.log 2>&1 &
first=$!
run 0 build_lamp second
wait $first || fail "the first said: $(cat first.log)"
for program in first second; do
	run 0 ./$program
	printed '^number 1101,'
done
[ "$(compiled subr_roster.c)" -eq 1 ] || fail "both compiled the library"

check "the next build compiles neither the dialect nor the library"
gives 1101
[ "$(compiled '/dialect/\|/kern/')" -eq 0 ] || fail "$(cat "$work/compiled")"

check "an edited source, whose first build is killed"
edit kern/param.c 's/= 1;/= 2;/'
killed_at param.c
gives 1102
[ "$(compiled '/dialect/\|subr_')" -eq 0 ] || fail "$(cat "$work/compiled")"

check "an edited header, though the list of what was included is cut short"
find "$MALLOC9_CACHE" -name 'subr_roster.c.o.d' -exec sed -i -n '1s/:.*/:/p' {} +
edit sys/roster.h 's/BASE 100/BASE 200/'
gives 1202

check "a definition that moves to a new file"
mv "$tree/kern/param.c" "$tree/kern/subr_param.c"
edit kern/subr_param.c 's/= 2;/= 3;/'
gives 1203

check "a source that keeps its size and is backdated"
edit kern/subr_param.c 's/= 3;/= 4;/'
touch -t 200001010000 "$tree/kern/subr_param.c"
gives 1204

check "a source that is saved while it compiles"
edit kern/subr_param.c 's/= 4;/= 5;/'
echo "sed -i 's/= 5;/= 4;/' '$tree/kern/subr_param.c'" >"$work/meanwhile"
gives 1205
gives 1204

check "a file that does not compile is tried again only once it has changed"
edit kern/subr_grumble.c '$s/$/ oops/'
gives 1204
gives 1204
[ "$(compiled subr_grumble.c)" -eq 0 ] || fail "it was compiled again"
edit kern/subr_grumble.c 's/ oops//'
run 0 build_lamp lamp
[ "$(taken | grep -c grumble)" -eq 1 ] || fail "it took $(taken)"

check "a header that keeps its size and is backdated"
edit sys/roster.h 's/BASE 200/BASE 300/'
touch -t 200001010000 "$tree/sys/roster.h"
gives 1304

check "a backdated header outside the tree, for the library and for the dialect"
echo '#define STEP 5' >"$tree/../common/include/step.h"
edit kern/subr_param.c 's/^int.*/#include <step.h>\nint roster_step = STEP;/'
gives 1305
edit ../common/include/step.h 's/5/4/'
echo >>"$work/my kernel/include/kernel/netbsd/sys/callout.h"
touch -t 200001010000 "$tree/../common/include/step.h" \
    "$work/my kernel/include/kernel/netbsd/sys/callout.h"
gives 1304
[ "$(compiled '/dialect/.*callout')" -ne 0 ] || fail "the dialect is stale"

check "a new header that hides an old one"
echo '#define STEP 6' >"$tree/step.h"
gives 1306

check "objects with one wrong byte"
find "$MALLOC9_CACHE" -path '*/tree/*.o' -exec sh -c 'for object; do
	printf "\314" | dd of="$object" bs=1 seek=64 conv=notrunc status=none
done' sh {} +
gives 1306

check "a cache in which every file is junk"
find "$MALLOC9_CACHE" lamp.parts -type f -exec sh -c 'for file; do
	printf "junk\0: \$\n" >"$file"
done' sh {} +
gives 1306
