add_library(fuzz_targets STATIC targets/targets.cpp)
target_link_libraries(fuzz_targets PUBLIC hashflood_cli)

hashflood_tests(fuzz_tests fuzz_targets)
target_compile_definitions(fuzz_tests PRIVATE CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/corpus")

# Only the fuzz preset has libFuzzer to link; other builds just compile the entry point.
foreach(reader key_file record)
  if(HASHFLOOD_FUZZ)
    add_executable(fuzz_${reader} targets/entry_point.cpp)
    # libFuzzer and the basic-block meter define the same callback, and neither is called here.
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer LINKER:--allow-multiple-definition)
  else()
    add_library(fuzz_${reader} OBJECT targets/entry_point.cpp)
  endif()
  target_compile_definitions(fuzz_${reader} PRIVATE FUZZ_TARGET=exercise_${reader})
  target_link_libraries(fuzz_${reader} PRIVATE fuzz_targets)
endforeach()
