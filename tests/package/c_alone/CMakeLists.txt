# A user's project of C alone, with the manual's example. Its table floods.
cmake_minimum_required(VERSION 3.25)
project(c_alone C)
enable_testing()

if(WAY STREQUAL "add_subdirectory")
  add_subdirectory("${CHECKOUT}" hashflood EXCLUDE_FROM_ALL)
  # The example's find_package(hashflood) then has nothing left to do.
  set(hashflood_DIR "${PROJECT_BINARY_DIR}/this-build")
  file(CONFIGURE OUTPUT "${hashflood_DIR}/hashflood-config.cmake" CONTENT "")
endif()

add_subdirectory("${CHECKOUT}/docs/examples/projects/c" example)
set_target_properties(names_test PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF COMPILE_WARNING_AS_ERROR ON)
target_compile_options(names_test PRIVATE -Wall -Wextra -Wpedantic -Wconversion)
add_test(NAME names_test COMMAND names_test)
set_tests_properties(names_test PROPERTIES PASS_REGULAR_EXPRESSION "verdict:  floods\nattack:   blocks-33")
