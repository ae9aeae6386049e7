find_package(GTest REQUIRED CONFIG)
include(GoogleTest)

# GNU's default linker takes several times as long over these forty programs. Gold warns of each local symbol in a
# sanitizer's library.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=gold HASHFLOOD_HAS_GOLD)
if(HASHFLOOD_HAS_GOLD AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize=")
  add_link_options(-fuse-ld=gold)
endif()

# Under sanitizers, optimising takes longer than running unoptimised, except in the libraries and in the
# tests that run checks.
set(HASHFLOOD_HOT_FLAGS "" CACHE STRING "More compiler flags for the targets with the inner loops")
function(hashflood_runs_hot)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE ${HASHFLOOD_HOT_FLAGS})
    if(HASHFLOOD_HOT_FLAGS)
      set_target_properties(${target} PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
endfunction()
hashflood_runs_hot(hashflood_core hashflood_attacks hashflood_defenses hashflood_checks hashflood_lab)

# Reading GoogleTest's headers would otherwise take a third of the time of each test program's build.
file(CONFIGURE OUTPUT test_headers.cpp CONTENT "")
add_library(hashflood_test_headers OBJECT "${CMAKE_CURRENT_BINARY_DIR}/test_headers.cpp")
target_link_libraries(hashflood_test_headers PRIVATE GTest::gmock)
target_precompile_headers(hashflood_test_headers PRIVATE <filesystem> <gmock/gmock.h>)
set_target_properties(hashflood_test_headers PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

# hashflood_tests(<name> <library>...): one test program from the .cpp files of this folder.
# A suite whose name holds "Unsanitized" is left out of the sanitizer run.
function(hashflood_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name} ${sources})
  target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}/tests")
  target_link_libraries(${name} PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  target_precompile_headers(${name} REUSE_FROM hashflood_test_headers)
  # The defenses and the check's adapters are templates, so their tests compile the product itself.
  if(NOT CMAKE_CURRENT_SOURCE_DIR MATCHES "/tests/(defenses|checks|lib$|fuzz$)")
    hashflood_optimise_lightly(${name})
  endif()
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
endfunction()

file(GLOB_RECURSE lists CONFIGURE_DEPENDS */CMakeLists.txt)
# tests/package is a project of its own, which scripts/check-package builds against an installed copy.
list(FILTER lists EXCLUDE REGEX "/tests/package/")
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory("${folder}")
endforeach()

# These take longest to optimise. CI compiles each file on its own, and so tests them at -O2.
if(CMAKE_UNITY_BUILD)
  hashflood_optimise_lightly(standard_interface_tests guarded_test textbook_defenses_test hashing_test key_tests
                             lib_tests fuzz_containers)
endif()

# Never built here, but listed so that clang-tidy sees the consumer's sources too.
file(GLOB consumer_sources CONFIGURE_DEPENDS package/*.cpp)
add_library(consumer_sources OBJECT EXCLUDE_FROM_ALL ${consumer_sources})
target_link_libraries(consumer_sources PRIVATE hashflood::checks GTest::gmock)

set(examples "${PROJECT_SOURCE_DIR}/docs/examples/projects/cpp")
add_library(main_consumer_sources OBJECT EXCLUDE_FROM_ALL "${examples}/with_main.cpp" package/frameworks/older_standard.cpp)
target_link_libraries(main_consumer_sources PRIVATE hashflood::checks)
target_compile_definitions(main_consumer_sources PRIVATE WANTED_STANDARD=202002L)
foreach(framework catch2 doctest)
  string(TOUPPER ${framework} peer)
  if(TARGET hashflood_peer_${peer})
    add_library(${framework}_consumer_sources OBJECT EXCLUDE_FROM_ALL "${examples}/with_${framework}.cpp"
                package/frameworks/reruns_under_${framework}.cpp)
    target_link_libraries(${framework}_consumer_sources PRIVATE hashflood::checks hashflood_peer_${peer})
  endif()
endforeach()
