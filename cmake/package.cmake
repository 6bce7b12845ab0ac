# cpack: a .deb for /usr, and a tarball that works wherever it is unpacked.

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_VENDOR "The malloc9 project")
set(CPACK_PACKAGE_CONTACT "The malloc9 project" CACHE STRING
  "Maintainer of the .deb, as Name <address>")
string(CONCAT CPACK_PACKAGE_DESCRIPTION
  "Runs unmodified NetBSD, FreeBSD and OpenBSD kernel code in a Linux\n"
  "process, fails its allocations in turn, and names each misuse of memory\n"
  "by file and line.")
set(CPACK_PACKAGE_FILE_NAME
  "malloc9-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
# By hand: dpkg-shlibdeps sees neither headers nor the tools that the command runs.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS libc6-dev libbsd-dev
  "libdw1 | libdw1t64" "libelf1 | libelf1t64" binutils "gcc | c-compiler"
  ninja-build)
if(NOT CMAKE_CROSSCOMPILING)
  execute_process(COMMAND getconf GNU_LIBC_VERSION OUTPUT_VARIABLE libc
    ERROR_QUIET)
  if(libc MATCHES "glibc ([0-9.]+)")
    string(PREPEND CPACK_DEBIAN_PACKAGE_DEPENDS
      "libc6 (>= ${CMAKE_MATCH_1}), ")
  endif()
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libcmocka-dev, pkgconf")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, valgrind")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

include(CPack)
