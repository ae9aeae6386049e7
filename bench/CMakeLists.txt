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
  file(GLOB timed_sources CONFIGURE_DEPENDS collapse/*.cpp defenses/*_maps.cpp defenses/hashers.cpp)
  set_source_files_properties(${timed_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()

if(PROJECT_IS_TOP_LEVEL)
  configure_file(build-suites "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/hashflood-build-suites" COPYONLY)
endif()
