hashflood_library(checks)
target_link_libraries(hashflood_checks
  PUBLIC hashflood::core hashflood::attacks hashflood::defenses
  # Header-only, so users of the installed library do not need it.
  PRIVATE fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(STRIP "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}" HASHFLOOD_BUILD_FLAGS)
configure_file(src/record/build_info.hpp.in generated/build_info.hpp @ONLY)
target_include_directories(hashflood_checks PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")

# Headers only, and no link to GoogleTest: the user brings the copy that their tests already use.
add_library(hashflood_gtest INTERFACE)
hashflood_publish(gtest INTERFACE)
target_link_libraries(hashflood_gtest INTERFACE hashflood::checks)

include("${PROJECT_SOURCE_DIR}/cmake/count-steps.cmake")
