add_executable(check_subject programs/subject.cpp)
target_link_libraries(check_subject PRIVATE hashflood::headers)

add_executable(ordered_subject programs/ordered.cpp)

add_library(pretend_counter MODULE programs/pretend_counter.cpp)
target_link_libraries(pretend_counter PRIVATE ${CMAKE_DL_LIBS})

hashflood_tests(cli_check_tests hashflood_test_cli hashflood::checks nlohmann_json::nlohmann_json)
target_compile_definitions(cli_check_tests PRIVATE
  HASHFLOOD_SUBJECT="$<TARGET_FILE:check_subject>" HASHFLOOD_PROGRAMS="${CMAKE_CURRENT_SOURCE_DIR}/programs"
  HASHFLOOD_ORDERED_SUBJECT="$<TARGET_FILE:ordered_subject>"
  HASHFLOOD_PRETEND_COUNTER="$<TARGET_FILE:pretend_counter>")
target_include_directories(cli_check_tests PRIVATE "${PROJECT_SOURCE_DIR}/checks/src")
add_dependencies(cli_check_tests check_subject ordered_subject pretend_counter)
