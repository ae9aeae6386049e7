set(examples "${PROJECT_SOURCE_DIR}/docs/examples/checking")

# The example's own CMakeLists.txt builds the failing test. Its find_package(hashflood) finds this build.
set(hashflood_DIR "${CMAKE_CURRENT_BINARY_DIR}/this-build")
file(CONFIGURE OUTPUT "${hashflood_DIR}/hashflood-config.cmake" CONTENT "")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
add_subdirectory("${examples}" before)

configure_file("${examples}/session_cache_test.cpp" after/session_cache_test.cpp COPYONLY)
configure_file("${examples}/fixed/session_cache.hpp" after/session_cache.hpp COPYONLY)
add_executable(checking_examples "${CMAKE_CURRENT_BINARY_DIR}/after/session_cache_test.cpp"
                                 "${examples}/keys_test.cpp" "${examples}/other_subjects_test.cpp")
target_link_libraries(checking_examples PRIVATE hashflood::gtest GTest::gmock GTest::gtest_main)
hashflood_count_steps(checking_examples)
gtest_discover_tests(checking_examples DISCOVERY_MODE PRE_TEST TEST_PREFIX CheckingExample.)

hashflood_tests(checking_page_tests hashflood_test_support)
target_compile_definitions(checking_page_tests PRIVATE
  HASHFLOOD_DOCS="${PROJECT_SOURCE_DIR}/docs" HASHFLOOD_FAILING_EXAMPLE="$<TARGET_FILE:session_cache_test>")
add_dependencies(checking_page_tests session_cache_test)
