find_package(CLI11 2 REQUIRED)

# Everything but main(), so that tests and fuzzers can link it.
hashflood_sources(sources .)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(hashflood_cli STATIC ${sources})
target_include_directories(hashflood_cli PUBLIC .)
target_link_libraries(hashflood_cli PUBLIC hashflood::checks PRIVATE fmt::fmt)
hashflood_use_peers(hashflood_cli ABSEIL BOOST GLIB)

add_executable(hashflood main.cpp)
target_link_libraries(hashflood PRIVATE hashflood_cli CLI11::CLI11 fmt::fmt)
