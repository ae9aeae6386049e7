#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include <hashflood/detail/hashing/key_encoding.hpp>
#include <hashflood/detail/hashing/string_digest.hpp>
#include <hashflood/detail/hashing/universal_steps.hpp>

namespace hashflood::detail {

/// Evaluates a key's words as a polynomial with leading coefficient 1. A string counts as its two-word
/// digest.
template <unsigned Bits, std::invocable<std::string_view> StringDigest>
class polynomial_sink {
 public:
  polynomial_sink(std::uint64_t point, StringDigest digest_of) : point_(point), digest_of_(digest_of) {}

  void add_number(std::uint64_t word, std::size_t /*size*/) { add_word(word); }

  void add_bytes(std::string_view bytes) {
    const double_word<Bits> string = digest_of_(bytes);
    add_word(string.low);
    add_word(string.high);
  }

  double_word<Bits> digest() const { return sum_; }

 private:
  void add_word(std::uint64_t word) { sum_ = universal_steps<Bits>::horner_step(sum_, point_, word); }

  double_word<Bits> sum_{1, 0};
  std::uint64_t point_;
  StringDigest digest_of_;
};

/// The polynomial's point, then the seed of the strings.
using composite_seed = std::span<const std::uint64_t, string_seed::extent + 1>;

/// Two words for a key of any shape.
template <class Key, class Value>
[[gnu::always_inline]] inline double_word<64> composite_digest(composite_seed seed, const Value& value) {
  const auto digest_of = [seed](std::string_view bytes) {
    return string_digest(seed.last<string_seed::extent>(), bytes);
  };
  polynomial_sink<64, decltype(digest_of)> sink(seed.front(), digest_of);
  encode_key_as<Key>(sink, value);
  return sink.digest();
}

}  // namespace hashflood::detail
