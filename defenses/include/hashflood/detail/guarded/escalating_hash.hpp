#pragma once

#include <cstddef>
#include <cstdint>

#include <hashflood/detail/hashing/sip_function.hpp>
#include <hashflood/detail/hashing/universal_function.hpp>

namespace hashflood::detail {

/// The hash of a guarded table: the function of `seeded_hash`, or that of `sip_hash` once it has escalated.
template <class Key>
class escalating_hash {
 public:
  template <bit_source Source>
  escalating_hash(Source& source, bool escalated)
      : universal_(escalated ? universal_function<Key>() : universal_function<Key>(source)),
        sip_(escalated ? sip_function<Key>(source) : sip_function<Key>()),
        escalated_(escalated) {}

  bool escalated() const { return escalated_; }

  std::size_t operator()(const Key& key) const { return of(key); }

  template <may_stand_for<Key> Other>
  std::size_t operator()(const Other& key) const {
    return of(key_or_stand_in<Key>(key));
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
    // The table picks a group by the low bits, and a byte swap is the cheapest way to put well-mixed ones
    // there.
    return __builtin_bswap64(universal_steps<64>::mix_upward(universal_.unmixed(value)));
  }

  template <class Value>
  [[gnu::always_inline]] std::uint64_t after_escalation(const Value& value) const {
    if constexpr (shape_of<Key> == key_shape::word) {
      return sip_of_word(value);
    } else {
      return sip_of(value);
    }
  }

 private:
  // Both stay out of line, to keep lookups small. `pure` lets a caller's loop keep its values in registers.
  [[gnu::noinline, gnu::pure]] std::uint64_t sip_of_word(Key key) const noexcept { return sip_(key); }

  template <class Value>
  [[gnu::noinline]] std::uint64_t sip_of(const Value& value) const {
    return sip_(value);
  }

  universal_function<Key> universal_;
  sip_function<Key> sip_;
  bool escalated_;
};

}  // namespace hashflood::detail
