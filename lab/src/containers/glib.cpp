#include <hashflood/craft.hpp>
#include <hashflood/detail/experiments/container_trial.hpp>
#include <hashflood/detail/experiments/real_containers.hpp>
#include <hashflood/detail/tables/work_counts.hpp>

#if HASHFLOOD_HAVE_GLIB
#include <glib.h>
#endif

namespace hashflood::detail {
namespace {

#if HASHFLOOD_HAVE_GLIB

/// GHashTable behind the few members that `time_container` calls. Its callbacks take no context, so the
/// hasher and the count are per thread.
template <class Key, std::regular_invocable<const Key&> Hash>
class glib_set {
 public:
  using key_type = Key;

  explicit glib_set(const Hash& hash) : table_(g_hash_table_new(hash_key, are_equal)) {
    hasher = &hash;
    comparisons = 0;
  }
  glib_set(const glib_set&) = delete;
  glib_set& operator=(const glib_set&) = delete;
  ~glib_set() { g_hash_table_destroy(table_); }

  /// The table keeps the key's address, and never writes through it.
  void try_emplace(const Key& key) { g_hash_table_add(table_, const_cast<Key*>(&key)); }
  std::size_t count(const Key& key) const { return g_hash_table_contains(table_, &key) != 0 ? 1 : 0; }

  static inline thread_local std::uint64_t comparisons = 0;

 private:
  static guint hash_key(gconstpointer key) {
    return static_cast<guint>((*hasher)(*static_cast<const Key*>(key)));
  }

  static gboolean are_equal(gconstpointer a, gconstpointer b) {
    ++comparisons;
    return static_cast<gboolean>(*static_cast<const Key*>(a) == *static_cast<const Key*>(b));
  }

  static inline thread_local const Hash* hasher = nullptr;
  GHashTable* table_;
};

template <class Key>
struct glib_hash {
  guint operator()(const Key& key) const {
    if constexpr (std::same_as<Key, std::string>) {
      return g_str_hash(key.c_str());
    } else {
      return g_int64_hash(&key);
    }
  }
};

trial_costs measure_glib(const trial& run) {
  return with_keys_and_hasher<glib_hash>(
      run, []<class Key, class Hash>(const std::vector<Key>& keys, Hash hash) {
        using set = glib_set<Key, Hash>;
        set table(hash);
        std::uint64_t insert_calls = 0;
        trial_costs costs = time_container(table, keys, [&] { std::swap(set::comparisons, insert_calls); });
        costs.insert.steps = tally{keys.size(), insert_calls}.mean();
        costs.hit.steps = tally{keys.size(), set::comparisons}.mean();
        return costs;
      });
}

workload attack_glib(key_kind kind, std::size_t count, const key_rules& rules, experiment_seed seed) {
  if (kind == key_kind::string) {
    return whole_value_attack("djb33", count, rules, seed);
  }
  // g_int64_hash keeps the low half in some releases, and folds the halves in others.
  const std::uint64_t high_bit = std::uint64_t{1} << 32;
  if (g_int64_hash(&high_bit) != 0) {
    return whole_value_attack("xor-fold", count, rules, seed);
  }
  const hash_choice low_half{"division"};
  return {.keys = craft_keys(*low_half.with_buckets(high_bit), {.count = count, .rules = rules}).keys,
          .stored = count,
          .method = "multiples of 2^32"};
}

#endif

}  // namespace

table_entry glib_table() {
  table_entry entry{"glib-table", "GLib's GHashTable", "keys compared", table_design::container};
#if HASHFLOOD_HAVE_GLIB
  entry.measure = measure_glib;
  entry.own_attack = attack_glib;
#endif
  return entry;
}

}  // namespace hashflood::detail
