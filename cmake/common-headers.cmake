# Precompiles the headers that every unit of the command reads. A build of one unit per file goes without, so that a
# missing #include shows there.
file(CONFIGURE OUTPUT common_headers.cpp CONTENT "")
add_library(hashflood_common_headers OBJECT "${PROJECT_BINARY_DIR}/common_headers.cpp")
target_link_libraries(hashflood_common_headers PRIVATE fmt::fmt)
target_precompile_headers(hashflood_common_headers PRIVATE <algorithm> <bitset> <chrono> <cmath> <filesystem> <fstream>
                          <functional> <map> <numeric> <optional> <set> <span> <variant> <vector> <fmt/format.h>)
set_target_properties(hashflood_common_headers PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_COMPILE_COMMANDS OFF)

foreach(name core attacks checks records report lab lab_light cli)
  target_precompile_headers(hashflood_${name} REUSE_FROM hashflood_common_headers)
  set_target_properties(hashflood_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
endforeach()
