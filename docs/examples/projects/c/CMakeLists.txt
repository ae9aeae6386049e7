cmake_minimum_required(VERSION 3.25)
project(names C)

find_package(hashflood REQUIRED)

add_executable(names_test names_test.c)
target_link_libraries(names_test PRIVATE hashflood::c)
hashflood_count_steps(names_test)
