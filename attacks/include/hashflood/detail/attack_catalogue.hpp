#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string_view>

#include <hashflood/craft.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {

/// Replaces `batch` with the next `count` keys of an attack.
using key_source = std::function<void(std::size_t count, key_list& batch)>;

/// This attack cannot meet the request, though another may.
class attack_obstacle : public input_error {
 public:
  using input_error::input_error;
};

struct attack_entry {
  std::string_view name;
  std::string_view summary;
  std::optional<key_kind> kind;  ///< Unset: both kinds.
  /// Whether the hash has the form that the attack needs.
  bool (*applies)(const fixed_hash& hash);
  /// Does all that can fail. The source then yields `request.count` keys while `hash` lives.
  key_source (*prepare)(const fixed_hash& hash, const craft_request& request);
};

/// Cheapest first.
std::span<const attack_entry> attack_catalogue();

}  // namespace hashflood::detail
