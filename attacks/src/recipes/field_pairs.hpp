#pragma once

#include <functional>
#include <string>
#include <vector>

#include <hashflood/detail/check/key_schema.hpp>

namespace hashflood::detail {

/// Two integer fields of a key, whose other fields stay the same. They are fields of a composite key, or the
/// parts into which a test may split a plain one.
struct field_pair {
  std::string name;  ///< "fields 1 and 2"
  unsigned first_bits = 64;
  unsigned second_bits = 64;
  /// Cuts both values to their widths.
  std::function<void(std::uint64_t first, std::uint64_t second, key_list& out)> append;
  /// The split is one guess among many, and so is worth only the likeliest keys.
  bool is_long_shot = false;
};

/// Each two neighbouring fields, in both orders.
std::vector<field_pair> field_pairs(const key_schema& schema, experiment_seed seed);

/// What a test may put between the fields that it packs into a string, the likeliest first.
inline constexpr std::string_view field_separators = ":,|/ \t-_.;=";

}  // namespace hashflood::detail
