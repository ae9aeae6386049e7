# One program, built in the ways that other projects build. The library's sources are compiled in, as they are
# for a subproject.
set(library "${PROJECT_SOURCE_DIR}/defenses")
hashflood_sources(sources "${library}/src")

add_executable(defenses_in_gnu_dialect program/uses_everything.cpp ${sources})
target_include_directories(defenses_in_gnu_dialect PRIVATE "${library}/include" "${library}/src")
target_link_libraries(defenses_in_gnu_dialect PRIVATE hashflood::headers)
target_compile_options(defenses_in_gnu_dialect PRIVATE -fno-exceptions -fno-rtti)
set_target_properties(defenses_in_gnu_dialect PROPERTIES CXX_EXTENSIONS ON)

add_executable(defenses_in_standard_dialect program/uses_everything.cpp)
target_link_libraries(defenses_in_standard_dialect PRIVATE hashflood::defenses)

set_target_properties(defenses_in_gnu_dialect defenses_in_standard_dialect PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")

hashflood_tests(build_tests hashflood_test_support)
target_compile_definitions(build_tests PRIVATE GNU_DIALECT="$<TARGET_FILE:defenses_in_gnu_dialect>"
                                               STANDARD_DIALECT="$<TARGET_FILE:defenses_in_standard_dialect>")
add_dependencies(build_tests defenses_in_gnu_dialect defenses_in_standard_dialect)
