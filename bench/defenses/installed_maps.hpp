#pragma once

#include <cstdint>
#include <unordered_map>

#if HASHFLOOD_HAVE_ABSEIL
#include <absl/container/flat_hash_map.h>
#endif
#if HASHFLOOD_HAVE_BOOST
#include <boost/unordered/unordered_flat_map.hpp>
#endif

#include <hashflood/seeded_hash.hpp>
#include <hashflood/sip_hash.hpp>

#include "defenses/map_suite.hpp"

namespace hashflood::bench {

/// The maps of the system's packages, as they are and with the drop-in hashers.
template <class Key>
void register_installed_maps() {
  using value = std::uint64_t;
  register_map<std::unordered_map<Key, value>>("std", coverage::basic);
  register_map<std::unordered_map<Key, value, seeded_hash<Key>>>("std+seeded_hash", coverage::drop_in);
#if HASHFLOOD_HAVE_BOOST
  register_map<boost::unordered_flat_map<Key, value>>("boost", coverage::basic);
  register_map<boost::unordered_flat_map<Key, value, seeded_hash<Key>>>("boost+seeded_hash",
                                                                        coverage::drop_in);
  register_map<boost::unordered_flat_map<Key, value, sip_hash<Key>>>("boost+sip_hash", coverage::drop_in);
#else
  register_map<Key>({"boost", coverage::basic, nullptr, "Boost 1.81 is not installed"});
  for (const char* name : {"boost+seeded_hash", "boost+sip_hash"}) {
    register_map<Key>({name, coverage::drop_in, nullptr, "Boost 1.81 is not installed"});
  }
#endif
#if HASHFLOOD_HAVE_ABSEIL
  register_map<absl::flat_hash_map<Key, value>>("absl", coverage::basic);
#else
  register_map<Key>({"absl", coverage::basic, nullptr, "Abseil is not installed"});
#endif
}

}  // namespace hashflood::bench
