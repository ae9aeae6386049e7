hashflood_tests(render_tests hashflood_report hashflood_test_support)
target_include_directories(render_tests PRIVATE "${PROJECT_SOURCE_DIR}/report/src")
