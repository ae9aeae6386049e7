#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include <hashflood/detail/progress.hpp>
#include <hashflood/experiment_seed.hpp>
#include <hashflood/fixed_hash.hpp>
#include <hashflood/key_rules.hpp>
#include <hashflood/keys.hpp>

namespace hashflood {

struct craft_request {
  std::uint64_t count = 0;
  key_rules rules{};
  std::string attack{};                   ///< Empty: the cheapest that fits.
  std::optional<std::uint64_t> bucket{};  ///< Unset: any one bucket.
  experiment_seed seed{0};
  unsigned threads = 0;  ///< 0: all cores. The keys do not depend on it.
  detail::progress_listener progress{};
  /// The most candidates that a search may try. One that expects to need more is refused at once.
  std::uint64_t budget = 10'000'000'000;
};

struct crafted_keys {
  std::string attack;
  key_list keys;
};

/// Distinct keys that `hash` sends to one value, each verified. Throws `input_error`, naming the rule in the
/// way or how many such keys exist, when there are not enough.
crafted_keys craft_keys(const fixed_hash& hash, const craft_request& request);

/// As `craft_keys`, but hands the keys over in batches, and so has no limit on their number. A refusal comes
/// before the first batch. Gives the name of the attack.
std::string stream_keys(const fixed_hash& hash, const craft_request& request,
                        const std::function<void(const key_list& batch)>& take);

}  // namespace hashflood
