add_executable(check_subject programs/subject.cpp)
target_link_libraries(check_subject PRIVATE hashflood::headers)

add_executable(text_subject programs/text_subject.cpp)
target_link_libraries(text_subject PRIVATE hashflood::headers)

add_executable(containers_driver "${PROJECT_SOURCE_DIR}/lab/drivers/containers.cpp")

add_library(pretend_counter MODULE programs/pretend_counter.cpp)
target_link_libraries(pretend_counter PRIVATE ${CMAKE_DL_LIBS})

hashflood_tests(cli_check_tests hashflood_test_cli hashflood_lab nlohmann_json::nlohmann_json)
target_compile_definitions(cli_check_tests PRIVATE
  HASHFLOOD_SUBJECT="$<TARGET_FILE:check_subject>" HASHFLOOD_DRIVERS="${PROJECT_SOURCE_DIR}/lab/drivers"
  HASHFLOOD_TEXT_SUBJECT="$<TARGET_FILE:text_subject>" HASHFLOOD_CONTAINERS="$<TARGET_FILE:containers_driver>"
  HASHFLOOD_PRETEND_COUNTER="$<TARGET_FILE:pretend_counter>")
target_include_directories(cli_check_tests PRIVATE "${PROJECT_SOURCE_DIR}/checks/src")
add_dependencies(cli_check_tests check_subject text_subject containers_driver pretend_counter)
