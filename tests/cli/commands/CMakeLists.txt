hashflood_tests(command_tests hashflood_test_cli hashflood_cli)
target_compile_definitions(command_tests PRIVATE PAGE_AUDIT="${CMAKE_CURRENT_SOURCE_DIR}/page_audit.html"
                                                 README_PICTURE="${PROJECT_SOURCE_DIR}/docs/growth.svg"
                                                 HAS_SUITES=$<TARGET_EXISTS:hashflood-bench>)
