#include <hashflood/detail/blind_keys.hpp>
#include <hashflood/detail/experiments/real_containers.hpp>
#include <hashflood/detail/hashes/structure.hpp>
#include <hashflood/detail/oracle.hpp>

#include "containers/flat_trial.hpp"

#if HASHFLOOD_HAVE_BOOST
#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/version.hpp>
#endif

namespace hashflood::detail {
namespace {

#if HASHFLOOD_HAVE_BOOST

template <class Key>
using boost_hash = boost::hash<Key>;

template <class Key, class Hash>
using boost_map = boost::unordered_flat_map<Key, bool, Hash, counting_equal>;

workload attack_boost(key_kind kind, std::size_t count, const key_rules& rules, experiment_seed seed) {
  if (kind == key_kind::string) {
    // The top bits of a hash choose one of the table's groups, which hold about 8 keys each.
    const auto group = bucket_rule::top_bits(bit_length(count / 8 | 1));
    return whole_workload(strings_in_one_bucket<boost_hash<std::string>>(group, count, rules, seed), count,
                          "bucket search on the top bits of boost::hash");
  }
  if (BOOST_VERSION >= 108200) {
    return whole_workload(folded_product_keys(boost_mulx, {count, rules, seed}), count,
                          "folded-interval on the mixer of Boost 1.82 and later");
  }
  return whole_workload(mixer_preimages(boost_mixer, shared_bits::both, {count, rules, seed}), count,
                        "preimages through the mixer of Boost 1.81");
}

#endif

}  // namespace

table_entry boost_table() {
  table_entry entry{"boost-flat-map", "boost::unordered_flat_map", "keys compared", table_design::container};
#if HASHFLOOD_HAVE_BOOST
  entry.measure = measure_flat_map<boost_map, boost_hash>;
  entry.own_attack = attack_boost;
#endif
  return entry;
}

}  // namespace hashflood::detail
