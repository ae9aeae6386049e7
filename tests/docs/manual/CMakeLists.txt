hashflood_tests(manual_tests hashflood_test_cli hashflood_cli)
target_compile_definitions(manual_tests PRIVATE
  HASHFLOOD_SOURCE="${PROJECT_SOURCE_DIR}" HASHFLOOD_FAILING_EXAMPLE="$<TARGET_FILE:session_cache_test>")
add_dependencies(manual_tests session_cache_test)
