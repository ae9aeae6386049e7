#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <hashflood/experiment_seed.hpp>

#include "strings/key_frame.hpp"

namespace hashflood::detail {

/// Numbers all texts of one length, in rounds. Within a round only a few adjacent letters vary, and their
/// values come from one table, so a search spends next to nothing on spelling its candidates.
class text_counter {
 public:
  enum class varying { first_letters, last_letters };

  text_counter(const letter_set& alphabet, std::size_t length, varying where, replay_source& random);

  std::uint64_t rounds() const { return rounds_; }
  std::size_t per_round() const { return per_round_; }
  /// Stops at 2^64 − 1.
  std::uint64_t size() const;

  /// The varying letters, low byte first: `per_round` of them, then zeros up to a multiple of the lanes.
  std::span<const std::uint64_t> patches() const { return patches_; }
  std::size_t patch_offset() const { return patch_offset_; }

  /// The text of a round, with zeros where the patches go.
  std::string stem(std::uint64_t round) const;
  /// Writes a patch into a stem that starts at `text`.
  void apply(std::size_t patch, char* text) const {
    std::uint64_t letters = patches_[patch];
    for (char& letter : std::span(text + patch_offset_, patch_bytes_)) {
      letter = static_cast<char>(letters);
      letters >>= 8;
    }
  }
  std::string text(std::uint64_t index) const;

 private:
  std::string letters_;
  std::vector<std::size_t> first_digits_;  ///< Where each place starts counting, so that seeds differ.
  std::size_t patch_bytes_ = 0;
  std::size_t patch_offset_ = 0;
  std::size_t per_round_ = 1;
  std::uint64_t rounds_ = 0;
  std::vector<std::uint64_t> patches_;
};

}  // namespace hashflood::detail
