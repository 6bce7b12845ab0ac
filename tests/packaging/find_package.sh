#!/bin/sh
# find_package() gives every dialect, the command and malloc9_add_test(), also
# from a prefix that has been moved to a path with a space in it.
. "$(dirname "$0")/steps.sh"

install_to "$work/first"
if grep -rIl -F -e "$SOURCE/" -e "$BUILD/" -e "$work" first; then
	fail "those files name the checkout or the prefix"
fi
builds before -DCMAKE_PREFIX_PATH="$work/first"

mv first "moved prefix"
use_prefix "$work/moved prefix"
found="-DCMAKE_PREFIX_PATH=$work/moved prefix"
targets=$(echo "$DIALECTS" | tr ' -' ';_')
builds after "$found" -DDIALECTS="$targets" -DWANTED_VERSION="$VERSION" \
    -DCMAKE_BUILD_TYPE=Release
for target in $(echo "$DIALECTS" | tr - _); do
	sweeps "after/$target"
done

run 1 "$CMAKE" -S project -B after -DWANTED_VERSION=99
printed 'requested version "99"'
run 1 "$CMAKE" -S project -B after "$found" -DWANTED_VERSION= -DDIALECTS=plan9
printed 'no component "plan9"'
