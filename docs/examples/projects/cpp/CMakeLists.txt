cmake_minimum_required(VERSION 3.25)
project(ports CXX)

find_package(Catch2 REQUIRED)
find_package(doctest REQUIRED)
find_package(hashflood REQUIRED)

add_executable(with_catch2 with_catch2.cpp)
target_link_libraries(with_catch2 PRIVATE hashflood::checks Catch2::Catch2WithMain)

add_executable(with_doctest with_doctest.cpp)
target_link_libraries(with_doctest PRIVATE hashflood::checks doctest::doctest)

add_executable(with_main with_main.cpp)
target_link_libraries(with_main PRIVATE hashflood::checks)

hashflood_count_steps(with_catch2 with_doctest with_main)
