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

find_package(Boost 1.81 QUIET CONFIG)
if(Boost_FOUND)
  hashflood_add_peer(BOOST Boost::headers)
endif()

find_path(HASHFLOOD_WYHASH_DIR wyhash.h PATH_SUFFIXES wyhash)
if(HASHFLOOD_WYHASH_DIR)
  hashflood_add_peer(WYHASH)
  target_include_directories(hashflood_peer_WYHASH INTERFACE "${HASHFLOOD_WYHASH_DIR}")
endif()

find_library(HASHFLOOD_MURMURHASH_LIBRARY murmurhash)
if(HASHFLOOD_MURMURHASH_LIBRARY)
  hashflood_add_peer(MURMURHASH "${HASHFLOOD_MURMURHASH_LIBRARY}")
endif()

find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
  set(peers XXHASH ZLIB GLIB SODIUM)
  set(modules libxxhash zlib glib-2.0 libsodium)
  foreach(peer module IN ZIP_LISTS peers modules)
    pkg_check_modules(HASHFLOOD_${peer} QUIET IMPORTED_TARGET ${module})
    if(HASHFLOOD_${peer}_FOUND)
      hashflood_add_peer(${peer} PkgConfig::HASHFLOOD_${peer})
    endif()
  endforeach()
endif()

foreach(peer ABSEIL BOOST WYHASH MURMURHASH XXHASH ZLIB GLIB SODIUM)
  if(NOT TARGET hashflood_peer_${peer})
    message(STATUS "hashflood: ${peer} is not installed; what needs it is reported as skipped")
  endif()
endforeach()
