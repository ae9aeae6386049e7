# Built without hashflood_count_steps, and without <hashflood/gtest.hpp> for the program that has no framework.
add_executable(check_without_framework program/main.cpp)
target_link_libraries(check_without_framework PRIVATE hashflood::checks)
add_test(NAME Unmetered.WorksWithoutAFramework COMMAND check_without_framework "${CMAKE_CURRENT_BINARY_DIR}")

hashflood_tests(check_unmetered_tests hashflood::gtest)
target_compile_definitions(check_unmetered_tests PRIVATE HASHFLOOD_KEY_FOLDER="${CMAKE_CURRENT_BINARY_DIR}/keys")

add_executable(pretend_hardware_tests program/pretend_hardware_test.cpp)
target_include_directories(pretend_hardware_tests PRIVATE "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(pretend_hardware_tests PRIVATE hashflood::gtest GTest::gmock GTest::gtest_main)
target_link_options(pretend_hardware_tests PRIVATE LINKER:--wrap=syscall,--wrap=read)
gtest_discover_tests(pretend_hardware_tests DISCOVERY_MODE PRE_TEST)
