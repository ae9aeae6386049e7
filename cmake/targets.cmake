# hashflood_sources(<variable> <folder>...): every .cpp file below the folders.
# Globbed, so that a new hash, attack or table is one file and one catalogue row.
function(hashflood_sources variable)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# Gives hashflood_<name> its exported name and the headers in this folder's include/.
function(hashflood_publish name scope)
  add_library(hashflood::${name} ALIAS hashflood_${name})
  set_target_properties(hashflood_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(hashflood_${name} ${scope} cxx_std_20)
  target_include_directories(hashflood_${name} ${scope}
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endfunction()

# The settings of every target that is compiled from this folder's src/.
function(hashflood_compile_as_library target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  # Searches crawl without optimisation, which is what a parent project with no build type would give them.
  target_compile_options(${target} PRIVATE -fno-semantic-interposition $<$<CONFIG:>:-O2>)
  target_include_directories(${target} PRIVATE src)
endfunction()

# hashflood_optimise_lightly(<target>...): for code with no inner loop, where -O2 would only cost build time.
# The preset's unity build is the one that people wait for, so it goes down to -Og. At that level GCC takes each
# copy of a std::variant for a read of all its members.
function(hashflood_optimise_lightly)
  set(flags -O1)
  if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    set(flags -Og -Wno-maybe-uninitialized)
  endif()
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:${flags}>")
  endforeach()
endfunction()

# hashflood_library(<name>): the static library hashflood::<name>, from this folder's src/ and include/.
function(hashflood_library name)
  hashflood_sources(sources src)
  add_library(hashflood_${name} STATIC ${sources})
  hashflood_compile_as_library(hashflood_${name})
  hashflood_publish(${name} PUBLIC)
endfunction()

# hashflood_use_peers(<target> <PEER>...): links each optional library that is installed, and defines
# HASHFLOOD_HAVE_<PEER> as 1 or 0 so that the code can report the others as skipped.
function(hashflood_use_peers target)
  foreach(peer IN LISTS ARGN)
    if(TARGET hashflood_peer_${peer})
      target_link_libraries(${target} PRIVATE hashflood_peer_${peer})
      target_compile_definitions(${target} PRIVATE HASHFLOOD_HAVE_${peer}=1)
    else()
      target_compile_definitions(${target} PRIVATE HASHFLOOD_HAVE_${peer}=0)
    endif()
  endforeach()
endfunction()

# hashflood_declare_hash_makers(<target> <catalogue>): writes hashes/makers.hpp, which declares each make_<name>
# that a row of the hash catalogue names. A new hash so needs no declaration of its own.
function(hashflood_declare_hash_makers target catalogue)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${catalogue}")
  file(READ "${catalogue}" rows)
  string(REGEX MATCHALL "make_[a-z0-9_]+[,}]" makers "${rows}")
  list(TRANSFORM makers REPLACE "^(.+)[,}]$" "hash_maker \\1")
  list(JOIN makers ";\n" declarations)
  file(CONFIGURE OUTPUT generated/hashes/makers.hpp @ONLY CONTENT [[
#pragma once

#include <hashflood/detail/hashes/catalogue.hpp>

namespace hashflood::detail {

@declarations@;

}  // namespace hashflood::detail
]])
  target_include_directories(${target} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")
endfunction()
