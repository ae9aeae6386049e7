add_library(hashflood_test_uncounted OBJECT uncounted/uncounted_table.cpp)
# Unoptimised, it would call templates whose counted copies the linker may keep.
target_compile_options(hashflood_test_uncounted PRIVATE -O2)

hashflood_tests(case_tests hashflood::gtest hashflood_test_uncounted)
target_compile_definitions(case_tests PRIVATE HASHFLOOD_KEY_FOLDER="${CMAKE_CURRENT_BINARY_DIR}/keys")
hashflood_use_peers(case_tests ABSEIL WYHASH GLIB JSON_C RAPIDJSON SPARSEHASH QT)
# Qt asks for -fPIC, which the precompiled headers lack.
set_target_properties(case_tests PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
# clang-tidy is newer than the compiler, and refuses a function of RapidJSON 1.1.0 that nothing calls.
if(HASHFLOOD_LINT)
  target_compile_options(case_tests PRIVATE -fdelayed-template-parsing -Wno-delayed-template-parsing-in-cxx20)
endif()
hashflood_runs_hot(case_tests)
hashflood_count_steps(case_tests)

add_library(usable_key OBJECT EXCLUDE_FROM_ALL diagnosed/unusable_key.cpp)
target_link_libraries(usable_key PRIVATE hashflood::checks)
add_test(NAME UnusableKeyUnsanitized.GivesOneErrorThatSaysWhatToAdd
         COMMAND "${CMAKE_CXX_COMPILER}" -std=c++20 -fsyntax-only -DUNUSABLE_KEY
                 "-I$<JOIN:$<TARGET_PROPERTY:hashflood_c,INTERFACE_INCLUDE_DIRECTORIES>,;-I>"
                 "${CMAKE_CURRENT_SOURCE_DIR}/diagnosed/unusable_key.cpp" COMMAND_EXPAND_LISTS)
set_tests_properties(UnusableKeyUnsanitized.GivesOneErrorThatSaysWhatToAdd PROPERTIES
                     PASS_REGULAR_EXPRESSION "Give it hashflood_fields, or add" FAIL_REGULAR_EXPRESSION "error:.*error:")
