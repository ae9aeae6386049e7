# What each release offered, which every later one must. The folders hold what that release wrote.
hashflood_tests(released_tests hashflood_test_cli hashflood::gtest nlohmann_json::nlohmann_json)
target_compile_definitions(released_tests PRIVATE FIRST_RELEASE="${CMAKE_CURRENT_SOURCE_DIR}/0.1.0/")
