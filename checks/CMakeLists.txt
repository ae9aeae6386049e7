hashflood_library(checks)
target_link_libraries(hashflood_checks
  PUBLIC hashflood::core hashflood::attacks hashflood::defenses $<BUILD_INTERFACE:hashflood_records>
  PRIVATE fmt::fmt)

# Headers only, and no link to GoogleTest: the user brings the copy that their tests already use.
add_library(hashflood_gtest INTERFACE)
hashflood_publish(gtest INTERFACE)
target_link_libraries(hashflood_gtest INTERFACE hashflood::checks)

include("${PROJECT_SOURCE_DIR}/cmake/count-steps.cmake")
