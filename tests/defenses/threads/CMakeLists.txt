# ThreadSanitizer must see the library's code, so that is compiled in rather than linked.
set(library "${PROJECT_SOURCE_DIR}/defenses")
hashflood_sources(sources "${library}/src")
add_executable(seeding_threads_test seeding_threads.cpp ${sources})
target_include_directories(seeding_threads_test PRIVATE "${library}/include" "${library}/src")
target_link_libraries(seeding_threads_test PRIVATE hashflood::headers Threads::Threads)
set_target_properties(seeding_threads_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
if("${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}" MATCHES "-fsanitize=")
  add_test(NAME Seeding.InManyThreads COMMAND seeding_threads_test)
  return()
endif()

include(CheckLinkerFlag)
set(CMAKE_REQUIRED_FLAGS -fsanitize=thread)
check_linker_flag(CXX -fsanitize=thread HASHFLOOD_HAVE_TSAN)
if(NOT HASHFLOOD_HAVE_TSAN)
  add_test(NAME Seeding.IsCleanUnderTSan COMMAND "${CMAKE_COMMAND}" -E echo "skipped: TSan is not installed")
  set_tests_properties(Seeding.IsCleanUnderTSan PROPERTIES SKIP_REGULAR_EXPRESSION "skipped")
  return()
endif()

target_compile_options(seeding_threads_test PRIVATE -fsanitize=thread -g1)
target_link_options(seeding_threads_test PRIVATE -fsanitize=thread)

# Older TSan runtimes cannot start where the kernel randomises addresses with more than 28 bits. Turn that off
# for this one process where it is allowed; where it is not, and TSan cannot start, the test is skipped.
execute_process(COMMAND setarch -R true RESULT_VARIABLE setarch_result OUTPUT_QUIET ERROR_QUIET)
if(setarch_result EQUAL 0)
  set(launcher setarch -R)
endif()
add_test(NAME Seeding.IsCleanUnderTSan COMMAND ${launcher} $<TARGET_FILE:seeding_threads_test>)
set_tests_properties(Seeding.IsCleanUnderTSan PROPERTIES SKIP_REGULAR_EXPRESSION "unexpected memory mapping")
