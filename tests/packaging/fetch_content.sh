#!/bin/sh
# FetchContent from a git URL: unoptimised, with make and gold, and no cmocka.
. "$(dirname "$0")/steps.sh"
need git make ninja

# The working tree, committed or not.
mkdir origin
for part in CMakeLists.txt LICENSE cmake examples include man src tests; do
	cp -R "$SOURCE/$part" origin
done
unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE
export GIT_CONFIG_GLOBAL=/dev/null
run 0 git -C origin init --initial-branch main
run 0 git -C origin add .
run 0 git -C origin -c user.name=test -c user.email= commit -m Import

if command -v ld.gold >/dev/null; then
	export LDFLAGS=-fuse-ld=gold
fi
export PKG_CONFIG_LIBDIR="$work/nowhere" PKG_CONFIG_PATH= CFLAGS=
# It counts the project's two tests, so none of ours was registered.
builds build -G "Unix Makefiles" -DURL="file://$work/origin" \
    -DDIALECTS=openbsd -DBUILD_TESTING=ON
malloc9=build/_deps/malloc9-build/malloc9
sweeps build/openbsd
checks_and_races

for unused in tests examples src/libmalloc9-netbsd.a; do
	[ ! -e "build/_deps/malloc9-build/$unused" ] || fail "$unused was built"
done
run 0 "$CMAKE" --install build --prefix "$work/prefix"
[ ! -e prefix ] || fail "the project installed malloc9 unasked"
