# The pages are followed as a user follows them: against an installed copy.

if(NOT MALLOC9_INSTALL)
  return()
endif()

file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/*.md"
  "${PROJECT_SOURCE_DIR}/docs/*.md")
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
  list(FILTER pages EXCLUDE REGEX "/kernel-trees.md$")
endif()
foreach(page ${pages})
  get_filename_component(name "${page}" NAME_WE)
  add_script_test(docs.${name}_is_true page.sh "${page}")
endforeach()

add_script_test(docs.a_wrong_page_fails wrong_pages.sh)
add_script_test(docs.man_pages_are_clean_and_complete man.sh)
add_script_test(docs.the_manuals_tables_name_real_tests named_tests.sh)
add_script_test(docs.includes_point_down_the_layers layers.sh)
