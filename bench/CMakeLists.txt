find_package(benchmark REQUIRED)

hashflood_sources(sources .)
add_executable(hashflood-bench ${sources})
target_include_directories(hashflood-bench PRIVATE .)
target_link_libraries(hashflood-bench PRIVATE hashflood_lab benchmark::benchmark fmt::fmt)
hashflood_use_peers(hashflood-bench ABSEIL BOOST XXHASH WYHASH BOOST_UNORDERED RAPIDHASH UNORDERED_DENSE XXHASH_HEADER)
# Two versions of Boost cannot share a unit.
set_source_files_properties(defenses/newest_maps.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# In one large unit the compiler would run out of its inlining budget, at the cost of whichever subject came last.
if(CMAKE_BUILD_TYPE STREQUAL "Release")
  set_target_properties(hashflood-bench PROPERTIES UNITY_BUILD OFF)
endif()
