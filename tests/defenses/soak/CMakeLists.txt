# Too long for the usual tests: cmake --build --preset release --target soak-guarded
add_executable(guarded_soak EXCLUDE_FROM_ALL guarded_soak.cpp)
target_include_directories(guarded_soak PRIVATE "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(guarded_soak PRIVATE hashflood::defenses)
set_target_properties(guarded_soak PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
add_custom_target(soak-guarded COMMAND guarded_soak USES_TERMINAL)
