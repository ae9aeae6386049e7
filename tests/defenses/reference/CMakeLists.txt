# scripts/test-aarch64 builds these files too, so they use nothing but the defenses and GoogleTest.
hashflood_tests(reference_tests hashflood::defenses)
target_include_directories(reference_tests PRIVATE "${PROJECT_SOURCE_DIR}/defenses/src")
