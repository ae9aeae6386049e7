hashflood_sources(subject_sources subjects)

add_library(generated_subjects OBJECT ${subject_sources})
target_include_directories(generated_subjects PRIVATE "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(generated_subjects PUBLIC hashflood::headers)
hashflood_runs_hot(generated_subjects)
hashflood_tests(generator_tests generated_subjects)

# Measuring the error rate with it takes too long for the usual tests.
add_executable(check_generated measure/main.cpp measure/checked.cpp ${subject_sources})
target_link_libraries(check_generated PRIVATE hashflood_test_support)
hashflood_count_steps(check_generated)

# Trees on a fixed hash, in which learned keys fill many small groups.
foreach(seed 13001745 13004431)
  add_test(NAME GeneratedUnsanitized.SmallTreesPass${seed} COMMAND check_generated sound ${seed})
endforeach()

# Heavily loaded chains with a prime size, whose unrolled search hid their length; then double hashing, in which
# luck lengthens a path as far as a bounded list. None of these draws a secret, so each run is the same.
foreach(seed 1000 56084 26000350)
  add_test(NAME GeneratedUnsanitized.LearnedKeysFlood${seed} COMMAND check_generated floodable ${seed})
endforeach()
