# A user's project under Catch2 and doctest: the manual's examples, and a test that no other test runs again.
cmake_minimum_required(VERSION 3.25)
project(frameworks CXX)
enable_testing()

add_subdirectory("${CHECKOUT}/docs/examples/projects/cpp" examples)
target_sources(with_catch2 PRIVATE reruns_under_catch2.cpp)
target_sources(with_doctest PRIVATE reruns_under_doctest.cpp)
foreach(example with_catch2 with_doctest with_main)
  add_test(NAME ${example} COMMAND ${example})
endforeach()

find_package(hashflood REQUIRED)
add_library(older_standard STATIC older_standard.cpp)
set_target_properties(older_standard PROPERTIES CXX_STANDARD 17)
target_compile_definitions(older_standard PRIVATE WANTED_STANDARD=201703L)
hashflood_count_steps(older_standard)
