#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <type_traits>
#include <utility>

#include <hashflood/detail/hashing/double_word.hpp>
#include <hashflood/detail/hashing/key_encoding.hpp>

// A key of a few numbers, such as a pair of 32-bit integers, is packed into one word or two and then hashed
// as fast as a number is.
namespace hashflood::detail {

/// How a key reaches a universal hash, from the smallest seed to the largest.
enum class hashed_form { word, double_word, bytes, composite };

constexpr bool holds_strings(hashed_form form) { return form >= hashed_form::bytes; }

/// Stands for any size that two words cannot hold, and for a size that varies.
inline constexpr std::size_t too_many_bytes = 17;

/// The sum of the sizes that `encode_key` gives to `add_number`.
template <class Part>
consteval std::size_t packed_bytes();

template <class Tuple, std::size_t... Index>
consteval std::size_t packed_bytes_of_parts(std::index_sequence<Index...> /*indices*/) {
  return (std::size_t{0} + ... + packed_bytes<std::tuple_element_t<Index, Tuple>>());
}

template <class Part>
consteval std::size_t packed_bytes() {
  using key = std::remove_cvref_t<Part>;
  constexpr key_shape shape = shape_of<key>;
  if constexpr (shape == key_shape::word || shape == key_shape::double_word) {
    return sizeof(key);
  } else if constexpr (shape == key_shape::fields) {
    return packed_bytes<decltype(hashflood_fields(std::declval<const key&>()))>();
  } else if constexpr (shape == key_shape::tuple) {
    return packed_bytes_of_parts<key>(std::make_index_sequence<std::tuple_size_v<key>>{});
  } else if constexpr (shape == key_shape::smart_pointer) {
    return packed_bytes<decltype(std::declval<const key&>().get())>();
  } else if constexpr (shape == key_shape::duration) {
    return packed_bytes<decltype(std::declval<const key&>().count())>();
  } else if constexpr (shape == key_shape::time_point) {
    return packed_bytes<decltype(std::declval<const key&>().time_since_epoch())>();
  } else {
    return too_many_bytes;
  }
}

constexpr hashed_form form_for_bytes(std::size_t bytes) {
  if (bytes >= too_many_bytes) {
    return hashed_form::composite;
  }
  return bytes <= 8 ? hashed_form::word : hashed_form::double_word;
}

/// For the bodies of function templates only, like `shape_of`.
template <class Key>
inline constexpr hashed_form form_of =
    shape_of<Key> == key_shape::bytes ? hashed_form::bytes : form_for_bytes(packed_bytes<Key>());

/// The size of a pair or tuple of built-in numbers, for which nobody can declare `hashflood_fields`.
template <class Key>
inline constexpr std::size_t plain_tuple_bytes = too_many_bytes;
template <class... Parts>
  requires((any_integer<Parts> || any_float<Parts>) && ...)
inline constexpr std::size_t plain_tuple_bytes<std::tuple<Parts...>> = (std::size_t{0} + ... + sizeof(Parts));
template <class First, class Second>
inline constexpr std::size_t plain_tuple_bytes<std::pair<First, Second>> =
    plain_tuple_bytes<std::tuple<First, Second>>;

/// The form for which a seed is sized, which is settled before `has_fields` may be asked. It is `composite`
/// unless the type is known to need less.
template <class Key>
consteval hashed_form seed_form() {
  if constexpr (scalar_like<Key>) {
    return declares_fields<Key, early> ? hashed_form::composite : form_for_bytes(sizeof(Key));
  } else if constexpr (requires {
                         requires standard_class<Key> && hashed_in_bulk<typename Key::value_type> &&
                                      !declares_fields<Key, early>;
                       }) {
    return built_in_shape<Key>() == key_shape::bytes ? hashed_form::bytes : hashed_form::composite;
  } else {
    return form_for_bytes(plain_tuple_bytes<Key>);
  }
}

/// Lays numbers side by side, each in as many bytes as its type has.
class packing_sink {
 public:
  void add_number(std::uint64_t bits, std::size_t bytes) {
    const std::uint64_t number = bits & low_mask(static_cast<unsigned>(8 * bytes));
    if (used_ < 8) {
      packed_.low |= number << 8 * used_;
      packed_.high |= used_ + bytes > 8 ? number >> (64 - 8 * used_) : 0;
    } else {
      packed_.high |= number << 8 * (used_ - 8);
    }
    used_ += bytes;
  }

  double_word<64> packed() const { return packed_; }

 private:
  double_word<64> packed_;
  std::size_t used_ = 0;
};

/// Inlined whole, so that every shift is a constant.
template <class Key, class Value>
[[gnu::flatten]] inline double_word<64> pack_key_as(const Value& value) {
  packing_sink sink;
  encode_key_as<Key>(sink, value);
  return sink.packed();
}

}  // namespace hashflood::detail
