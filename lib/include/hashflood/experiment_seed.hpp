#pragma once

#include <concepts>
#include <cstdint>

#include <hashflood/detail/bits.hpp>

namespace hashflood {

/// Yields 64 uniform bits a call: `secret_source` in production, `replay_source` in experiments.
template <class Source>
concept bit_source = requires(Source& source) {
  { source.next() } -> std::same_as<std::uint64_t>;
};

/// Public randomness: printed with each result so that the run can be replayed. It protects nothing.
class experiment_seed {
 public:
  constexpr explicit experiment_seed(std::uint64_t value) : value_(value) {}

  constexpr std::uint64_t value() const { return value_; }

  /// The seed of one trial, so that results do not depend on the order or thread in which trials run.
  constexpr experiment_seed derive(std::uint64_t index) const {
    return experiment_seed{detail::splitmix_finalizer(detail::splitmix_finalizer(~value_) +
                                                      (index + 1) * detail::golden_ratio_64)};
  }

  friend constexpr bool operator==(experiment_seed, experiment_seed) = default;

 private:
  std::uint64_t value_;
};

/// The predictable stream of an experiment seed (SplitMix64), the same with every compiler.
class replay_source {
 public:
  constexpr explicit replay_source(experiment_seed seed) : state_(seed.value()) {}

  constexpr std::uint64_t next() { return detail::splitmix_finalizer(state_ += detail::golden_ratio_64); }

 private:
  std::uint64_t state_;
};

}  // namespace hashflood
