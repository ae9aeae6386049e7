add_executable(draws_at_odd_moments programs/odd_moments.cpp)
target_link_libraries(draws_at_odd_moments PRIVATE hashflood::defenses OpenSSL::Crypto Threads::Threads)

# Hidden symbols give the plugin its own copy of everything, and let it really be unloaded.
add_library(table_plugin MODULE programs/plugin.cpp)
target_link_libraries(table_plugin PRIVATE hashflood::defenses)
target_link_options(table_plugin PRIVATE LINKER:--exclude-libs,ALL
                    "LINKER:--version-script,${CMAKE_CURRENT_SOURCE_DIR}/programs/plugin.symbols")

hashflood_tests(secret_tests hashflood::defenses hashflood_test_support OpenSSL::Crypto ${CMAKE_DL_LIBS})
target_include_directories(secret_tests PRIVATE "${PROJECT_SOURCE_DIR}/defenses/src")
target_compile_definitions(secret_tests PRIVATE ODD_MOMENTS="$<TARGET_FILE:draws_at_odd_moments>"
                                                TABLE_PLUGIN="$<TARGET_FILE:table_plugin>")
add_dependencies(secret_tests draws_at_odd_moments table_plugin)
