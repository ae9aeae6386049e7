find_package(CLI11 2 REQUIRED)

# Everything but main(), so that tests and fuzzers can link it.
hashflood_sources(sources .)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(hashflood_cli STATIC ${sources})
target_include_directories(hashflood_cli PUBLIC .)
target_link_libraries(hashflood_cli PUBLIC hashflood_lab PRIVATE fmt::fmt)

add_executable(hashflood main.cpp)
target_link_libraries(hashflood PRIVATE hashflood_cli CLI11::CLI11 fmt::fmt)
hashflood_optimise_lightly(hashflood hashflood_cli)

set(suite_folder "${CMAKE_INSTALL_FULL_LIBEXECDIR}/hashflood")
cmake_path(RELATIVE_PATH suite_folder BASE_DIRECTORY "${CMAKE_INSTALL_FULL_BINDIR}")
set(driver_folder "${CMAKE_INSTALL_FULL_DATADIR}/hashflood/drivers")
cmake_path(RELATIVE_PATH driver_folder BASE_DIRECTORY "${CMAKE_INSTALL_FULL_BINDIR}")
target_compile_definitions(hashflood_cli PRIVATE HASHFLOOD_BIN_TO_LIBEXEC="${suite_folder}"
                                                 HASHFLOOD_BIN_TO_DRIVERS="${driver_folder}")
add_custom_command(TARGET hashflood POST_BUILD COMMAND "${CMAKE_COMMAND}" -E create_symlink
                   "${PROJECT_SOURCE_DIR}/lab/drivers" "$<TARGET_FILE_DIR:hashflood>/hashflood-drivers")

add_executable(hashflood_help_writer help/main.cpp)
target_link_libraries(hashflood_help_writer PRIVATE hashflood_cli)
set_target_properties(hashflood_help_writer PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
set(help_files hashflood.1 hashflood.bash hashflood.fish _hashflood)
add_custom_command(OUTPUT ${help_files} COMMAND hashflood_help_writer DEPENDS hashflood_help_writer)
add_custom_target(hashflood_help ALL DEPENDS ${help_files})
