hashflood_tests(attack_tests hashflood::attacks hashflood_test_support)

# Debian does not package rapidhash, and the build downloads nothing. Without the header, pinned values stand in.
set(HASHFLOOD_RAPIDHASH_HEADERS "" CACHE PATH "The folder that holds rapidhash.h, version 3")
if(HASHFLOOD_RAPIDHASH_HEADERS)
  hashflood_add_peer(RAPIDHASH)
  target_include_directories(hashflood_peer_RAPIDHASH INTERFACE "${HASHFLOOD_RAPIDHASH_HEADERS}")
endif()

hashflood_use_peers(attack_tests ABSEIL BOOST GLIB MURMURHASH RAPIDHASH WYHASH XXHASH ZLIB)
target_include_directories(attack_tests PRIVATE "${PROJECT_SOURCE_DIR}/attacks/src")
