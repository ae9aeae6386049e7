cmake_minimum_required(VERSION 3.25)
project(session_cache CXX)

find_package(GTest REQUIRED)
find_package(hashflood REQUIRED)

add_executable(session_cache_test session_cache_test.cpp)
target_link_libraries(session_cache_test PRIVATE hashflood::gtest GTest::gtest_main)
hashflood_count_steps(session_cache_test)
