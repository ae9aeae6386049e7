#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <hashflood/fixed_hash.hpp>

#include "search/text_counter.hpp"

namespace hashflood::detail {

/// The candidates of a search, numbered: integers of one width, or strings of one length.
class key_space {
 public:
  key_space(unsigned key_bits, replay_source& random);
  key_space(const key_frame& frame, std::size_t body_length, replay_source& random);

  /// Stops at 2^64 − 1.
  std::uint64_t size() const;
  std::size_t per_round() const { return bodies_ ? bodies_->per_round() : 4096; }

  /// Writes the candidates from `first` on over `keys`, from position `at` to its end.
  void fill(std::uint64_t first, key_list& keys, std::size_t at = 0) const;
  /// Appends the candidates with these numbers.
  void append(std::span<const std::uint64_t> numbers, key_list& keys) const;
  /// `count` keys of the right kind, to be filled.
  key_list blank_list(std::size_t count) const;

  /// Appends the numbers of the candidates from `first` to `last`, exclusive, that hash to `value`. `first`
  /// starts a round.
  void find(const fixed_hash& hash, std::uint64_t value, std::uint64_t first, std::uint64_t last,
            std::vector<std::uint64_t>& hits) const;

 private:
  uint128 integer(std::uint64_t number) const { return (origin_ + number) & largest_; }
  // Each searches the first `count` candidates of a round.
  void find_in_batches(const fixed_hash& hash, std::uint64_t value, std::uint64_t first, std::size_t count,
                       key_list& batch, std::vector<std::uint64_t>& hits) const;
  bool find_in_lanes(const fixed_hash& hash, std::uint64_t value, std::uint64_t first, std::size_t count,
                     std::vector<std::uint64_t>& hits) const;

  uint128 origin_ = 0;
  uint128 largest_ = 0;
  std::string prefix_;
  std::string suffix_;
  std::optional<text_counter> bodies_;
};

/// A body length at which there are ample keys for a search of `tries`, or the longest allowed.
std::size_t ample_body(const key_frame& frame, std::uint64_t tries);

}  // namespace hashflood::detail
