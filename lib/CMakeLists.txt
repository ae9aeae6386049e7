# The header-only parts, which are all that hashflood::defenses may use.
add_library(hashflood_headers INTERFACE)
hashflood_publish(headers INTERFACE)

if(NOT HASHFLOOD_DEFENSES_ONLY)
  hashflood_library(core)
  target_link_libraries(hashflood_core PUBLIC Threads::Threads PRIVATE fmt::fmt OpenSSL::Crypto)
  hashflood_declare_hash_makers(hashflood_core src/hashes/catalogue.cpp)
  # In an object of its own, so that a test can link another catalogue in its place.
  set_source_files_properties(src/hashes/catalogue.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()
