#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <hashflood/experiment_seed.hpp>
#include <hashflood/keys.hpp>

namespace hashflood::detail {

/// A family or keyed hash, as the experiments use it.
struct defense_entry {
  std::string_view name;
  std::string_view summary;
  /// The c for which a pair collides with probability at most c/m. None where no such bound is proved.
  std::optional<double> universality;
  bool takes_integers = true;
  bool takes_strings = false;
  /// The least number of buckets, from `wanted` up, that it supports: a prime, a power of two, or any.
  std::uint64_t (*fit_buckets)(std::uint64_t wanted) = nullptr;
  /// Draws one member and gives each key's bucket. Throws `input_error` for keys or a number of buckets that
  /// it does not cover. The same seed draws the same member, except that `random-oracle` draws its values
  /// in the order in which the keys come.
  std::vector<std::uint64_t> (*buckets_of)(const key_list& keys, std::uint64_t buckets,
                                           experiment_seed seed) = nullptr;
  /// It is here to be seen failing, and protects nothing.
  bool negative_example = false;

  bool takes(hashflood::key_kind kind) const {
    return kind == hashflood::key_kind::integer ? takes_integers : takes_strings;
  }
};

std::span<const defense_entry> defense_catalogue();

}  // namespace hashflood::detail
