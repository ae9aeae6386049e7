#pragma once

#include <cstdint>

#include <hashflood/detail/families/requirements.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood {

/// The top l bits of (a·x + b) mod 2^v, for keys of w bits (Dietzfelbinger, 1996).
///
/// Bound (proved): the buckets of two keys are independent and uniform, so they collide with probability
/// exactly 1/m.
/// Assumes: m = 2^l and v ≥ w + l − 1. The defaults, w = 64 and v = 128, serve every m.
/// Defeated by: a leaked member, or one observed collision, whose difference gives many more. On keys in
/// arithmetic progression a few members are far worse than the mean.
class multiply_add_shift {
 public:
  multiply_add_shift(uint128 a, uint128 b, std::uint64_t buckets, unsigned key_bits = 64,
                     unsigned word_bits = 128)
      : largest_key_(detail::low_mask(key_bits)), bits_(detail::bucket_bits(buckets)) {
    detail::assume(key_bits >= 1 && key_bits <= 64 && word_bits >= 1 && word_bits <= 128,
                   "multiply-add-shift needs keys of 1 to 64 bits and a word of 1 to 128 bits");
    detail::assume(word_bits + 1 >= key_bits + bits_,
                   "multiply-add-shift needs a word of at least key bits + bucket bits - 1");
    detail::assume((a | b) <= detail::wide_mask(word_bits), "a and b must fit in the word");
    a_ = a << (128 - word_bits);
    b_ = b << (128 - word_bits);
  }

  static multiply_add_shift drawn_from(bit_source auto& source, std::uint64_t buckets, unsigned key_bits = 64,
                                       unsigned word_bits = 128) {
    const uint128 a = detail::uniform_bits(source, word_bits);
    return {a, detail::uniform_bits(source, word_bits), buckets, key_bits, word_bits};
  }

  std::uint64_t operator()(std::uint64_t key) const {
    detail::assume(key <= largest_key_, "the key is wider than this multiply-add-shift was drawn for");
    return detail::top_bits(detail::high_half(a_ * key + b_), bits_);
  }

  std::uint64_t buckets() const { return std::uint64_t{1} << bits_; }

 private:
  uint128 a_ = 0;  // Both at the top of 128 bits, whose overflow then reduces modulo 2^v.
  uint128 b_ = 0;
  std::uint64_t largest_key_;
  unsigned bits_;
};

}  // namespace hashflood
