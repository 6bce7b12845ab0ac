# What is installed finds the rest by relative paths, so a prefix can be moved.

include(CMakePackageConfigHelpers)

set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/malloc9")
set(include_dir "${CMAKE_INSTALL_INCLUDEDIR}/malloc9")
set(source_dir "${CMAKE_INSTALL_DATADIR}/malloc9")

list(TRANSFORM malloc9_dialects PREPEND malloc9- OUTPUT_VARIABLE libraries)
install(TARGETS ${libraries} malloc9-engine malloc9-command EXPORT malloc9)

# In a folder of their own, where <sys/malloc.h> and <stdlib.h> shadow nothing.
install(DIRECTORY include/ DESTINATION "${include_dir}")
# malloc9_add_test() compiles these against a user's kernel tree.
install(DIRECTORY src/engine src/dialect DESTINATION "${source_dir}")
install(FILES LICENSE README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}" OPTIONAL)
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")
foreach(section 1 3)
  install(FILES man/malloc9.${section}
    DESTINATION "${CMAKE_INSTALL_MANDIR}/man${section}")
endforeach()

# find_package(malloc9)
install(EXPORT malloc9 NAMESPACE malloc9:: FILE malloc9-targets.cmake
  DESTINATION "${config_dir}")
configure_package_config_file(cmake/malloc9-config.cmake.in
  malloc9-config.cmake INSTALL_DESTINATION "${config_dir}"
  PATH_VARS source_dir)
write_basic_package_version_file(malloc9-config-version.cmake
  COMPATIBILITY SameMajorVersion)
install(FILES cmake/malloc9-add-test.cmake cmake/malloc9-tree.cmake
  cmake/malloc9-add-check.cmake cmake/malloc9-watch.cmake
  "${PROJECT_BINARY_DIR}/malloc9-config.cmake"
  "${PROJECT_BINARY_DIR}/malloc9-config-version.cmake"
  DESTINATION "${config_dir}")

# pkg-config, with the same flags as the targets.
if(IS_ABSOLUTE "${CMAKE_INSTALL_LIBDIR}")
  set(pc_prefix "${CMAKE_INSTALL_PREFIX}")
else()
  file(RELATIVE_PATH up "/${CMAKE_INSTALL_LIBDIR}/pkgconfig" /)
  string(REGEX REPLACE "/$" "" pc_prefix "\${pcfiledir}/${up}")
endif()
set(prefix_variable "\${prefix}")
cmake_path(APPEND prefix_variable "${CMAKE_INSTALL_LIBDIR}"
  OUTPUT_VARIABLE pc_libdir)
cmake_path(APPEND prefix_variable "${include_dir}"
  OUTPUT_VARIABLE pc_includedir)
cmake_path(APPEND prefix_variable "${CMAKE_INSTALL_BINDIR}"
  OUTPUT_VARIABLE pc_bindir)
if(BUILD_SHARED_LIBS)
  set(pc_rpath " -Wl,-rpath,\${libdir}")
endif()

foreach(dialect ${malloc9_dialects})
  string(REGEX REPLACE "-legacy$" "" folder ${dialect})
  get_target_property(flags malloc9-${dialect} INTERFACE_COMPILE_DEFINITIONS)
  get_target_property(options malloc9-${dialect} INTERFACE_COMPILE_OPTIONS)
  list(TRANSFORM flags PREPEND -D)
  list(APPEND flags ${options})
  list(JOIN flags " " pc_flags)
  configure_file(cmake/malloc9.pc.in malloc9-${dialect}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/malloc9-${dialect}.pc"
    DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()

# pkg-config cannot ask which compiler is in use, so each has its own name.
foreach(pair "GNU;watch" "Clang;watch-clang")
  list(POP_FRONT pair compiler name)
  _malloc9_watch_flags(pc ${compiler})
  configure_file(cmake/malloc9-watch.pc.in malloc9-${name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/malloc9-${name}.pc"
    DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()
