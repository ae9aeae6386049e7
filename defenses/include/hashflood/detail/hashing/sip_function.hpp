#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

#include <hashflood/detail/hashing/key_encoding.hpp>
#include <hashflood/detail/siphash.hpp>
#include <hashflood/secret.hpp>

namespace hashflood::detail {

/// SipHash-1-3 of a key's words. A string is its size, then its bytes, padded with zeros to whole words.
class sip_sink {
 public:
  explicit sip_sink(sip_key key) : state_(key) {}

  void add_number(std::uint64_t word, std::size_t /*size*/) { add_word(word); }

  void add_bytes(std::string_view bytes) {
    add_word(bytes.size());
    for (std::size_t at = 0; at + 8 <= bytes.size(); at += 8) {
      add_word(load<std::uint64_t>(&bytes[at]));
    }
    if (bytes.size() % 8 != 0) {
      add_word(trailing_bytes(bytes));
    }
  }

  std::uint64_t finish() { return state_.finish(0, size_); }

 private:
  void add_word(std::uint64_t word) {
    state_.absorb(word);
    size_ += 8;
  }

  sip_state<1, 3> state_;
  std::uint64_t size_ = 0;
};

/// One member of the family behind `sip_hash`.
template <class Key>
class sip_function {
 public:
  explicit sip_function(sip_key key) : key_(key) {}

  template <bit_source Source>
  explicit sip_function(Source& source) : key_(std::bit_cast<sip_key>(draw_words<2>(source))) {}

  template <class Value>
  std::uint64_t operator()(const Value& value) const {
    if constexpr (shape_of<Key> == key_shape::bytes) {
      warn_if_doubtful<Key>();
      return siphash<1, 3>(key_, bytes_as<Key>(value));
    } else {
      sip_sink sink(key_);
      encode_key_as<Key>(sink, value);
      return sink.finish();
    }
  }

 private:
  sip_key key_;
};

}  // namespace hashflood::detail
