# Optional libraries: real targets to attack, outside answers for tests, and rivals in benchmarks.
# Only programs link them, so that the installed libraries never depend on them.

function(hashflood_add_peer peer)
  add_library(hashflood_peer_${peer} INTERFACE IMPORTED)
  target_link_libraries(hashflood_peer_${peer} INTERFACE ${ARGN})
endfunction()

find_package(absl QUIET)
if(absl_FOUND)
  hashflood_add_peer(ABSEIL absl::flat_hash_map absl::flat_hash_set)
endif()

set(HASHFLOOD_BOOST_HEADERS "" CACHE PATH "The folder that holds boost/, for a Boost that is only unpacked")
if(HASHFLOOD_BOOST_HEADERS)
  hashflood_add_peer(BOOST)
  target_include_directories(hashflood_peer_BOOST INTERFACE "${HASHFLOOD_BOOST_HEADERS}")
else()
  find_package(Boost 1.81 QUIET CONFIG)
  if(Boost_FOUND)
    hashflood_add_peer(BOOST Boost::headers)
  endif()
endif()

set(peers WYHASH HOPSCOTCH RAPIDJSON SPARSEHASH CATCH2 DOCTEST)
set(headers wyhash.h tsl/bhopscotch_map.h rapidjson/document.h sparsehash/dense_hash_map catch2/catch.hpp
            doctest/doctest.h)
foreach(peer header IN ZIP_LISTS peers headers)
  find_path(HASHFLOOD_${peer}_DIR ${header} PATH_SUFFIXES wyhash)
  # RapidJSON 1.1.0 assigns to a const member, which Clang 19 and GCC 14 refuse.
  if(peer STREQUAL "RAPIDJSON" AND HASHFLOOD_RAPIDJSON_DIR)
    try_compile(compiles SOURCE_FROM_CONTENT rapidjson.cpp "#include <${header}>\nint main() {}\n" NO_CACHE
                CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${HASHFLOOD_RAPIDJSON_DIR}")
    if(NOT compiles)
      continue()
    endif()
  endif()
  if(HASHFLOOD_${peer}_DIR)
    hashflood_add_peer(${peer})
    target_include_directories(hashflood_peer_${peer} INTERFACE "${HASHFLOOD_${peer}_DIR}")
  endif()
endforeach()

set(HASHFLOOD_PEER_HEADERS "" CACHE PATH "A folder with the headers of the newest maps and hashes, for benchmarks")
if(HASHFLOOD_PEER_HEADERS AND NOT IS_DIRECTORY "${HASHFLOOD_PEER_HEADERS}")
  message(FATAL_ERROR "HASHFLOOD_PEER_HEADERS names ${HASHFLOOD_PEER_HEADERS}, which is not a folder")
endif()
set(peers BOOST_UNORDERED RAPIDHASH UNORDERED_DENSE XXHASH_HEADER)
set(headers boost_unordered.hpp rapidhash.h ankerl/unordered_dense.h xxhash.h)
foreach(peer header IN ZIP_LISTS peers headers)
  if(HASHFLOOD_PEER_HEADERS AND EXISTS "${HASHFLOOD_PEER_HEADERS}/${header}")
    hashflood_add_peer(${peer})
    target_include_directories(hashflood_peer_${peer} INTERFACE "${HASHFLOOD_PEER_HEADERS}")
  endif()
endforeach()

find_library(HASHFLOOD_MURMURHASH_LIBRARY murmurhash)
if(HASHFLOOD_MURMURHASH_LIBRARY)
  hashflood_add_peer(MURMURHASH "${HASHFLOOD_MURMURHASH_LIBRARY}")
endif()

find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
  set(peers XXHASH ZLIB GLIB SODIUM JSON_C QT)
  set(modules libxxhash zlib glib-2.0 libsodium json-c Qt5Core)
  foreach(peer module IN ZIP_LISTS peers modules)
    pkg_check_modules(HASHFLOOD_${peer} QUIET IMPORTED_TARGET ${module})
    if(HASHFLOOD_${peer}_FOUND)
      hashflood_add_peer(${peer} PkgConfig::HASHFLOOD_${peer})
    endif()
  endforeach()
endif()

# RE2 has a C++ interface, so a copy that was built for another standard library does not link.
if(PkgConfig_FOUND)
  pkg_check_modules(HASHFLOOD_RE2 QUIET IMPORTED_TARGET re2)
endif()
if(HASHFLOOD_RE2_FOUND)
  try_compile(links SOURCE_FROM_CONTENT re2.cpp "#include <re2/re2.h>\nint main() { return RE2::QuoteMeta(\"\").empty(); }\n"
              NO_CACHE CXX_STANDARD 20 CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${HASHFLOOD_RE2_INCLUDE_DIRS}"
              LINK_LIBRARIES ${HASHFLOOD_RE2_LINK_LIBRARIES})
  if(links)
    # Not the imported target: its flags may name an older C++ standard.
    hashflood_add_peer(RE2 ${HASHFLOOD_RE2_LINK_LIBRARIES})
    target_include_directories(hashflood_peer_RE2 INTERFACE ${HASHFLOOD_RE2_INCLUDE_DIRS})
  endif()
endif()

if(TARGET hashflood_peer_QT)
  target_compile_options(hashflood_peer_QT INTERFACE -fPIC)
  target_compile_definitions(hashflood_peer_QT INTERFACE QT_NO_KEYWORDS)
endif()

foreach(peer ABSEIL BOOST HOPSCOTCH WYHASH MURMURHASH XXHASH ZLIB GLIB SODIUM JSON_C QT RAPIDJSON SPARSEHASH CATCH2
             DOCTEST RE2)
  if(NOT TARGET hashflood_peer_${peer})
    message(STATUS "hashflood: ${peer} is not installed; what needs it is reported as skipped")
  endif()
endforeach()
