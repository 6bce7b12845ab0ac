#!/bin/sh
# usage: page.sh PAGE
#
# Build and run the code in a page, and follow its links.  CONTRIBUTING.md
# lists the marks that say what each fence is.
. "$SOURCE/tests/packaging/steps.sh"
need pkg-config

page=$1
here=$SOURCE/tests/docs

prelude='#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/malloc.h>
#include <malloc9/cmocka.h>'

# Write the fence as $file, within what its mark says surrounds it.
write_source() {
	case $mark in body: | compile:) echo "$prelude" ;; esac
	[ "$mark" != body: ] || echo 'int main(void) {'
	[ "$mark" = test: ] || echo "#line $((line + 1)) \"$page\""
	cat "$fence"
	[ "$mark" != body: ] || echo 'return 0; }'
}

build_and_run() {
	compiler=$CC libraries=cmocka
	if [ "$language" = cpp ]; then
		need c++
		compiler=c++ libraries=gtest_main file=${file%.c}.cpp
		pkg-config --exists $libraries || need GoogleTest
	fi
	write_source >"$file"
	set -- $compiler $CFLAGS -g -Werror=implicit-function-declaration \
	    -Werror=incompatible-pointer-types -Werror=int-conversion "$file"
	if [ "$mark" = compile: ]; then
		run 0 "$@" -c $(pkg-config --cflags "malloc9-$subject" $libraries)
		return
	fi
	run 0 "$@" -o "${file%.*}" \
	    $(pkg-config --cflags --libs "malloc9-$subject" $libraries)
	run "$exit" $sweep "./${file%.*}"
}

check_fence() {
	exit=0 file=test.c sweep= subject=
	for word in $words; do
		case $word in
		exit=*) exit=${word#*=} ;;
		file=*) file=${word#*=} ;;
		sweep) sweep="malloc9 sweep --" ;;
		*) subject=$word ;;
		esac
	done

	case $mark in
	test: | body: | compile:) build_and_run ;;
	file:) cp "$fence" "$subject" ;;
	run | run:)
		need $(grep -Eow '^(bmake|meson)' "$fence")
		run "$exit" sh -e "$fence"
		;;
	from:)
		awk -v as=excerpt -f "$here/shown.awk" "$SOURCE/$subject" \
		    "$fence" || fail "that is not in $subject"
		;;
	output)
		awk -v as=output -f "$here/shown.awk" "$work/log" "$fence" ||
		    fail "the output was: $(cat "$work/log")"
		;;
	*)
		case $language in
		c | cpp) fail "this code has no mark; see CONTRIBUTING.md" ;;
		esac
		;;
	esac
}

mkdir fences reader
awk -f "$here/split.awk" "$page" >marks
install_to "$work/prefix"
export PATH="$work/prefix/bin:$PATH" CMAKE_PREFIX_PATH="$work/prefix"
export PKG_CONFIG_PATH="$work/prefix/$LIBDIR/pkgconfig"
export SYS="$SOURCE/tests/tree/netbsd/src/sys"
export MALLOC9_CACHE="$work/cache"
[ "${page##*/}" != kernel-trees.md ] || . "$here/tree.sh"

cd reader
ln -s "$SOURCE/examples" examples
while read -r line language mark words <&3; do
	echo "$page:$line: $language $mark $words"
	fence=$work/fences/$line
	check_fence
done 3<"$work/marks"

for link in $(grep -o '[^[]\]([^):#]*[)#]' "$page" | sed 's/^.*(//; s/.$//'); do
	[ -e "$(dirname "$page")/$link" ] || fail "$page links to $link"
done
