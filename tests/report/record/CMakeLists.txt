hashflood_tests(record_tests hashflood_report)
target_compile_definitions(record_tests PRIVATE FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
