include(CMakePackageConfigHelpers)

set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/hashflood")

# Two export sets, so that a user of the defenses never has to find what the rest links.
install(TARGETS hashflood_headers hashflood_defenses EXPORT hashflood-defenses-targets)
install(EXPORT hashflood-defenses-targets NAMESPACE hashflood:: DESTINATION "${config_folder}")
install(DIRECTORY lib/include/ defenses/include/ TYPE INCLUDE)
set(pkg_config_modules hashflood-defenses)

if(NOT HASHFLOOD_DEFENSES_ONLY)
  install(TARGETS hashflood_core hashflood_attacks hashflood_checks hashflood_c hashflood_gtest EXPORT hashflood-targets)
  install(EXPORT hashflood-targets NAMESPACE hashflood:: DESTINATION "${config_folder}")
  install(DIRECTORY attacks/include/ checks/include/ TYPE INCLUDE)
  install(DIRECTORY report/include/hashflood/detail/record DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/hashflood/detail")
  install(FILES cmake/count-steps.cmake DESTINATION "${config_folder}")
  list(APPEND pkg_config_modules hashflood)
endif()

configure_package_config_file(cmake/hashflood-config.cmake.in hashflood-config.cmake
                              INSTALL_DESTINATION "${config_folder}" NO_SET_AND_CHECK_MACRO)
# What one release offers, every later one does.
write_basic_package_version_file(hashflood-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/hashflood-config.cmake" "${PROJECT_BINARY_DIR}/hashflood-config-version.cmake"
        DESTINATION "${config_folder}")

# Relative to the .pc file, so that an installed tree can be moved.
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR BASE_DIRECTORY "${CMAKE_INSTALL_FULL_LIBDIR}"
           OUTPUT_VARIABLE lib_to_include)
foreach(module IN LISTS pkg_config_modules)
  configure_file(cmake/${module}.pc.in ${module}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${module}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()

if(TARGET hashflood)
  set(help "${PROJECT_BINARY_DIR}/cli")
  set(data "${CMAKE_INSTALL_DATAROOTDIR}")
  install(TARGETS hashflood)
  install(DIRECTORY lab/drivers DESTINATION "${CMAKE_INSTALL_DATADIR}/hashflood")
  install(FILES "${help}/hashflood.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES "${help}/hashflood.bash" DESTINATION "${data}/bash-completion/completions" RENAME hashflood)
  install(FILES "${help}/hashflood.fish" DESTINATION "${data}/fish/vendor_completions.d")
  install(FILES "${help}/_hashflood" DESTINATION "${data}/zsh/vendor-completions")
endif()
if(TARGET hashflood-bench)
  install(TARGETS hashflood-bench DESTINATION "${CMAKE_INSTALL_LIBEXECDIR}/hashflood")
endif()
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)
