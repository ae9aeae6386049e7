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

  [[gnu::always_inline]] std::size_t operator()(const Key& key) const { return hash(key); }

  template <stands_for<Key> Other>
  [[gnu::always_inline]] std::size_t operator()(const Other& key) const {
    return hash(key);
  }

 private:
  template <class Value>
  [[gnu::always_inline]] std::uint64_t hash(const Value& value) const {
    if (!escalated_) [[likely]] {
      // The table picks a group by the low bits, and a byte swap is the cheapest way to put well-mixed ones
      // there.
      return __builtin_bswap64(universal_steps<64>::mix_upward(universal_.unmixed(value)));
    }
    if constexpr (shape_of<Key> == key_shape::word) {
      return sip_of_word(value);
    } else {
      return sip_of(value);
    }
  }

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
