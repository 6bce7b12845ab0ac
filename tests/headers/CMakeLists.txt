# The bundled headers as a user's compiler meets them.
if(CMAKE_CROSSCOMPILING OR CMAKE_C_FLAGS MATCHES "-fsanitize")
  return()
endif()

# Each check in run.sh gets a compiler, a dialect's flags and its libraries.
foreach(dialect ${dialects})
  string(REPLACE "_" "-" library malloc9-${dialect})
  string(REGEX REPLACE "_legacy$" "" folder ${dialect})
  set(includes "$<TARGET_PROPERTY:${library},INTERFACE_INCLUDE_DIRECTORIES>")
  set(defines "$<TARGET_PROPERTY:${library},INTERFACE_COMPILE_DEFINITIONS>")
  set(checks each_header_stands_alone headers_come_in_any_order)
  if(dialect STREQUAL "openbsd")
    list(APPEND checks sites_survive_optimisation sites_without_debug_information)
  endif()
  foreach(check ${checks})
    add_test(NAME ${dialect}.${check} COMMAND_EXPAND_LISTS
      COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/run.sh" ${check} ${folder}
        "$<TARGET_FILE:${library}>" "${CMAKE_C_COMPILER}"
        "-I$<JOIN:${includes},;-I>" "-D$<JOIN:${defines},;-D>"
        "$<TARGET_PROPERTY:${library},INTERFACE_COMPILE_OPTIONS>"
        ${cmocka_CFLAGS})
    set_tests_properties(${dialect}.${check} PROPERTIES TIMEOUT 120
      LABELS headers ENVIRONMENT "LINK_FLAGS=${CMAKE_C_FLAGS} ${CMAKE_EXE_LINKER_FLAGS}")
  endforeach()
endforeach()
