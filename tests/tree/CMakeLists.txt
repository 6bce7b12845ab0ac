# Each kernel's folder has a small tree in its shape, and linking/ tests what
# all trees share.
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
  return()
endif()

# The dialects are compiled again for each tree, so spare the optimiser.
add_compile_options(-O0)

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list ${lists})
  get_filename_component(folder "${list}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()

# For scripts/lint.
get_property(targets GLOBAL PROPERTY MALLOC9_FLAG_TARGETS)
add_custom_target(tree-flags)
add_dependencies(tree-flags ${targets})
