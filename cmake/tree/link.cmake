# cmake -DLD= -DNM= -DOBJCOPY= -DLAYER=<objects> -DTEST=<objects>
#       -DKERNEL=<objects> -DOUTPUT=<stem> -P link.cmake
#
# Merge objects that were compiled against a kernel tree into <stem>.kernel.o,
# with every kernel name prefixed so that none can bind to libc, or libc to it.
# Write a trap for each name that nobody supplies to <stem>.traps.c, and list
# those names in <stem>.traps.

cmake_minimum_required(VERSION 3.20)

# What the compiler, the sanitizers and the harness need from outside.
set(runtime "^(m9_|m9e_|__(a|ub|t|l|m)san_|__sanitizer_|__odr_asan|___asan_")
string(APPEND runtime "|__gcov|llvm_gc|__llvm_|__stack_chk_|__start_|__stop_")
string(APPEND runtime "|__u?(div|mod|mul|divmod)ti[34]$|__(popcount|parity)[sd]i2$")
string(APPEND runtime "|__atomic_|_GLOBAL_OFFSET_TABLE_$|__tls_get_addr$")
string(APPEND runtime "|_setjmp$|__dso_handle$|_Unwind_|__gcc_personality)")

# Functions that mean the same in libc, which supplies them if nobody else does.
set(same_in_libc abs bcmp bcopy bsearch bzero explicit_bzero ffs ffsl ffsll
  index labs llabs memchr memcmp memcpy memmem memmove memrchr memset qsort
  rindex sscanf stpcpy strcasecmp strcasestr strcat strchr strchrnul strcmp
  strcpy strcspn strlen strncasecmp strncat strncmp strncpy strnlen strpbrk
  strrchr strsep strspn strstr strtoimax strtol strtoll strtoq strtoul
  strtoull strtoumax strtouq tolower toupper vsscanf)

set(stride 65536) # of each trap; an access further from its symbol is misnamed
set(work "${OUTPUT}.parts")
file(MAKE_DIRECTORY "${work}")

function(run)
  execute_process(COMMAND ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# Merge one part, and list its symbols by sort.
function(read_part part)
  run("${LD}" -r -o "${work}/${part}.o" ${ARGN})
  execute_process(COMMAND "${NM}" -P -g "${work}/${part}.o"
    OUTPUT_VARIABLE table ERROR_QUIET)
  set(patterns "U" "[wv]" "[^Uwv]" "[TDBR]")
  set(sorts needs may_use defines owns)
  foreach(pattern sort IN ZIP_LISTS patterns sorts)
    string(REGEX MATCHALL "\n[A-Za-z_][A-Za-z0-9_]* ${pattern}" names
      "\n${table}")
    list(TRANSFORM names REPLACE "\n([^ ]+) ." "\\1")
    set(${part}_${sort} "${names}" PARENT_SCOPE)
  endforeach()
endfunction()

read_part(layer -T "${CMAKE_CURRENT_LIST_DIR}/layer.ld" ${LAYER})
read_part(test ${TEST})
set(parts layer test)
if(KERNEL)
  read_part(kernel ${KERNEL})
  list(APPEND parts kernel)
endif()

foreach(name IN LISTS layer_defines)
  if(name MATCHES "^m9k_(.*)")
    set(supplied_${CMAKE_MATCH_1} TRUE)
  endif()
endforeach()
foreach(name IN LISTS test_defines kernel_defines)
  set(supplied_${name} TRUE)
endforeach()

set(traps "")
set(linker_sets "")
foreach(part ${parts})
  set(renames "")
  set(names ${${part}_needs} ${${part}_may_use})
  if(NOT part STREQUAL "layer")
    list(APPEND names ${${part}_defines})
  endif()
  foreach(name IN LISTS names)
    string(REGEX REPLACE "^m9k_" "" plain ${name})
    if(name MATCHES "^m9host_(.*)")
      string(APPEND renames "${name} ${CMAKE_MATCH_1}\n")
    elseif(name MATCHES "^__start_(.*)")
      list(APPEND linker_sets ${CMAKE_MATCH_1})
    elseif(name MATCHES "${runtime}" OR "${part} ${name}" STREQUAL "test main")
    elseif(supplied_${plain} OR NOT name IN_LIST same_in_libc)
      if(name STREQUAL plain)
        string(APPEND renames "${name} m9k_${name}\n")
      endif()
      if(NOT supplied_${plain} AND name IN_LIST ${part}_needs)
        list(APPEND traps ${plain})
      endif()
    endif()
  endforeach()
  # objcopy takes an empty file for an error.
  file(WRITE "${work}/${part}.renames" "${renames}m9_none m9_nothing\n")
  run("${OBJCOPY}" "--redefine-syms=${work}/${part}.renames"
    "${work}/${part}.o")
endforeach()

# The test's definitions win over the kernel's, and both over the layer's.
set(overridden "")
foreach(name IN LISTS test_owns)
  if(name IN_LIST kernel_owns)
    list(APPEND overridden --weaken-symbol=m9k_${name})
  endif()
endforeach()
if(overridden)
  run("${OBJCOPY}" ${overridden} "${work}/kernel.o")
endif()
set(own "")
foreach(name IN LISTS layer_defines)
  if(name MATCHES "^m9k_")
    list(APPEND own --weaken-symbol=${name})
  elseif(NOT name MATCHES "${runtime}")
    list(APPEND own --localize-symbol=${name})
  endif()
endforeach()
run("${OBJCOPY}" ${own} "${work}/layer.o")

list(TRANSFORM parts REPLACE "(.+)" "${work}/\\1.o")
run("${LD}" -r -o "${OUTPUT}.kernel.o" ${parts})

list(REMOVE_DUPLICATES traps)
list(REMOVE_DUPLICATES linker_sets)
list(SORT traps)
list(LENGTH traps count)
set(assembly "")
set(strings "")
set(listing "")
foreach(name IN LISTS traps)
  string(APPEND assembly
    "    \".globl m9k_${name}\\nm9k_${name}: .skip ${stride}\\n\"\n")
  string(APPEND strings "\t\"${name}\",\n")
  string(APPEND listing "${name}\n")
endforeach()
# A linker set that no file adds to must still have its two ends.
foreach(set IN LISTS linker_sets)
  string(APPEND assembly "    \".section ${set}, \\\"a\\\"\\n\"\n")
endforeach()
file(WRITE "${OUTPUT}.traps" "${listing}")
file(WRITE "${OUTPUT}.traps.c" "/* Generated: see malloc9's src/harness/traps.c. */
__asm__(\".pushsection .bss\\n.balign 4096\\n\"
    \".globl m9e_trap_start\\nm9e_trap_start:\\n\"
${assembly}    \".popsection\");

extern char m9e_trap_start[];

static const char *const names[] = {
${strings}\t0
};

const struct {
\tchar *start;
\t__SIZE_TYPE__ stride, count;
\tconst char *const *names;
} m9e_traps = { m9e_trap_start, ${stride}, ${count}, names };
")
