add_library(fuzz_targets STATIC targets/targets.cpp)
target_link_libraries(fuzz_targets PUBLIC hashflood_cli)

add_library(fuzz_containers STATIC containers/guarded.cpp containers/textbook.cpp)
target_link_libraries(fuzz_containers PUBLIC hashflood::defenses)

hashflood_tests(fuzz_tests fuzz_targets fuzz_containers)
target_compile_definitions(fuzz_tests PRIVATE CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/corpus")

# hashflood_fuzzers(<library> <name>...). Only the fuzz preset has libFuzzer to link; other builds just compile
# the entry point.
function(hashflood_fuzzers library)
  foreach(name IN LISTS ARGN)
    if(HASHFLOOD_FUZZ)
      add_executable(fuzz_${name} targets/entry_point.cpp)
      # libFuzzer and the basic-block meter define the same callback, and neither is called here.
      target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer LINKER:--allow-multiple-definition)
    else()
      add_library(fuzz_${name} OBJECT targets/entry_point.cpp)
    endif()
    target_compile_definitions(fuzz_${name} PRIVATE FUZZ_TARGET=exercise_${name})
    target_link_libraries(fuzz_${name} PRIVATE ${library})
  endforeach()
endfunction()

hashflood_fuzzers(fuzz_targets key_file json_dump pattern_dump gzip_dump record)
hashflood_fuzzers(fuzz_containers guarded_map guarded_set skip_list_map static_map)
