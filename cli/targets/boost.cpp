#include <hashflood/detail/blind_keys.hpp>
#include <hashflood/detail/hashes/mixer.hpp>
#include <hashflood/detail/oracle.hpp>
#include <hashflood/detail/text.hpp>

#include "targets/flat_trial.hpp"
#include "targets/tables.hpp"

#if HASHFLOOD_HAVE_BOOST
#include <boost/unordered/unordered_flat_map.hpp>
#endif

namespace hashflood::cli {
namespace {

#if HASHFLOOD_HAVE_BOOST

template <class Key>
using boost_hash = boost::hash<Key>;

template <class Key, class Hash>
using boost_map = boost::unordered_flat_map<Key, bool, Hash, counting_equal>;

std::vector<std::uint64_t> boost_string_hashes(const key_list& keys) {
  const auto& strings = std::get<string_keys>(keys);
  std::vector<std::uint64_t> values(strings.size());
  std::transform(strings.begin(), strings.end(), values.begin(), boost::hash<std::string>());
  return values;
}

/// The top bits of a hash choose one of the table's groups, which hold about 8 keys each.
key_list strings_of_one_group(std::size_t count, const key_rules& rules, experiment_seed seed) {
  const auto group = detail::bucket_rule::top_bits(detail::bit_length(count / 8 | 1));
  return detail::search_bucket(
      boost_string_hashes, group,
      {.count = count, .rules = rules, .seed = seed, .budget = {400'000'000, 400'000}});
}

detail::workload attack_boost(key_kind kind, std::size_t count, const key_rules& rules,
                              experiment_seed seed) {
  detail::workload work{.keys = {}, .stored = count};
  if (kind == key_kind::string) {
    work.keys = strings_of_one_group(count, rules, seed);
    work.method = "bucket search on the top bits of boost::hash";
  } else {
    work.keys = detail::mixer_preimages(detail::boost_mixer, detail::shared_bits::both, {count, rules, seed});
    work.method = "preimages through the mixer of Boost 1.81";
  }
  if (key_count(work.keys) < count) {
    throw input_error(work.method + " found only " + detail::counted(key_count(work.keys), "key") +
                      "; lower --sizes or widen the key rules");
  }
  return work;
}

#endif

}  // namespace

detail::table_entry boost_table() {
  detail::table_entry entry{"boost-flat-map", "boost::unordered_flat_map", "keys compared",
                            detail::table_design::container};
#if HASHFLOOD_HAVE_BOOST
  entry.measure = measure_flat_map<boost_map, boost_hash>;
  entry.own_attack = attack_boost;
#endif
  return entry;
}

}  // namespace hashflood::cli
