# Never built: these give clang-tidy the flags for files that scripts compile.

file(GLOB kernel_side ../headers/*.c ../packaging/project/*.c
  ../check/drivers/*.c ../../examples/pump/*.c
  ../sweep/covered.c ../compat/released/*.c ../../bench/jobs.c
  ../../bench/life.c ../../bench/orders.c)
add_test_program(lint_openbsd openbsd EXCLUDE_FROM_ALL ${kernel_side})
add_test_program(lint_freebsd freebsd EXCLUDE_FROM_ALL ../check/freebsd/echo.c
  ../check/freebsd/gong.c)
target_compile_definitions(lint_freebsd PRIVATE M9_MACHINE)
add_test_program(lint_netbsd netbsd EXCLUDE_FROM_ALL ../tree/linking/checked.c
  ../check/netbsd/bell.c ../check/netbsd/toll.c
  ../check/netbsd/sys10/sexton.c ../check/netbsd/sys10/subr_rope.c)
target_compile_definitions(lint_netbsd PRIVATE NO_IOCONF HANG=rope_hang)

file(GLOB host_side ../fuzz/*.c "${PROJECT_SOURCE_DIR}/bench/*.c")
list(FILTER host_side EXCLUDE REGEX "/(jobs|life|orders).c$")
add_library(lint_host_side OBJECT EXCLUDE_FROM_ALL ${host_side})
target_compile_definitions(lint_host_side PRIVATE _GNU_SOURCE)
target_include_directories(lint_host_side PRIVATE
  "${PROJECT_SOURCE_DIR}/src" "${PROJECT_SOURCE_DIR}/include")
