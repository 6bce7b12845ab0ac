# The programs that bench/run measures.

find_library(MIMALLOC mimalloc REQUIRED)
find_library(JEMALLOC jemalloc REQUIRED)
add_compile_definitions(_GNU_SOURCE)
add_compile_options(-O2 -g -Wall -Wextra)
add_link_options(-pthread)

add_executable(launch launch.c)
add_executable(fork fork.c)
add_library(jobs OBJECT jobs.c)
target_link_libraries(jobs PRIVATE malloc9::openbsd)
target_compile_options(jobs PRIVATE -O0)
add_executable(scale scale.c)
target_link_libraries(scale PRIVATE jobs)
add_executable(orders orders.c)
target_link_libraries(orders PRIVATE malloc9::openbsd)
add_custom_target(bench DEPENDS launch fork scale orders malloc9-command)

foreach(program workload scenario access)
  add_executable(${program}.malloc9 ${program}.c)
  target_link_libraries(${program}.malloc9 PRIVATE malloc9::openbsd)
  add_executable(${program}.glibc ${program}.c wrapper.c)
  add_executable(${program}.asan ${program}.c wrapper.c)
  target_compile_options(${program}.asan PRIVATE -fsanitize=address)
  target_link_options(${program}.asan PRIVATE -fsanitize=address)
  add_dependencies(bench ${program}.malloc9 ${program}.glibc ${program}.asan)
endforeach()

# As "malloc9 build" compiles a driver.
target_link_libraries(access.malloc9 PRIVATE malloc9::watch)
foreach(peer malloc9 glibc asan)
  target_compile_options(access.${peer} PRIVATE -O0)
endforeach()

add_executable(workload.floor workload.c floor.c)
add_dependencies(bench workload.floor)

foreach(peer mimalloc jemalloc)
  string(TOUPPER ${peer} library)
  add_executable(workload.${peer} workload.c wrapper.c)
  target_link_libraries(workload.${peer} PRIVATE ${${library}})
  add_dependencies(bench workload.${peer})
endforeach()
