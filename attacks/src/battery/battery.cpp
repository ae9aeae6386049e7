#include <hashflood/craft.hpp>
#include <hashflood/detail/blind_keys.hpp>
#include <hashflood/error.hpp>

#include "battery/recipes.hpp"

namespace hashflood::detail {
namespace {

std::vector<battery_attack> number_battery(const key_domain& space) {
  return {
      {{"strides", "some bits of a number never reach the slot, as under an identity hash",
        use_a_secret_hash},
       stride_recipes(space)},
      {{"equal-halves", "the hash folds a number's halves together before it mixes anything in",
        use_a_secret_hash},
       fold_recipes(space)},
      {{"multiples", "the hash or the slot is a remainder by a modulus that is no secret", use_a_secret_hash},
       multiple_recipes(space)}};
}

std::vector<battery_attack> string_battery(const key_domain& space, experiment_seed seed) {
  return {{{"skipped-bytes", "some bytes of a key of this length never reach the slot", use_a_secret_hash},
           window_recipes(space, seed)},
          {{"numeric-strings", "a string that spells a number is hashed as that number",
            "Send every class of key through the one secret hash."},
           numeric_string_recipes(space)},
          {{"padding", "padding has no effect on the hash, though it makes keys unequal",
            "Hash every byte and the length, with a secret: hashflood::seeded_hash, or SipHash."},
           padding_recipes(space, seed)},
          {{"rearranged-keys", "the hash ignores the order or the case of bytes, or equal words cancel",
            use_a_secret_hash},
           rearrangement_recipes(space, seed)}};
}

key_recipe recipe_of(const blind_attack& published, const key_domain& space, experiment_seed seed) {
  return {published.name, [craft = published.craft, space, seed](std::size_t count) {
            constexpr std::size_t few = 300;
            key_rules rules = space.rules;
            rules.key_bits = space.bits;
            if (space.form == key_form::string && count > few) {
              count = std::min(count, key_set_bytes * few / (key_bytes(craft({few, rules, seed})) + 1));
            }
            return craft({count, rules, seed});
          }};
}

key_recipe known_hash_recipe(std::string_view name, const key_domain& space, experiment_seed seed) {
  // A few thousand keys need no more than a birthday search, which starts faster than the default.
  const std::string attack = name == "fnv1a-32" ? "birthday" : "";
  return {std::string(name), [=](std::size_t count) -> key_list {
            try {
              return craft_keys(
                         *make_hash(name),
                         {.count = count, .rules = space.rules, .attack = attack, .seed = seed, .threads = 1})
                  .keys;
            } catch (const input_error&) {
              return string_keys{};  // The rules leave no room for them.
            }
          }};
}

void add_mixer_preimages(std::vector<battery_attack>& battery, const key_domain& space,
                         experiment_seed seed) {
  battery.push_back(
      {{"mixer-preimages", "the hash is a published mixer with no seed, which can be run backwards",
        use_a_secret_hash},
       {}});
  for (const blind_attack& published : blind_attacks(key_kind::integer)) {
    if (published.name.starts_with("invert-")) {
      battery.back().recipes.push_back(recipe_of(published, space, seed));
    }
  }
}

void add_string_constructions(std::vector<battery_attack>& battery, const key_domain& space,
                              experiment_seed seed) {
  for (const blind_attack& published : blind_attacks(key_kind::string)) {
    battery.push_back(
        {{published.name, published.cause, use_a_secret_hash}, {recipe_of(published, space, seed)}});
    battery.back().recipes.back().label.clear();
  }
  battery.push_back(
      {{"known-hashes", "the hash is a well-known one with no seed, or with a seed applied afterwards",
        use_a_secret_hash},
       {}});
  for (const std::string_view name : {"fnv1a-32", "fnv1a-64", "libstdc++-string", "murmur3-32", "xxh32"}) {
    battery.back().recipes.push_back(known_hash_recipe(name, space, seed));
  }
}

}  // namespace

std::vector<battery_attack> battery_for(const key_domain& space, experiment_seed seed) {
  const bool strings = space.form == key_form::string;
  std::vector<battery_attack> battery = strings ? string_battery(space, seed) : number_battery(space);
  (strings ? add_string_constructions : add_mixer_preimages)(battery, space, seed);
  battery.push_back(
      {{strings ? "other-crc-kernels" : "crc-kernels",
        "the hash is a CRC, which is linear over GF(2) from any start value", use_a_secret_hash},
       crc_recipes(space, seed)});
  return battery;
}

}  // namespace hashflood::detail
