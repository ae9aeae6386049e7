add_executable(check_subject programs/subject.cpp)
target_link_libraries(check_subject PRIVATE hashflood::headers)

hashflood_tests(cli_check_tests hashflood_test_cli hashflood::checks nlohmann_json::nlohmann_json)
target_compile_definitions(cli_check_tests PRIVATE
  HASHFLOOD_SUBJECT="$<TARGET_FILE:check_subject>" HASHFLOOD_PROGRAMS="${CMAKE_CURRENT_SOURCE_DIR}/programs")
add_dependencies(cli_check_tests check_subject)
