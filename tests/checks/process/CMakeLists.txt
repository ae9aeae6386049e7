hashflood_tests(process_tests hashflood::checks)
target_include_directories(process_tests PRIVATE "${PROJECT_SOURCE_DIR}/checks/src")
