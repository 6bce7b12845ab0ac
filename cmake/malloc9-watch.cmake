# The target malloc9::watch.  What links to it has each load and store checked
# against the heap, and each stack frame filled with junk.
#
# src/build/instrument.c has the same flags, and says what each is for.

include_guard(GLOBAL)

# Set <prefix>_compile and <prefix>_link for a compiler: GNU or Clang.
function(_malloc9_watch_flags prefix compiler)
  set(compile -fsanitize=kernel-address -U__SANITIZE_ADDRESS__ -U_FORTIFY_SOURCE)
  set(entry -fprofile -mfentry)
  if(compiler STREQUAL "Clang")
    list(APPEND compile -mllvm -asan-instrumentation-with-call-threshold=0
      -mllvm -asan-stack=0 -mllvm -asan-globals=0)
    set(entry -Xclang -pg -mfentry)
  endif()
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
    list(APPEND compile ${entry})
  endif()
  list(JOIN compile " " compile)
  set(link -Wl,--wrap=__fentry__)
  foreach(name bcmp bcopy bzero explicit_bzero memcmp memcpy memmove memset
      strcmp strcpy strlen strncmp strncpy)
    string(APPEND link ",--wrap=${name},-u,${name}")
  endforeach()
  set(${prefix}_compile "${compile}" PARENT_SCOPE)
  set(${prefix}_link "${link}" PARENT_SCOPE)
endfunction()

function(_malloc9_watch_target)
  add_library(malloc9::watch INTERFACE IMPORTED GLOBAL)
  # These do the same job, and cannot share a program with the hooks.
  if(CMAKE_C_FLAGS MATCHES "-fsanitize=[a-z,-]*(address|thread|memory|leak)")
    return()
  endif()
  foreach(compiler GNU Clang)
    _malloc9_watch_flags(flags ${compiler})
    foreach(language C CXX)
      target_compile_options(malloc9::watch INTERFACE
        "$<$<COMPILE_LANG_AND_ID:${language},${compiler}>:SHELL:${flags_compile}>")
    endforeach()
  endforeach()
  # The first does nothing at a link, but tells "malloc9 step" to watch the
  # files that it takes from a tree.
  target_link_options(malloc9::watch INTERFACE -fsanitize=kernel-address
    "${flags_link}")
endfunction()

if(NOT TARGET malloc9::watch)
  _malloc9_watch_target()
endif()
