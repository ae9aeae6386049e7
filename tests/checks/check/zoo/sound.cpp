#include <cmath>
#include <map>
#include <unordered_map>

#include <hashflood/defenses.hpp>

#include "hashes.hpp"
#include "other_designs.hpp"

#if HASHFLOOD_HAVE_ABSEIL
#include <absl/container/flat_hash_set.h>
#endif
#if HASHFLOOD_HAVE_HOPSCOTCH
#include <tsl/bhopscotch_map.h>
#endif

namespace hashflood::test {
namespace {

specimen resists(std::string name, table_check check) {
  return {std::move(name), outcome::resists, std::move(check)};
}

table_check abseil_numbers() {
#if HASHFLOOD_HAVE_ABSEIL
  return standard<absl::flat_hash_set<u64>>();
#else
  return nullptr;
#endif
}

/// Its overflow is a tree. Copying it in order is slow at some sizes, but the slowdown fades.
specimen hopscotch_with_a_tree() {
  const std::string name = "hopscotch_with_a_tree";
#if defined(TSL_HH_NO_RANGE_ERASE_WITH_CONST_ITERATOR)
  // Version 2.3.0 takes Clang for GCC 4.2, and then walks the whole tree at each erase.
  return {name, outcome::floods, standard<tsl::bhopscotch_map<u64, int>>()};
#elif HASHFLOOD_HAVE_HOPSCOTCH
  return resists(name, standard<tsl::bhopscotch_map<u64, int>>());
#else
  return resists(name, nullptr);
#endif
}

char lower(char byte) { return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte; }

/// Counted byte by byte, unlike memcmp, so that longer keys cost more at every level of a tree.
struct case_blind_order {
  bool operator()(const text& left, const text& right) const {
    return std::lexicographical_compare(left.begin(), left.end(), right.begin(), right.end(),
                                        [](char a, char b) { return lower(a) < lower(b); });
  }
};

/// Long keys with a common prefix make each of its comparisons costly, which is bounded but noisy.
class case_blind_table {
 public:
  using key_type = text;

  bool insert(const text& key) {
    if (contains(key)) {
      return false;
    }
    if (++size_ > chains_.size()) {
      for (const std::vector<text>& old :
           std::exchange(chains_, std::vector<std::vector<text>>(2 * chains_.size()))) {
        std::for_each(old.begin(), old.end(), [&](const text& each) { chain_of(each).push_back(each); });
      }
    }
    chain_of(key).push_back(key);
    return true;
  }

  bool contains(const text& key) {
    const std::vector<text>& chain = chain_of(key);
    return std::any_of(chain.begin(), chain.end(), [&](const text& each) { return are_equal(each, key); });
  }

  void erase(const text& key) {
    size_ -= std::erase_if(chain_of(key), [&](const text& each) { return are_equal(each, key); });
  }

 private:
  static bool are_equal(const text& left, const text& right) {
    return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                      [](char a, char b) { return lower(a) == lower(b); });
  }

  std::vector<text>& chain_of(text key) {
    std::transform(key.begin(), key.end(), key.begin(), lower);
    return chains_[hash_(key) & (chains_.size() - 1)];
  }

  sip_hash<text> hash_;
  std::vector<std::vector<text>> chains_{16};
  std::size_t size_ = 0;
};

check_report check_case_blind_tokens(const check_options& options) {
  return check_flooding<case_blind_table>(key_rules{.alphabet = alphabet_of("alnum") + "!#$%&'*+-.^_`|~"},
                                          options);
}

check_report doubles_without_nan(const check_options& options) {
  struct without_nan : chained_table<double> {
    bool insert(double key) { return !std::isnan(key) && chained_table::insert(key); }
  };
  return check_flooding([] { return without_nan{{sound<double>(), {}}}; }, options);
}

/// Universal, but with rare seeds under which a progression of keys clusters badly.
hasher<u64> multiply_shift(u64 multiplier) {
  return [multiplier](u64 key) { return key * (multiplier | 1); };
}

u64 murmur_finalizer(u64 x) {
  x = (x ^ x >> 33) * 0xFF51AFD7ED558CCD;
  x = (x ^ x >> 33) * 0xC4CEB9FE1A85EC53;
  return x ^ x >> 33;
}

}  // namespace

std::vector<specimen> sound_tables() {
  const auto times_31 = fixed<text>([](const text& key) { return polynomial(key, 31, 0); });
  return {
      resists("seed_per_instance", standard<std::unordered_map<text, int, seeded_hash<text>>>()),
      resists("seed_per_process",
              exposed<text_chains>(fixed<text>([](const text& key) { return keyed(key, process_seed); }))),
      resists("seed_per_process_open",
              exposed<number_slots>(fixed<u64>([](u64 key) { return keyed_number(key, process_seed); }),
                                    {.most_load = 0.5})),  // Any fuller, and merging two such tables floods.
      resists("ordered_numbers", standard<std::map<std::int64_t, int>>()),
      resists("ordered_strings", standard<std::map<text, int>>()),
      resists("case_blind_tokens", check_case_blind_tokens),
      hopscotch_with_a_tree(),
      resists("ordered_case_blind", standard<std::map<text, int, case_blind_order>>()),
      resists("trie", standard<trie>()),
      resists("groups", opaque<grouped_table>(sound<u64>)),
      resists("trees_of_numbers", exposed<number_chains>(fixed<u64>(unchanged),
                                                         {.reaction = when_long::make_tree, .long_run = 8})),
      resists("trees_of_strings",
              exposed<text_chains>(times_31, {.reaction = when_long::make_tree, .long_run = 8})),
      resists("late_trees", opaque<number_chains>(fixed<u64>(unchanged),
                                                  {.reaction = when_long::make_tree, .long_run = 100})),
      resists("trees_with_a_private_hash",
              opaque<number_chains>(fixed<u64>([](u64 key) { return keyed_number(key, 3); }),
                                    {.reaction = when_long::make_tree, .long_run = 8})),
      {"throws_at_a_cap", outcome::refused_cleanly,
       exposed<text_chains>(times_31, {.reaction = when_long::refuse})},
      {"says_no_at_a_high_cap", outcome::refused_cleanly,
       opaque<number_chains>(fixed<u64>(unchanged), {.reaction = when_long::say_no, .long_run = 500})},
      resists("abseil_numbers", abseil_numbers()),
      resists("guarded_numbers", standard<guarded_map<u64, int>>()),
      resists("guarded_strings", standard<guarded_set<text>>()),
      resists("doubles", doubles_without_nan),
      resists("signed_32_bits", opaque<chained_table<std::int32_t>>(sound<std::int32_t>, {.most_load = 4})),
      resists("nearly_full_and_slow_growing",
              exposed<number_slots>(sound<u64>, {.most_load = 0.95, .growth = 1.5})),
      resists("fixed_buckets", opaque<text_chains>(sound<text>, {.most_load = 1e9, .first_size = 1024})),
      resists("double_hashing",
              exposed<text_slots>(
                  sound<text>, {.slot = slot_by::prime, .first_size = 17, .probe = probing::double_hashing})),
      resists("multiply_shift", exposed<number_slots>([] { return multiply_shift(secret()); }, by_top)),
      resists("multiply_shift_per_process",
              opaque<number_chains>([] { return multiply_shift(process_seed); }, by_top)),
      resists("seed_then_murmur", exposed<number_chains>(seeded<u64>(
                                      [](u64 key, u64 seed) { return murmur_finalizer(key ^ seed); }))),
      resists("seed_then_splitmix", exposed<number_slots>(seeded<u64>([](u64 key, u64 seed) {
                                                            return detail::splitmix_finalizer(key + seed);
                                                          }),
                                                          by_top)),
      resists("secret_polynomial_modulo_prime", exposed<text_chains>(seeded<text>(polynomial_modulo_prime)))};
}

}  // namespace hashflood::test
