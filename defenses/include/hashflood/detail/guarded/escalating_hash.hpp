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

/// The hash of a guarded table: a quick universal function, or SipHash once the table has escalated.
///
/// `seeded_hash` must be sound in whichever bits a container reads. This table picks a group by the top bits,
/// so it can stop at `fold`, and saves the last step. docs/proofs.md has the bound.
template <class Key>
class escalating_hash {
 public:
  template <bit_source Source>
  escalating_hash(Source& source, bool escalated)
      : seed_(draw_seed<seed_words, holds_strings(seed_form<Key>())>(source)), escalated_(escalated) {}

  bool escalated() const { return escalated_; }

  /// For users, who expect the low bits to be the sound ones: the table's hash, with its bits reversed.
  std::size_t operator()(const Key& key) const { return reverse_bits(of(key)); }

  template <may_stand_for<Key> Other>
  std::size_t operator()(const Other& key) const {
    return reverse_bits(of(key_or_stand_in<Key>(key)));
  }

  /// For a key or a stand-in.
  template <class Value>
  [[gnu::always_inline]] std::uint64_t of(const Value& value) const {
    if (!escalated_) [[likely]] {
      return before_escalation(value);
    }
    return after_escalation(value);
  }

  template <class Value>
  [[gnu::always_inline]] std::uint64_t before_escalation(const Value& value) const {
    warn_if_doubtful<Key>();
    if constexpr (form_of<Key> > seed_form<Key>()) {
      return after_escalation(value);  // As in `universal_function`: the seed is too short.
    } else {
      return steps::fold(words<0, 2>(), digest(value));
    }
  }

  template <class Value>
  [[gnu::always_inline]] std::uint64_t after_escalation(const Value& value) const {
    if constexpr (form_of<Key> == hashed_form::word) {
      return sip_of_word(pack_key_as<Key>(value).low);
    } else {
      return sip_of(value);
    }
  }

 private:
  using steps = universal_steps<64>;

  static constexpr std::size_t seed_words = std::array<std::size_t, 4>{
      3, 4, 2 + string_seed::extent, 4 + composite_seed::extent}[static_cast<std::size_t>(seed_form<Key>())];

  template <std::size_t First, std::size_t Count>
  std::span<const std::uint64_t, Count> words() const {
    return std::span(seed_).template subspan<First, Count>();
  }

  template <class Value>
  [[gnu::always_inline]] double_word<64> digest(const Value& value) const {
    constexpr hashed_form form = form_of<Key>;
    if constexpr (form == hashed_form::word) {
      return double_word<64>::product(pack_key_as<Key>(value).low, seed_[2]);
    } else if constexpr (form == hashed_form::double_word) {
      return nh_term(pack_key_as<Key>(value));
    } else if constexpr (form == hashed_form::bytes) {
      return string_digest<short_terms::always_two>(std::span(seed_).template last<string_seed::extent>(),
                                                    bytes_as<Key>(value));
    } else {
      return nh_term(composite_digest<Key>(words<4, composite_seed::extent>(), value));
    }
  }

  [[gnu::always_inline]] double_word<64> nh_term(double_word<64> two) const {
    return steps::nh_term(words<2, 2>(), two.low, two.high);
  }

  // Both stay out of line, to keep lookups small. `pure` lets a caller's loop keep its values in registers.
  [[gnu::noinline, gnu::pure]] std::uint64_t sip_of_word(std::uint64_t word) const noexcept {
    return siphash<1, 3>({seed_[0], seed_[1]}, word);
  }

  template <class Value>
  [[gnu::noinline]] std::uint64_t sip_of(const Value& value) const {
    return sip_function<Key>({seed_[0], seed_[1]})(value);
  }

  std::array<std::uint64_t, seed_words> seed_;
  bool escalated_;
};

}  // namespace hashflood::detail
