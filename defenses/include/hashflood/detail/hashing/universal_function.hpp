#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include <hashflood/detail/hashing/key_encoding.hpp>
#include <hashflood/detail/hashing/sip_function.hpp>
#include <hashflood/detail/hashing/string_digest.hpp>
#include <hashflood/detail/hashing/universal_steps.hpp>
#include <hashflood/secret.hpp>

namespace hashflood::detail {

/// Evaluates a key's words as a polynomial with leading coefficient 1. A string counts as its two-word
/// digest.
template <unsigned Bits, std::invocable<std::string_view> StringDigest>
class polynomial_sink {
 public:
  polynomial_sink(std::uint64_t point, StringDigest digest_of) : point_(point), digest_of_(digest_of) {}

  void add_word(std::uint64_t word) { sum_ = universal_steps<Bits>::horner_step(sum_, point_, word); }

  void add_bytes(std::string_view bytes) {
    const double_word<Bits> string = digest_of_(bytes);
    add_word(string.low);
    add_word(string.high);
  }

  double_word<Bits> digest() const { return sum_; }

 private:
  double_word<Bits> sum_{1, 0};
  std::uint64_t point_;
  StringDigest digest_of_;
};

/// One member of the family behind `seeded_hash`. A key longer than a word is first compressed to a two-word
/// digest. The last step is pairwise independent, which is what makes any choice of bits sound.
template <class Key>
class universal_function {
 public:
  universal_function() = default;

  template <bit_source Source>
  explicit universal_function(Source& source) : seed_(draw_words<seed_words()>(source)) {}

  template <class Value>
  [[gnu::always_inline]] std::uint64_t operator()(const Value& value) const {
    return steps::mix(unmixed(value));
  }

  template <class Value>
  [[gnu::always_inline]] std::uint64_t unmixed(const Value& value) const {
    warn_if_doubtful<Key>();
    if constexpr (shape_of<Key> == key_shape::fields && sized_for != key_shape::fields) {
      // `hashflood_fields` came after the seed was sized without it, and SipHash needs only two words.
      sip_sink sink({seed_[0], seed_[1]});
      encode_key_as<Key>(sink, value);
      return sink.finish();
    } else if constexpr (shape_of<Key> == key_shape::word) {
      return steps::hash_word(std::span(seed_).template first<word_seed_words>(),
                              low_half(scalar_bits(value)));
    } else {
      return steps::hash_digest(std::span(seed_).template first<last_step_words>(), digest(value));
    }
  }

 private:
  using steps = universal_steps<64>;
  static constexpr key_shape sized_for = seed_shape<Key>();
  static constexpr std::size_t word_seed_words = 4;
  static constexpr std::size_t last_step_words = 6;

  /// The seed holds the words of the last step, of the string digest and of the composite's point, as needed.
  static constexpr std::size_t seed_words() {
    switch (sized_for) {
      case key_shape::word:
        return word_seed_words;
      case key_shape::double_word:
        return last_step_words;
      case key_shape::bytes:
        return last_step_words + string_seed::extent;
      default:
        return last_step_words + string_seed::extent + 1;
    }
  }

  template <class Value>
  [[gnu::always_inline]] double_word<64> digest(const Value& value) const {
    constexpr key_shape shape = shape_of<Key>;
    if constexpr (shape == key_shape::double_word) {
      return double_word<64>::of(scalar_bits(value));
    } else {
      const string_seed seed = std::span(seed_).template subspan<last_step_words, string_seed::extent>();
      if constexpr (shape == key_shape::bytes) {
        return string_digest(seed, bytes_as<Key>(value));
      } else {
        const auto digest_of = [seed](std::string_view bytes) { return string_digest(seed, bytes); };
        polynomial_sink<64, decltype(digest_of)> sink(seed_.back(), digest_of);
        encode_key_as<Key>(sink, value);
        return sink.digest();
      }
    }
  }

  std::array<std::uint64_t, seed_words()> seed_{};
};

}  // namespace hashflood::detail
