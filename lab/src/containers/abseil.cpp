#include <hashflood/detail/experiments/real_containers.hpp>

#include "containers/flat_trial.hpp"

#if HASHFLOOD_HAVE_ABSEIL
#include <absl/container/flat_hash_map.h>
#endif

namespace hashflood::detail {

#if HASHFLOOD_HAVE_ABSEIL
namespace {

template <class Key>
using abseil_hash = absl::Hash<Key>;

template <class Key, class Hash>
using abseil_map = absl::flat_hash_map<Key, bool, Hash, counting_equal>;

}  // namespace
#endif

table_entry abseil_table() {
  return {
    .name = "absl-flat-map", .summary = "absl::flat_hash_map, given the keys that flood std::unordered_map",
    .steps = "keys compared", .design = table_design::container,
#if HASHFLOOD_HAVE_ABSEIL
    .measure = measure_flat_map<abseil_map, abseil_hash>,
#endif
    // Its seed is an address. Reading that from this process would be a leak, not an attack.
        .own_attack = attack_std_hash, .is_repeatable = false
  };
}

}  // namespace hashflood::detail
