# The header-only parts, which are all that hashflood::defenses may use.
add_library(hashflood_headers INTERFACE)
hashflood_publish(headers INTERFACE)

if(NOT HASHFLOOD_DEFENSES_ONLY)
  hashflood_library(core)
  target_link_libraries(hashflood_core PUBLIC Threads::Threads PRIVATE fmt::fmt OpenSSL::Crypto)
endif()
