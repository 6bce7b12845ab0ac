# Every way in, as a user takes it: outside the checkout, with project/.

function(add_packaging_test name)
  add_script_test(packaging.${name} ${ARGN})
  # Their cost makes ctest start them first, as they are the longest.
  set_tests_properties(packaging.${name} PROPERTIES COST 30)
endfunction()

# The flags that a distribution adds, and others that get in a linker's way.
string(JOIN " " packagers_flags -O1 -flto -ffunction-sections
  -fdata-sections -fstack-protector-strong -D_FORTIFY_SOURCE=2 -Wformat
  -fvisibility=hidden)
add_packaging_test(static_with_gcc_and_a_packagers_flags toolchain.sh
  gcc bfd static "${packagers_flags}")
add_packaging_test(shared_with_clang_and_lld toolchain.sh
  clang lld shared -O0)
add_packaging_test(fetch_content_builds_only_the_library fetch_content.sh)

if(MALLOC9_INSTALL)
  add_packaging_test(find_package_follows_a_moved_prefix find_package.sh)
  add_packaging_test(pkg_config_serves_a_plain_makefile pkg_config.sh)
  add_packaging_test(every_way_in_can_watch watch.sh)
  add_packaging_test(deb_and_tarball_work_unpacked cpack.sh)
endif()
