# The options are those of ../netbsd, so that the dialect is compiled once.
malloc9_add_test(tree.names DIALECT netbsd
  KERNEL_TREE "${CMAKE_CURRENT_SOURCE_DIR}/../netbsd/src/sys"
  KERNEL_SOURCES "${CMAKE_CURRENT_SOURCE_DIR}/gadget.c"
  SOURCES test_names.c KERNEL_OPTIONS NTALLYBUS=2 DEFINES GADGET_UNITS=4)

add_test(NAME tree.traps_are_listed COMMAND "${CMAKE_COMMAND}" -E compare_files
  tree.names.traps "${CMAKE_CURRENT_SOURCE_DIR}/expected.traps")

if(MALLOC9_INSTALL)
  add_script_test(tree.bad_arguments_are_named bad_arguments.sh)
  add_script_test(tree.checkers_work_on_a_tree checkers.sh)
endif()
