# The library as it would be with the manual's hash added: its one file, and its one row in the catalogue.
set(row [[{"rotating", "XOR, multiply and rotate", string, make_rotating, seeded},]])
set(source "${PROJECT_SOURCE_DIR}/lib/src/hashes/catalogue.cpp")
set(catalogue "${CMAKE_CURRENT_BINARY_DIR}/catalogue.cpp")
file(READ "${source}" rows)
string(REPLACE "  });\n  return rows;" "      ${row}\n  });\n  return rows;" rows "${rows}")
file(CONFIGURE OUTPUT "${catalogue}" CONTENT "@rows@" @ONLY)

hashflood_tests(extending_tests hashflood_lab fmt::fmt)
target_sources(extending_tests PRIVATE "${catalogue}" "${PROJECT_SOURCE_DIR}/docs/examples/extending/rotating.cpp")
hashflood_declare_hash_makers(extending_tests "${catalogue}")
target_include_directories(extending_tests PRIVATE "${PROJECT_SOURCE_DIR}/lib/src")
target_compile_definitions(extending_tests PRIVATE HASHFLOOD_DOCS="${PROJECT_SOURCE_DIR}/docs" "NEW_ROW=R\"(${row})\"")
