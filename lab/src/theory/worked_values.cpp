// The textbooks' examples, computed by the code that the other commands run.
#include <algorithm>
#include <cmath>
#include <set>

#include <hashflood/detail/tables/expected_cost.hpp>
#include <hashflood/detail/tables/probe_sequence.hpp>
#include <hashflood/detail/theory/comparisons.hpp>
#include <hashflood/families/carter_wegman.hpp>
#include <hashflood/fixed_hash.hpp>

#include "theory/claim_checks.hpp"
#include "theory/families/models.hpp"
#include "theory/settings.hpp"

namespace hashflood::detail::claim {
namespace {

std::string number_list(const std::vector<std::uint64_t>& numbers) {
  std::vector<std::string> words(numbers.size());
  std::transform(numbers.begin(), numbers.end(), words.begin(), to_decimal);
  return join(words, " ");
}

std::string hashed(std::string_view name, const hash_parameters& parameters, const key_list& keys) {
  return number_list(hash_all(*make_hash(name, parameters), keys));
}

void fixed_hash_values(comparisons& values) {
  values.same_text("division, m=12: 100", hashed("division", {.buckets = 12}, integer_keys{100}), "4");
  values.same_text("division, m=5: 312692 3904433 5148949",
                   hashed("division", {.buckets = 5}, integer_keys{312692, 3904433, 5148949}), "2 3 4");
  values.same_text("division, m=12: 4 + i·m", hashed("division", {.buckets = 12}, integer_keys{4, 16, 28}),
                   "4 4 4");
  values.same_text("w=32, s=2654435769: 123456·s div 2^32",
                   to_decimal(uint128{123456} * (golden_ratio_64 >> 32) >> 32), "76300");
  values.same_text("multiplication, w=32: 123456·s mod 2^32",
                   hashed("multiplication", {.word_bits = 32}, integer_keys{123456}), "17612864");
  values.same_text("multiplication, w=32, m=2^14: 123456",
                   hashed("multiplication", {.buckets = 1 << 14, .word_bits = 32}, integer_keys{123456}),
                   "67");
  values.same_text("linear, a=8, m=12: 1 + i·m/gcd(a,m)",
                   hashed("linear", {.buckets = 12, .multiplier = 8}, integer_keys{1, 4, 7}), "8 8 8");
  values.same_text("radix 128: \"pt\"", hashed("radix128", {}, string_keys{"pt"}), "14452");
  string_keys orders;
  std::string letters = "opst";
  do {
    orders.push_back(letters);
  } while (std::next_permutation(letters.begin(), letters.end()));
  const std::vector<std::uint64_t> homes = hash_all(*make_hash("radix128", {.buckets = 127}), orders);
  values.same_text("radix 128, m=127: buckets for the orders of \"stop\"",
                   to_decimal(std::set(homes.begin(), homes.end()).size()), "1");
}

void family_values(comparisons& values) {
  const auto worst_pair = [&](const std::string& name, const family_model& family,
                              const std::string& stated) {
    values.same_text("worst pair, " + name, enumerate_pairs(family).probability(), stated);
  };
  values.same_text("carter-wegman, p=17, m=6, a=3, b=4: 8", to_decimal(carter_wegman(3, 4, 6, 17)(8)), "5");
  worst_pair("carter-wegman, p=17, m=6", carter_wegman_model({.prime = 17, .buckets = 6}), "2/17");
  worst_pair("dot-product, m=5, three digits", dot_product_model({.buckets = 5, .digits = 3}), "1/5");
  worst_pair("dot-product, m=6, three digits", dot_product_model({.buckets = 6, .digits = 3, .broken = true}),
             "1/2");
  worst_pair("multiply-shift, w=8, l=3", multiply_shift_model({.buckets = 8, .word_bits = 8}), "1/4");
  worst_pair("multiply-add-shift, w=4, l=2, v=6",
             multiply_add_shift_model({.buckets = 4, .word_bits = 6, .key_bits = 4}), "1/4");
  worst_pair("linear, m=13, keys below 64", linear_model({.buckets = 13, .universe = 64}), "1");
}

/// With h₁ = k mod m and h₂ = 1 + k mod m′.
std::string double_hashing_slots(std::uint64_t key, std::uint64_t m, std::uint64_t second_modulus) {
  probe_sequence<probing::double_hashing> path({key % m, 1 + key % second_modulus}, m);
  std::vector<std::uint64_t> slots;
  for (; slots.size() < 3; path.advance()) {
    slots.push_back(path.slot());
  }
  return number_list(slots);
}

/// Upwards, as befits an upper bound.
std::string to_thousandths(double bound) {
  return fmt::format("{}", std::ceil(bound * 1'000 - 1e-6) / 1'000);
}

void table_values(comparisons& values) {
  values.same_text("open addressing, α=0.5: bound on a miss",
                   to_thousandths(ideal_uniform_probing(1, 2).miss), "2");
  values.same_text("open addressing, α=0.9: bound on a miss",
                   to_thousandths(ideal_uniform_probing(9, 10).miss), "10");
  values.same_text("open addressing, α=0.5: bound on a hit", to_thousandths(ideal_uniform_probing(1, 2).hit),
                   "1.387");
  values.same_text("open addressing, α=0.9: bound on a hit", to_thousandths(ideal_uniform_probing(9, 10).hit),
                   "2.559");
  values.same_text("double hashing, 13 and 11: slots of 14", double_hashing_slots(14, 13, 11), "1 5 9");
  values.same_text("double hashing, 701 and 700: 123456, by 257", double_hashing_slots(123456, 701, 700),
                   "80 337 594");
  std::vector<std::uint64_t> keys{10, 22, 37, 40, 60, 70, 75};
  const std::string name = "a=3, b=42, p=101, m=9: " + number_list(keys);
  std::transform(keys.begin(), keys.end(), keys.begin(), carter_wegman(3, 42, 9, 101));
  values.same_text(name, number_list(keys), "0 7 7 7 2 5 2");
}

}  // namespace

section worked_values(const claim_settings& /*given*/) {
  comparisons values;
  fixed_hash_values(values);
  family_values(values);
  table_values(values);
  return values.as_section("Examples of fixed hashes, families and tables, each computed by the library.");
}

}  // namespace hashflood::detail::claim
