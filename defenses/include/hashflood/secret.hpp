#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>

#include <hashflood/experiment_seed.hpp>

namespace hashflood {

/// The CSPRNG failed. There is no fallback, because a guessable seed is no defense.
class secret_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Secret bits from the kernel's CSPRNG: a `bit_source` that cannot be seeded, printed or replayed.
/// It works at any time and in any process. No two threads, and no parent and child, get the same bits.
class secret_source {
 public:
  /// Throws `secret_error` when the generator fails.
  std::uint64_t next();
};

namespace detail {

/// As `secret_source::next` for each word, in one call.
void fill_with_secrets(std::span<std::uint64_t> words);

template <bit_source Source>
void fill_words(std::span<std::uint64_t> words, Source& source) {
  if constexpr (std::same_as<Source, secret_source>) {
    fill_with_secrets(words);
  } else {
    for (std::uint64_t& word : words) {
      word = source.next();
    }
  }
}

template <std::size_t Count, bit_source Source>
std::array<std::uint64_t, Count> draw_words(Source& source) {
  std::array<std::uint64_t, Count> words;
  fill_words(words, source);
  return words;
}

}  // namespace detail
}  // namespace hashflood
