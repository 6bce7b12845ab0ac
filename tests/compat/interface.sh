# Read the public interface from an installed copy, one "KIND NAME" to a line.
# Include guards, M9K_* and names that end in an underscore are private.
. "$SOURCE/tests/packaging/steps.sh"
need nm pkg-config

export LC_ALL=C
lists=$SOURCE/tests/compat
install_to "$work/prefix"
use_prefix "$work/prefix"
include=$work/prefix/include/malloc9
package=$work/prefix/$LIBDIR/cmake/malloc9

tag() {
	sed "s/^/$1 /"
}

symbols() {
	nm --extern-only --defined-only --format=just-symbols \
	    "prefix/$LIBDIR/libmalloc9-$1".*[ao] | grep -E '^m9k?_' | tag symbol
}

headers() {
	(cd "$include" && ls malloc9.h malloc9/cmocka.h &&
	    for folder in "${1%-legacy}" common; do
		    cd "$include/kernel/$folder" && find . -name '*.h' |
			sed -n 's,^\./\(.*/\),\1,p' | grep -v '^m9/'
	    done) | sort -u
}

# Those that our headers define, and not libc's or libbsd's behind them.
macros() {
	headers "$1" | sed 's/.*/#include <&>/' |
	    $CC -E -dD -xc - $(pkg-config --cflags "malloc9-$1") |
	    awk -v ours="\"$work/prefix/" '
		/^# [0-9]/ { inside = index($0, ours) != 0 }
		inside && $1 == "#define" { sub(/\(.*/, "", $2); seen[$2] = 1 }
		$1 == "#undef" { delete seen[$2] }
		END { for (name in seen) print name }' |
	    grep -Ev '[^_]_$|^(M9|MALLOC9).*_H$' | tag macro
}

# Programs that are already built hold the values, and the order of members.
enumerators() {
	{
		echo '#include <stdio.h>'
		echo '#include <malloc9.h>'
		echo 'int main(void) {'
		sed -n '/^enum .* {$/,/^}/s/^	\(M9_[A-Z_]*\).*/\1/p' \
		    "$include/malloc9.h" | sed 's/.*/printf("& %d\\n", &);/'
		echo '}'
	} | $CC -I"$include" -xc - -o enumerators
	./enumerators | tag enumerator
}

members() {
	$CC -E -P "$include/malloc9.h" | awk '
	    /^struct m9_[a-z_]* \{/ { name = $2; n = 0; next }
	    /^}/ { name = "" }
	    name != "" && NF { $1 = $1; print name, ++n, $0 }' | tag member
}

command_line() {
	"$malloc9" options | sed -n 's/^  \([a-z_]*\) .*/option \1/p'
	"$malloc9" --help | sed -n 's/^  \(--[a-z-]*\).*/flag \1/p'
}

cmake_names() {
	sed -n 's/^add_[a-z]*(\(malloc9::[a-z_]*\) .*/target \1/p' \
	    "$package/malloc9-targets.cmake"
	sed -n 's/^function(\(malloc9_[a-z_]*\).*/function \1/p' \
	    "$package/malloc9-add-test.cmake"
	awk '/cmake_parse_arguments\(/, /\)/' "$package/malloc9-add-test.cmake" |
	    grep -o '"[^"]*"' | grep -o '[A-Z_]\+' | tag keyword
	sed -n 's/^ *option(\([A-Z0-9_]*\) .*/setting \1/p' \
	    "$SOURCE/CMakeLists.txt"
}

{ enumerators; members; command_line; cmake_names; } >shared
for dialect in $DIALECTS; do
	{
		symbols "$dialect"
		headers "$dialect" | tag header
		macros "$dialect"
	} | sort -u - shared >"$dialect.list"
done

# A kind that is no longer read would be guarded no more after an update.
for kind in symbol header macro enumerator member option flag target function \
    keyword setting; do
	grep -q "^$kind " "$dialect.list" || fail "no $kind was found"
done
