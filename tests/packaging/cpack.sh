#!/bin/sh
# The .deb and the tarball each hold a malloc9 that works where it is unpacked.
. "$(dirname "$0")/steps.sh"
need dpkg-deb ninja pkg-config

run 0 "$CPACK" --config "$BUILD/CPackConfig.cmake" -C "$CONFIG" -B packages

run 0 dpkg-deb --field packages/malloc9_"$VERSION"_*.deb
printed "^Version: $VERSION\$"
for package in libbsd-dev libdw1 libelf1 binutils gcc ninja-build; do
	printed "^Depends: .* $package\>"
done
dpkg-deb --extract packages/*.deb root
mkdir unpacked
tar -xzf packages/malloc9-"$VERSION"-*.tar.gz -C unpacked --strip-components 1

for prefix in "$work/root/usr" "$work/unpacked"; do
	for file in share/man/man1/malloc9.1 share/man/man3/malloc9.3 \
	    share/doc/malloc9/LICENSE; do
		[ -s "$prefix/$file" ] || fail "no $file in $prefix"
	done
	use_prefix "$prefix"
	compiles netbsd $CC $CFLAGS -g
	sweeps ./program
	run 0 "$malloc9" build --dialect netbsd -o built --test project/test.c \
	    project/driver.c
	sweeps ./built
	builds "build-${prefix##*/}" -DCMAKE_PREFIX_PATH="$prefix"
done

use_prefix "$work/root/usr"
checks_and_races
