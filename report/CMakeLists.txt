# Result records. The check of a program returns one, so these objects go into hashflood::checks.
hashflood_sources(record_sources src/record)
add_library(hashflood_records OBJECT ${record_sources})
hashflood_compile_as_library(hashflood_records)
hashflood_optimise_lightly(hashflood_records)
target_include_directories(hashflood_records PUBLIC include)
target_link_libraries(hashflood_records PUBLIC hashflood::core PRIVATE fmt::fmt nlohmann_json::nlohmann_json)

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(STRIP "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}" HASHFLOOD_BUILD_FLAGS)
configure_file(src/record/build_info.hpp.in generated/build_info.hpp @ONLY)
target_include_directories(hashflood_records PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")

# Renderers and benchmark reports, which only hashflood's own programs use.
if(HASHFLOOD_BUILD_PROGRAMS)
  hashflood_sources(report_sources src/render src/benchmarks)
  add_library(hashflood_report STATIC ${report_sources})
  hashflood_compile_as_library(hashflood_report)
  hashflood_optimise_lightly(hashflood_report)
  target_link_libraries(hashflood_report PUBLIC hashflood::core hashflood_records PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
endif()
