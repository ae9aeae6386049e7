#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include <hashflood/detail/blind_keys.hpp>
#include <hashflood/detail/check/key_schema.hpp>

// Key sets that are made without a look at the subject, so no seed can be the reason that they work.
namespace hashflood::detail {

/// One variant of an attack, such as one stride.
struct key_recipe {
  std::string label;
  /// Up to `count` keys. Callers pass them through `allowed_keys`.
  std::function<key_list(std::size_t count)> make;
  /// Set only where random keys of the same lengths would be no fair control.
  std::function<key_list(std::size_t count)> control{};
  bool has_long_keys = false;  ///< Of more than about 100 bytes.
  bool fits_one_size = false;  ///< The keys collide only in a table that holds about `count` keys.
};

using key_recipes = std::vector<key_recipe>;
using recipe_maker = key_recipes(const key_schema& schema, experiment_seed seed);
using blind_construction = std::function<key_list(const blind_request&)>;

/// No key set is larger, so a set of long keys has fewer of them.
inline constexpr std::size_t key_set_bytes = std::size_t{12} << 20;

key_recipe recipe_of(std::string label, blind_construction craft, const key_schema& schema,
                     experiment_seed seed);

recipe_maker stride_recipes;
recipe_maker fold_recipes;
recipe_maker multiple_recipes;
recipe_maker numeric_string_recipes;
recipe_maker window_recipes;
recipe_maker padding_recipes;
recipe_maker rearrangement_recipes;
recipe_maker crc_recipes;
recipe_maker wide_crc_recipes;
recipe_maker utf8_differential_recipes;
recipe_maker utf16_differential_recipes;
recipe_maker equal_field_recipes;
recipe_maker swapped_field_recipes;
recipe_maker moved_boundary_recipes;
recipe_maker mixer_recipes;
/// One for each row of the hash catalogue that takes these keys. Short keys take a longer search.
key_recipes known_hash_recipes(const key_schema& schema, experiment_seed seed, bool keeps_keys_short = false);

}  // namespace hashflood::detail
