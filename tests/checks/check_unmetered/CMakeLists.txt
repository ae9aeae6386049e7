# Built without hashflood_count_steps, and without <hashflood/gtest.hpp> for the program that has no framework.
add_executable(check_without_framework program/main.cpp)
target_link_libraries(check_without_framework PRIVATE hashflood::checks)
add_test(NAME Unmetered.WorksWithoutAFramework COMMAND check_without_framework "${CMAKE_CURRENT_BINARY_DIR}")

hashflood_tests(check_unmetered_tests hashflood::gtest)
target_compile_definitions(check_unmetered_tests PRIVATE HASHFLOOD_KEY_FOLDER="${CMAKE_CURRENT_BINARY_DIR}/keys")
