set(tree "${CMAKE_CURRENT_SOURCE_DIR}/src/sys")

malloc9_add_test(tree.netbsd DIALECT netbsd KERNEL_TREE "${tree}"
  KERNEL_SOURCES dev/tally.c SOURCES test_tree.c
  KERNEL_OPTIONS NTALLYBUS=2)

malloc9_add_test(tree.netbsd_tally DIALECT netbsd KERNEL_TREE "${tree}"
  KERNEL_SOURCES dev/tally.c SOURCES test_tally.c
  KERNEL_OPTIONS NTALLYBUS=2 SWEEP)

malloc9_add_test(tree.netbsd_10 DIALECT netbsd
  KERNEL_TREE "${CMAKE_CURRENT_SOURCE_DIR}/src/sys10" SOURCES test_release10.c)

# With pci/ over it, the tree has the machine and a network.  malloc9 check is
# run on this one too, by check/netbsd/test_tree.sh.
set(root "${CMAKE_CURRENT_BINARY_DIR}/pci")
set(tree "${root}/sys")
set(bundled "${PROJECT_SOURCE_DIR}/include/kernel")

function(copy_folder from to)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE "${from}" "${from}/*")
  foreach(file ${files})
    configure_file("${from}/${file}" "${to}/${file}" COPYONLY)
  endforeach()
endfunction()

copy_folder("${CMAKE_CURRENT_SOURCE_DIR}/pci" "${root}")
copy_folder("${CMAKE_CURRENT_SOURCE_DIR}/src/sys/arch" "${tree}/arch")
copy_folder("${CMAKE_CURRENT_SOURCE_DIR}/src/sys/sys" "${root}/borrowed/older/sys")
copy_folder("${bundled}/netbsd" "${root}/borrowed/netbsd")
copy_folder("${bundled}/common" "${root}/borrowed/common")
configure_file("${PROJECT_SOURCE_DIR}/tests/check/netbsd/sys10/device_if.h"
  "${tree}/sys/device_if.h" COPYONLY)
foreach(header dev/mii/mii sys/endian sys/file sys/ioccom sys/select sys/selinfo
    sys/socket sys/uio)
  file(GENERATE OUTPUT "${tree}/${header}.h" CONTENT "")
endforeach()

find_file(MALLOC9_LIBBSD_QUEUE bsd/sys/queue.h NO_CMAKE_FIND_ROOT_PATH REQUIRED)
file(READ "${MALLOC9_LIBBSD_QUEUE}" text)
string(REGEX REPLACE "#include [^\n]*" "" text "${text}")
file(GENERATE OUTPUT "${tree}/sys/queue.h" CONTENT "${text}")

# As before NetBSD 10, there is no CFARGS.  A device has two more members.
file(READ "${bundled}/netbsd/sys/device.h" text)
string(REGEX REPLACE "#define (CFARGS|config_[a-z]+\\([^\n]*\n)[^\n]*" ""
  text "${text}")
string(REGEX REPLACE ",[ \n]+const struct cfargs \\*" "" text "${text}")
string(REPLACE "\nstruct device {" "
#include <prop/proplib.h>
struct device {
	prop_dictionary_t dv_properties;
	void *dv_bus_private;" text "${text}")
file(GENERATE OUTPUT "${tree}/sys/device.h" CONTENT "${text}")

# The test calls only the first three.  scripts/lint needs flags for the rest.
malloc9_add_test(tree.netbsd_pci DIALECT netbsd KERNEL_TREE "${tree}"
  KERNEL_SOURCES dev/mii/mii.c kern/uipc_mbuf.c net/if_media.c
    dev/ic/hn100.c dev/pci/if_horn_pci.c net/if.c net/if_drone.c
    ../common/lib/libprop/prop_dictionary.c
  SOURCES test_network.c)
