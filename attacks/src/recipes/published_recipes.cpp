// Keys for hashes whose constants are published.
#include <algorithm>
#include <array>
#include <bit>

#include <hashflood/craft.hpp>
#include <hashflood/detail/check/recipes.hpp>
#include <hashflood/detail/hashes/catalogue.hpp>
#include <hashflood/error.hpp>

#include "strings/utf16.hpp"

namespace hashflood::detail {
namespace {

key_rules rules_of(const key_schema& schema) {
  key_rules rules = schema.rules;
  rules.key_bits = schema.bits;
  return rules;
}

/// Keys with one whole value if they come cheaply, and else keys that share one of 2^k buckets.
key_list keys_for(const hash_entry& entry, craft_request request, std::uint64_t first_tries) {
  struct attempt {
    std::optional<std::uint64_t> buckets;
    std::uint64_t tries;
    std::uint64_t count;
  };
  // A search takes a try for each key and bucket, so it gives fewer keys than a construction does.
  const std::uint64_t searched = std::min<std::uint64_t>(request.count, 1100);
  const std::array attempts{
      attempt{std::nullopt, first_tries, request.count}, attempt{std::nullopt, 1 << 21, request.count},
      attempt{std::nullopt, 1 << 24, request.count}, attempt{1 << 16, 1 << 20, request.count},
      attempt{std::bit_floor(searched), 1 << 24, searched}};
  // With narrow integers, finding the fullest bucket would take far longer than making the keys.
  request.bucket = entry.kind == key_kind::integer ? std::optional<std::uint64_t>(1) : std::nullopt;
  for (const attempt& each : attempts) {
    try {
      request.budget = each.tries;
      request.count = each.count;
      return craft_keys(*make_hash(entry.name, {.buckets = each.buckets}), request).keys;
    } catch (const input_error&) {
      continue;  // There are too few such keys, or the rules or the budget leave no room for them.
    }
  }
  return entry.kind == key_kind::string ? key_list(string_keys{}) : key_list(integer_keys{});
}

}  // namespace

key_recipe recipe_of(std::string label, blind_construction craft, const key_schema& schema,
                     experiment_seed seed) {
  return {std::move(label), [craft = std::move(craft), rules = rules_of(schema), seed,
                             strings = schema.form == key_form::string](std::size_t count) {
            constexpr std::size_t few = 300;
            if (strings && count > few) {
              count = std::min(count, key_set_bytes * few / (key_bytes(craft({few, rules, seed})) + 1));
            }
            return craft({count, rules, seed});
          }};
}

key_recipes mixer_recipes(const key_schema& schema, experiment_seed seed) {
  key_recipes recipes;
  const auto add = [&](const mixer& mix, shared_bits shared, const char* ending) {
    recipes.push_back(recipe_of(
        "invert-" + std::string(mix.name) + ending,
        [mix, shared](const blind_request& request) { return mixer_preimages(mix, shared, request); }, schema,
        seed));
  };
  for (const mixer& mix : known_mixers()) {
    // 32 bits are too few to share both ends.
    if (mix.bits == 64) {
      add(mix, shared_bits::both, "");
    } else {
      add(mix, shared_bits::low, "-low");
      add(mix, shared_bits::top, "-top");
    }
  }
  recipes.push_back(recipe_of(
      "invert-boost-mulx",
      [](const blind_request& request) { return folded_product_keys(boost_mulx, request); }, schema, seed));
  return recipes;
}

key_recipes utf16_differential_recipes(const key_schema& schema, experiment_seed seed) {
  // Without the bytes that start a surrogate, any two make a character.
  key_rules units{.alphabet = alphabet_of("bytes")};
  std::erase_if(units.alphabet, [](char byte) { return byte == 0 || (byte & 0xF8) == 0xD8; });
  key_recipes recipes;
  for (const auto& [title, function] : {std::pair{"MurmurHash2", block_function::murmur2_32},
                                        {"MurmurHash64A", block_function::murmur2_64},
                                        {"MurmurHash3", block_function::murmur3_32},
                                        {"XXH32", block_function::xxh32}}) {
    recipes.push_back({title, [=, hashed_by = function](std::size_t count) {
                         string_keys keys = differential_keys(hashed_by, {count, units, seed});
                         for (std::string& key : keys) {
                           key = text_stored_as(key) + schema.rules.suffix;
                         }
                         return keys;
                       }});
  }
  return recipes;
}

key_recipes known_hash_recipes(const key_schema& schema, experiment_seed seed, bool keeps_keys_short) {
  const std::uint64_t first_tries = keeps_keys_short ? 1 << 26 : 1 << 16;
  key_recipes recipes;
  for (const hash_entry& entry : hash_catalogue()) {
    if (entry.kind == schema.kind()) {
      recipes.push_back({std::string(entry.name), [=, &entry, rules = rules_of(schema)](std::size_t count) {
                           return keys_for(entry,
                                           {.count = count, .rules = rules, .seed = seed, .threads = 1},
                                           first_tries);
                         }});
    }
  }
  return recipes;
}

}  // namespace hashflood::detail
