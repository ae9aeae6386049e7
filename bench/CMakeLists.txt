find_package(benchmark REQUIRED)

hashflood_sources(sources .)
add_executable(hashflood-bench ${sources})
target_include_directories(hashflood-bench PRIVATE .)
target_link_libraries(hashflood-bench PRIVATE hashflood::checks benchmark::benchmark fmt::fmt)
hashflood_use_peers(hashflood-bench ABSEIL BOOST XXHASH WYHASH)
