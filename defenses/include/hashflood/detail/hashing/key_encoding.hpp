#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string_view>
#include <utility>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/hashing/key_warnings.hpp>
#include <hashflood/detail/hashing/stand_ins.hpp>

// Turns a key into a sequence of words and byte strings. Equal keys give the same sequence. Among keys of one
// type, no sequence is a prefix of another, because whatever varies in shape starts with its size or its
// alternative. So ("ab", "c") and ("a", "bc") differ, and so does any nesting of such keys.
namespace hashflood::detail {

/// `add_number` takes a word of which only the low `size` bytes count. A sink for keys that hold strings also
/// has `add_bytes`.
template <class Sink>
concept key_sink =
    requires(Sink& sink, std::uint64_t word, std::size_t size) { sink.add_number(word, size); };

template <any_float Number>
uint128 float_bits(Number number) {
  // The x87 format fills 10 bytes of a long double; the rest is padding.
  constexpr std::size_t used = std::numeric_limits<Number>::digits == 64 ? 10 : sizeof(Number);
  uint128 bits = 0;
  std::memcpy(&bits, &number, used);
  // Zero has two signs. Testing the bits holds under -ffast-math too.
  return bits == uint128{1} << (8 * used - 1) ? 0 : bits;
}

template <scalar_like Key>
uint128 scalar_bits(Key key) {
  if constexpr (any_float<Key>) {
    return float_bits(key);
  } else if constexpr (std::is_pointer_v<Key>) {
    return reinterpret_cast<std::uintptr_t>(key);
  } else if constexpr (integer_like<Key>) {
    return static_cast<uint128>(key);
  } else {
    return 0;
  }
}

template <class Key, class Value>
std::string_view bytes_as(const Value& value) {
  const auto bytes_of = [](const auto& items) {
    return std::string_view(reinterpret_cast<const char*>(std::ranges::data(items)),
                            std::ranges::size(items) * sizeof(element_of<Key>));
  };
  if constexpr (standard_text<Key>) {
    return bytes_of(std::basic_string_view<typename Key::value_type>(value));
  } else {
    return bytes_of(value);
  }
}

/// Feeds `sink` with the encoding of the `Key` that equals `value`.
template <class Key, key_sink Sink, class Value>
inline void encode_key_as(Sink& sink, const Value& value);

template <key_sink Sink, class Key>
void encode_key(Sink& sink, const Key& key) {
  encode_key_as<Key>(sink, key);
}

template <class Key, key_sink Sink, class Value>
void encode_range(Sink& sink, const Value& range) {
  sink.add_number(static_cast<std::uint64_t>(std::ranges::distance(range)), 8);
  for (const auto& element : range) {
    encode_key_as<element_of<Key>>(sink, element);
  }
}

template <class Key, key_sink Sink, class Value, std::size_t... Index>
inline void encode_tuple(Sink& sink, const Value& tuple, std::index_sequence<Index...> /*indices*/) {
  using std::get;
  (encode_key_as<std::remove_cvref_t<std::tuple_element_t<Index, Key>>>(sink, get<Index>(tuple)), ...);
}

template <key_sink Sink, class Item>
void encode_choice(Sink& sink, const std::optional<Item>& key) {
  sink.add_number(key.has_value() ? 1 : 0, 1);
  if (key.has_value()) {
    encode_key(sink, *key);
  }
}

template <key_sink Sink, class... Items>
void encode_choice(Sink& sink, const std::variant<Items...>& key) {
  sink.add_number(key.index(), 8);
  if (!key.valueless_by_exception()) {
    std::visit([&sink](const auto& item) { encode_key(sink, item); }, key);
  }
}

template <class Key, key_sink Sink, class Value>
inline void encode_key_as(Sink& sink, const Value& value) {
  constexpr key_shape shape = shape_of<Key>;
  static_assert(shape != key_shape::unordered,
                "hashflood: equal unordered containers iterate in different orders, so they cannot be keys; "
                "use std::set, std::map or a sorted vector");
  static_assert(shape != key_shape::unsupported,
                "hashflood cannot hash this type: declare hashflood_fields(const T&) as its friend or in its "
                "namespace, "
                "returning std::tie of the members that its == compares. Wrap a type that is not yours in a "
                "struct first");
  warn_if_doubtful<Key>();
  if constexpr (!stands_for<Value, Key>) {
    encode_key<Sink, Key>(sink, static_cast<Key>(value));
  } else if constexpr (shape == key_shape::fields) {
    encode_key(sink, hashflood_fields(value));
  } else if constexpr (shape == key_shape::word) {
    sink.add_number(low_half(scalar_bits(value)), sizeof(Key));
  } else if constexpr (shape == key_shape::double_word) {
    sink.add_number(low_half(scalar_bits(value)), 8);
    sink.add_number(high_half(scalar_bits(value)), 8);
  } else if constexpr (shape == key_shape::bytes) {
    sink.add_bytes(bytes_as<Key>(value));
  } else if constexpr (shape == key_shape::range) {
    encode_range<Key>(sink, value);
  } else if constexpr (shape == key_shape::tuple) {
    encode_tuple<Key>(sink, value, std::make_index_sequence<std::tuple_size_v<Key>>{});
  } else if constexpr (shape == key_shape::optional || shape == key_shape::variant) {
    encode_choice(sink, value);
  } else if constexpr (shape == key_shape::smart_pointer) {
    encode_key(sink, value.get());
  } else if constexpr (shape == key_shape::duration) {
    encode_key(sink, value.count());
  } else if constexpr (shape == key_shape::time_point) {
    encode_key(sink, value.time_since_epoch());
  }
}

}  // namespace hashflood::detail
