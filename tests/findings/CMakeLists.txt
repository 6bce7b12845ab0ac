# The reports in docs/findings.md are what xx.c really prints.
if(CMAKE_CROSSCOMPILING OR CMAKE_C_FLAGS MATCHES "-fsanitize")
  return()
endif()

add_test_program(findings.xx openbsd xx.c)
add_test(NAME docs.findings_shows_real_reports
  COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/compare.sh" "${PROJECT_SOURCE_DIR}"
    "$<TARGET_FILE:findings.xx>")
set_tests_properties(docs.findings_shows_real_reports PROPERTIES TIMEOUT 120
  LABELS docs)
