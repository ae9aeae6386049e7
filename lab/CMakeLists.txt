# Experiments, the theory, the demo, traces, key analysis and real containers. Only hashflood's own programs link this.
hashflood_sources(sources src)
add_library(hashflood_lab STATIC ${sources})
hashflood_compile_as_library(hashflood_lab)
# Benchmarks and hash commands start a child as a check does. JSON is read as a report does, and rows as a key file's.
target_include_directories(hashflood_lab PUBLIC include PRIVATE ../checks/src ../report/src ../lib/src)
target_link_libraries(hashflood_lab PUBLIC hashflood_report hashflood::checks
                                    PRIVATE fmt::fmt nlohmann_json::nlohmann_json ZLIB::ZLIB)
hashflood_use_peers(hashflood_lab ABSEIL BOOST GLIB RE2)
