hashflood_library(checks)
target_link_libraries(hashflood_checks
  PUBLIC hashflood::core hashflood::attacks hashflood::defenses $<BUILD_INTERFACE:hashflood_records>
  PRIVATE fmt::fmt)

# For C, and for hashflood_count_steps: the library without its language standard.
add_library(hashflood_c INTERFACE)
add_library(hashflood::c ALIAS hashflood_c)
set_target_properties(hashflood_c PROPERTIES EXPORT_NAME c)
foreach(folder checks attacks defenses report lib)
  target_include_directories(hashflood_c INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/${folder}/include>")
endforeach()
target_include_directories(hashflood_c INTERFACE "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
# A project of C alone links with the C compiler, which does not know the C++ run-time library.
set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
target_link_libraries(hashflood_c INTERFACE "$<LINK_ONLY:hashflood::checks>" "$<$<LINK_LANGUAGE:C>:${runtime}>")

# Headers only, and no link to GoogleTest: the user brings the copy that their tests already use.
add_library(hashflood_gtest INTERFACE)
hashflood_publish(gtest INTERFACE)
target_link_libraries(hashflood_gtest INTERFACE hashflood::checks)

include("${PROJECT_SOURCE_DIR}/cmake/count-steps.cmake")
