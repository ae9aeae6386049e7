hashflood_tests(analysis_tests hashflood_lab fmt::fmt ZLIB::ZLIB)
target_include_directories(analysis_tests PRIVATE "${PROJECT_SOURCE_DIR}/lab/src")
