add_library(hashflood_test_support STATIC scratch_folder.cpp run_program.cpp)
target_include_directories(hashflood_test_support PUBLIC ..)
target_link_libraries(hashflood_test_support PUBLIC hashflood::core PRIVATE GTest::gtest)

# Link this one to call run_hashflood(); it builds the command first.
add_library(hashflood_test_cli STATIC run_hashflood.cpp)
target_link_libraries(hashflood_test_cli PUBLIC hashflood_test_support PRIVATE GTest::gtest)
target_compile_definitions(hashflood_test_cli PRIVATE HASHFLOOD_PROGRAM="$<TARGET_FILE:hashflood>")
add_dependencies(hashflood_test_cli hashflood)
