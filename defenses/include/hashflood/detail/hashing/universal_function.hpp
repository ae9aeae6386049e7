#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include <hashflood/detail/hashing/composite_digest.hpp>
#include <hashflood/detail/hashing/key_packing.hpp>
#include <hashflood/detail/hashing/sip_function.hpp>
#include <hashflood/secret.hpp>

namespace hashflood::detail {

/// One member of the family behind `seeded_hash`. Every key is first brought down to one word or two. The
/// last step is pairwise independent, which is what makes any choice of bits sound.
template <class Key>
class universal_function {
 public:
  template <bit_source Source>
  explicit universal_function(Source& source)
      : seed_(draw_seed<seed_words, holds_strings(seed_form<Key>())>(source)) {}

  template <class Value>
  [[gnu::always_inline]] std::uint64_t operator()(const Value& value) const {
    warn_if_doubtful<Key>();
    constexpr hashed_form form = form_of<Key>;
    if constexpr (form > seed_form<Key>()) {
      // `hashflood_fields` came after the seed was sized without it, and SipHash needs only two words.
      return sip_function<Key>({seed_[0], seed_[1]})(value);
    } else if constexpr (form == hashed_form::word) {
      return steps::mix(steps::hash_word(words<0, 4>(), pack_key_as<Key>(value).low));
    } else if constexpr (form == hashed_form::double_word) {
      return steps::mix(steps::hash_digest(words<0, 6>(), pack_key_as<Key>(value)));
    } else if constexpr (form == hashed_form::bytes) {
      const double_word<64> digest =
          string_digest(std::span(seed_).template last<string_seed::extent>(), bytes_as<Key>(value));
      return steps::hash_word(words<0, 4>(), steps::fold(words<4, 2>(), digest));
    } else {
      const double_word<64> digest = composite_digest<Key>(words<6, composite_seed::extent>(), value);
      return steps::mix(steps::hash_digest(words<0, 6>(), digest));
    }
  }

 private:
  using steps = universal_steps<64>;

  static constexpr std::size_t seed_words = std::array<std::size_t, 4>{
      4, 6, 6 + string_seed::extent, 6 + composite_seed::extent}[static_cast<std::size_t>(seed_form<Key>())];

  template <std::size_t First, std::size_t Count>
  std::span<const std::uint64_t, Count> words() const {
    return std::span(seed_).template subspan<First, Count>();
  }

  std::array<std::uint64_t, seed_words> seed_;
};

}  // namespace hashflood::detail
