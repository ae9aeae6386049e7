add_library(hashflood_test_zoo OBJECT zoo/faults.cpp zoo/variants.cpp zoo/sound.cpp)
target_link_libraries(hashflood_test_zoo PUBLIC hashflood::checks)
hashflood_use_peers(hashflood_test_zoo ABSEIL BOOST HOPSCOTCH)

hashflood_tests(check_tests hashflood::gtest hashflood_test_zoo)
# Fresh processes never destroy their fixtures, so these tests make no scratch folders.
target_compile_definitions(check_tests PRIVATE HASHFLOOD_KEY_FOLDER="${CMAKE_CURRENT_BINARY_DIR}/keys")

# Outside the usual tests: cmake --build --preset release --target soak
add_executable(check_soak EXCLUDE_FROM_ALL soak/main.cpp)
target_include_directories(check_soak PRIVATE .)
target_link_libraries(check_soak PRIVATE hashflood_test_zoo hashflood_test_support)
add_custom_target(soak COMMAND check_soak 1000 USES_TERMINAL)

hashflood_runs_hot(check_tests)
hashflood_count_steps(hashflood_test_zoo check_tests)
