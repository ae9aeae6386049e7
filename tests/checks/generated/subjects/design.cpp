#include "design.hpp"

#include <initializer_list>
#include <sstream>

#include <hashflood/detail/uniform.hpp>

namespace hashflood::test::generated {
namespace {

using enum collision_policy;

class design_drawer {
 public:
  explicit design_drawer(experiment_seed seed) : random_(seed) {
    plan_.keys = one_of({key_type::number_64, key_type::number_64, key_type::number_32, key_type::string,
                         key_type::string, key_type::case_blind_string,
                         one_of({key_type::number_pair, key_type::real, key_type::string_pair})});
    plan_.constant = random_.next();
    plan_.compares_hashes = one_of({false, true});
    plan_.is_open_to_view = one_of({false, true});
    plan_.shard_bits = one_of({0U, 0U, 0U, 2U});
    plan_.slot = one_of({slot_rule::low_bits, slot_rule::top_bits, slot_rule::prime});
  }

  design sound() {
    if (one_of({true, false, false, false, false})) {
      choose_policy({trees, trees, hopscotch_with_tree});
      choose_weak_hash(one_of({fault::no_seed, fault::seed_after_hashing, fault::lossy_before_the_secret}));
    } else {
      choose_policy({chains, trees, linear_probing, quadratic_probing, double_hashing, robin_hood,
                     tagged_groups, hopscotch_with_list, hopscotch_with_tree, cuckoo_with_stash,
                     tree_on_hash});
      choose_sound_hash();
      maybe_reserve();
    }
    // Without a secret of its own, an open table's order of iteration would be a fault.
    const bool is_chained = plan_.policy == chains || plan_.policy == trees;
    plan_.is_open_to_view = plan_.is_open_to_view && (is_chained || plan_.seed == seeding::per_instance);
    return plan_;
  }

  design floodable() {
    plan_.flaw =
        one_of({fault::no_seed, fault::no_seed, fault::no_seed, fault::seed_after_hashing,
                fault::seed_after_hashing, fault::seed_as_start_value, fault::lossy_before_the_secret,
                fault::lossy_before_the_secret, fault::markers_never_cleared, fault::shared_iteration_order,
                fault::lossy_before_the_secret, fault::shared_order_in_merges, fault::whole_collisions,
                one_of({fault::keeps_repeats, fault::keeps_nan})});
    if (plan_.flaw == fault::keeps_repeats || plan_.flaw == fault::keeps_nan) {
      plan_.keys = plan_.flaw == fault::keeps_nan ? key_type::real : plan_.keys;
      choose_policy({linear_probing, quadratic_probing, double_hashing, robin_hood});
      choose_sound_hash();
    } else if (plan_.flaw == fault::whole_collisions) {
      choose_policy({tree_on_hash});
      plan_.hash = plan_.keys == key_type::string
                       ? one_of({hash_kind::fnv, hash_kind::fnv, hash_kind::small_hash})
                       : hash_kind::small_hash;
      plan_.seed = seeding::none;
    } else if (plan_.flaw == fault::shared_order_in_merges) {
      plan_.slot = slot_rule::low_bits;
      plan_.shard_bits = 0;
      plan_.is_open_to_view = true;
      choose_policy({linear_probing, robin_hood});
      choose_sound_hash();
      plan_.most_load = one_of({0.66, 0.75});
      plan_.seed = seeding::per_process;
    } else if (plan_.flaw == fault::markers_never_cleared) {
      choose_policy({linear_probing, quadratic_probing, double_hashing});
      choose_sound_hash();
    } else if (plan_.flaw == fault::shared_iteration_order) {
      plan_.slot = slot_rule::top_bits;
      plan_.shard_bits = 0;
      plan_.is_open_to_view = true;
      choose_policy({linear_probing, robin_hood});
      choose_sound_hash();
      plan_.seed = seeding::per_process;
    } else {
      choose_policy_for_a_weak_hash();
      choose_weak_hash(plan_.flaw);
      // The proofs for these policies need a table that the keys can fill.
      if (plan_.policy != double_hashing && plan_.policy != cuckoo_with_stash) {
        maybe_reserve();
      }
    }
    return plan_;
  }

 private:
  template <class Choice>
  Choice one_of(std::initializer_list<Choice> choices) {
    return choices.begin()[detail::uniform_below(random_, choices.size())];
  }

  void choose_policy(std::initializer_list<collision_policy> policies) {
    plan_.policy = one_of(policies);
    // Steps of 1, 2, 3, … reach every slot only if their number is a power of two.
    const bool needs_power_of_two = plan_.policy == quadratic_probing || plan_.policy == tagged_groups;
    if (needs_power_of_two && plan_.slot == slot_rule::prime) {
      plan_.slot = slot_rule::low_bits;
    }
    plan_.growth = plan_.slot == slot_rule::prime ? one_of({1.5, 1.7, 2.0, 2.3}) : one_of({2.0, 2.0, 4.0});
    plan_.first_capacity = one_of<std::size_t>({16, 32, 64});
    plan_.longest_chain = one_of<std::size_t>({4, 8, 16, 64});
    if (plan_.policy == chains || plan_.policy == trees) {
      plan_.most_load = one_of({0.5, 0.75, 1.0, 2.0, 4.0});
    } else if (plan_.policy == cuckoo_with_stash) {
      plan_.most_load = one_of({0.3, 0.4});
    } else if (plan_.policy == hopscotch_with_list) {
      plan_.most_load = one_of({0.5, 0.6});  // Any higher, and the list grows with the table.
    } else {
      plan_.most_load = one_of({0.5, 0.66, 0.75, 0.875});
    }
  }

  void maybe_reserve() {
    if (plan_.shard_bits == 0 && detail::uniform_below(random_, 12) == 0) {
      plan_.first_capacity = one_of<std::size_t>({8192, 32768});
    }
  }

  hash_kind lossy_hash() {
    using enum hash_kind;
    switch (plan_.keys) {
      case key_type::string:
        return one_of({small_polynomial, skipped_bytes, zero_product, zero_product});
      case key_type::case_blind_string:
        return skipped_bytes;
      case key_type::string_pair:
        return joined_fields;
      case key_type::number_pair:
        return one_of({combined_fields, shifted_fields, xored_fields, dropped_bits});
      case key_type::number_64:
        return one_of({folded_halves, dropped_bits, combined_fields, shifted_fields, xored_fields});
      default:
        plan_.keys = key_type::number_32;
        return one_of({folded_halves, dropped_bits});
    }
  }

  void choose_policy_for_a_weak_hash() {
    if (plan_.flaw == fault::no_seed || plan_.flaw == fault::lossy_before_the_secret) {
      choose_policy({chains, chains, linear_probing, quadratic_probing, double_hashing, robin_hood,
                     tagged_groups, hopscotch_with_list, cuckoo_with_stash});
    } else {
      // A late seed keeps keys with one home together, but it moves their second hash values apart.
      choose_policy({chains, chains, linear_probing, quadratic_probing, robin_hood, tagged_groups,
                     hopscotch_with_list});
    }
  }

  void choose_sound_hash() {
    plan_.hash = one_of({hash_kind::siphash, hash_kind::prime_polynomial,
                         plan_.keys == key_type::string ? hash_kind::secret_product : hash_kind::siphash});
    plan_.seed = one_of({seeding::per_instance, seeding::per_instance, seeding::per_process});
  }

  void choose_weak_hash(fault weakness) {
    using enum hash_kind;
    if (weakness == fault::seed_as_start_value) {
      plan_.keys = one_of({key_type::string, key_type::case_blind_string});
      plan_.hash = one_of({word_polynomial, crc});
      plan_.seed = seeding::as_start_value;
      // A CRC's start value is XORed in, and a remainder by a prime does not survive that.
      plan_.hash = plan_.slot == slot_rule::prime ? word_polynomial : plan_.hash;
    } else if (weakness == fault::lossy_before_the_secret) {
      plan_.hash = lossy_hash();
      plan_.seed = one_of({seeding::per_instance, seeding::per_process});
    } else {
      plan_.hash = plan_.has_string_keys() ? one_of({siphash, word_polynomial, xor_multiply, crc})
                                           : one_of({siphash, identity, multiplier, mixer});
      // The top bits of a narrow number are all zero, which floods with ordinary keys.
      if (plan_.hash == identity && plan_.keys == key_type::number_32 && plan_.slot == slot_rule::top_bits) {
        plan_.hash = multiplier;
      }
      plan_.seed = weakness == fault::no_seed ? seeding::none : seeding::after_hashing;
    }
    // A seed that is added carries into the top bits, and so would part the keys of one shard.
    if (plan_.seed == seeding::as_start_value ||
        (plan_.seed == seeding::after_hashing && plan_.slot == slot_rule::prime)) {
      plan_.shard_bits = 0;
    }
  }

  replay_source random_;
  design plan_;
};

template <class Enum>
std::string_view name_among(std::initializer_list<std::string_view> names, Enum value) {
  return names.begin()[static_cast<std::size_t>(value)];
}

}  // namespace

design sound_design(std::uint64_t seed) { return design_drawer(experiment_seed{seed}.derive(0)).sound(); }
design floodable_design(std::uint64_t seed) {
  return design_drawer(experiment_seed{seed}.derive(1)).floodable();
}

std::string_view name_of(fault flaw) {
  return name_among({"sound", "no seed", "seed after hashing", "seed as start value",
                     "lossy before the secret", "markers never cleared", "shared iteration order",
                     "shared order in merges", "whole collisions", "keeps repeats", "keeps NaN"},
                    flaw);
}

std::string_view name_of(collision_policy policy) {
  return name_among({"chains", "trees", "linear probing", "quadratic probing", "double hashing", "Robin Hood",
                     "groups with tags", "hopscotch with a list", "hopscotch with a tree",
                     "cuckoo with a stash", "a tree on the hash"},
                    policy);
}

std::string describe(const design& plan) {
  std::ostringstream text;
  text << name_of(plan.flaw) << ": "
       << name_among({"64-bit keys", "32-bit keys", "pairs of numbers", "real numbers", "strings",
                      "case-blind strings", "pairs of strings"},
                     plan.keys)
       << ", "
       << name_among({"SipHash",
                      "polynomial modulo a prime",
                      "product with a secret",
                      "identity",
                      "multiplier",
                      "mixer",
                      "polynomial in a word",
                      "XOR and multiply",
                      "CRC",
                      "FNV",
                      "a small hash",
                      "folded halves",
                      "dropped bits",
                      "small polynomial",
                      "skipped bytes",
                      "fields by a multiplier",
                      "fields by shifts",
                      "XOR of hashed fields",
                      "joined fields",
                      "product with a constant"},
                     plan.hash)
       << ", "
       << name_among({"no seed", "seed after hashing", "seed as start value", "seed per process",
                      "seed per instance"},
                     plan.seed)
       << ", " << name_among({"low bits", "top bits", "a prime"}, plan.slot)
       << (plan.shard_bits != 0 ? ", shards, " : ", ") << name_of(plan.policy) << ", load " << plan.most_load
       << ", growth " << plan.growth << (plan.first_capacity > 64 ? ", reserved" : "")
       << (plan.compares_hashes ? "" : ", compares keys alone")
       << (plan.is_open_to_view ? ", shows its hash and order" : "");
  return text.str();
}

}  // namespace hashflood::test::generated
