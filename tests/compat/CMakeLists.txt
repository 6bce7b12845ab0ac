# What has been public stays public.

if(NOT CMAKE_CROSSCOMPILING)
  add_script_test(compat.stored_replays_reports_and_traces_still_hold stored.sh)
endif()

if(NOT MALLOC9_INSTALL)
  return()
endif()

add_script_test(compat.nothing_public_is_removed check.sh)

add_custom_target(compat-update
  COMMAND ${script_runner} "${CMAKE_CURRENT_SOURCE_DIR}/update.sh"
  COMMENT "Listing the public interface in tests/compat" VERBATIM)
list(TRANSFORM malloc9_dialects PREPEND malloc9- OUTPUT_VARIABLE libraries)
add_dependencies(compat-update ${libraries} malloc9-engine malloc9-command)
