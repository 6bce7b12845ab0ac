find_package(PkgConfig REQUIRED)
pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

add_executable(ring_test ring_test.c ring.c ring_fixed.c)
target_link_libraries(ring_test PRIVATE PkgConfig::cmocka)
add_test(NAME example.ring COMMAND ring_test)

# The same scenario with each form of the driver, for "malloc9 sweep".
add_executable(ring_buggy scenario.c ring.c ring_buggy.c)
add_executable(ring_fixed scenario.c ring.c ring_fixed.c)

foreach(program ring_test ring_buggy ring_fixed)
  target_link_libraries(${program} PRIVATE malloc9::openbsd)
  # The optimiser merges calls that are alike, and their lines with them.
  target_compile_options(${program} PRIVATE -g -O0 -Wall -Wextra)
endforeach()
