# malloc9 build and FIND_SOURCES, as a user runs them.
add_script_test(tree.build_takes_what_is_reached finding.sh)
add_script_test(tree.build_keeps_its_cache_right cache.sh)
set_tests_properties(tree.build_keeps_its_cache_right PROPERTIES COST 30)
add_script_test(tree.build_names_bad_use refusals.sh)
add_script_test(tree.build_needs_no_tree bundled.sh)
if(MALLOC9_INSTALL)
  add_script_test(tree.cmake_finds_sources cmake.sh)
endif()

# Never built: this gives clang-tidy the flags for the files that they compile.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_test_program(lint_building netbsd EXCLUDE_FROM_ALL ${sources})
target_include_directories(lint_building PRIVATE sys)
