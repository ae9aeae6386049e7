# Experiments, the theory, the demo, traces, key analysis and real containers. Only hashflood's own programs link this.
hashflood_sources(sources src)

# These plan work and describe results. Nothing in them is timed, or loops over many keys.
hashflood_sources(light_sources src/benchmarks src/demo src/survey src/trace)
foreach(name analysis/flood_section analysis/sections experiments/sweep_plan experiments/sweep_record
             theory/claims theory/comparisons theory/worked_values)
  list(APPEND light_sources "${CMAKE_CURRENT_SOURCE_DIR}/src/${name}.cpp")
endforeach()
list(REMOVE_ITEM sources ${light_sources})
add_library(hashflood_lab_light OBJECT ${light_sources})
hashflood_optimise_lightly(hashflood_lab_light)

add_library(hashflood_lab STATIC ${sources} $<TARGET_OBJECTS:hashflood_lab_light>)
foreach(target hashflood_lab hashflood_lab_light)
  hashflood_compile_as_library(${target})
  # Benchmarks and hash commands start a child as a check does. JSON is read as a report does, and rows as a key file's.
  target_include_directories(${target} PUBLIC include PRIVATE ../checks/src ../report/src ../lib/src)
  target_link_libraries(${target} PUBLIC hashflood_report hashflood::checks
                                  PRIVATE fmt::fmt nlohmann_json::nlohmann_json ZLIB::ZLIB)
  hashflood_use_peers(${target} ABSEIL BOOST GLIB RE2)
endforeach()
