#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <hashflood/detail/analysis/analysis.hpp>

#include "analysis/dump_keys.hpp"

namespace hashflood::detail::analyzing {

/// How ordinary keys with a pattern fare under a hash. It decides what counts as a sign of crafting.
enum class mixing {
  thorough,        ///< As under a random function.
  none,            ///< An integer's low bits pass through, so round numbers collide.
  multiplicative,  ///< Only the top bits are used, and evenly spaced integers may fall into a few clusters.
  partial,         ///< Similar keys have near or equal values. Also assumed of a user's own hash.
  forgetful,       ///< Only the end of a string counts.
};

struct hashed_keys {
  std::vector<std::uint64_t> values;
  /// For integers: the place of each in `dump_keys::integers`. Those too wide for the hash are left out.
  std::vector<std::uint32_t> places{};
};

/// A hash that the keys may have been made for.
struct suspect_hash {
  std::string name;  ///< The catalogue's, with what sets a variant apart: "djb33 (64 bits)".
  key_kind kind = key_kind::string;
  mixing mixes = mixing::thorough;
  unsigned value_bits = 64;
  /// Fills lists that are empty. They keep their memory from one hash to the next, which saves page faults.
  std::function<void(const dump_keys&, hashed_keys&)> hash{};
};

/// The named hash, the user's command, or else all of the catalogue that can take these keys. With `buckets`,
/// each gives its bucket in a table of that size.
std::vector<suspect_hash> suspects_for(const dump_keys& keys, const analysis_request& request,
                                       std::optional<std::uint64_t> buckets);

/// `seeded_hash`, under a seed that the keys cannot have been made for.
suspect_hash seeded_suspect(experiment_seed seed);

/// Runs the command on all keys at once, since its values may differ from one run to the next.
suspect_hash command_suspect(const dump_keys& keys, const analysis_request& request);

}  // namespace hashflood::detail::analyzing
