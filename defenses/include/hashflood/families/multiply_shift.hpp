#pragma once

#include <cstdint>

#include <hashflood/detail/families/requirements.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood {

/// The top l bits of a·x mod 2^w, with a odd (Dietzfelbinger, Hagerup, Katajainen and Penttonen, 1997).
///
/// Bound (proved): a pair collides with probability at most 2/m.
/// Assumes: m = 2^l, keys of at most w bits, and that the result is used whole. The product's low bits
/// depend only on the key's low bits, so a container that masks a wider result voids the bound.
/// Defeated by: a leaked member, or one observed collision, whose difference gives many more. On keys in
/// arithmetic progression a few members are far worse than the mean.
class multiply_shift {
 public:
  multiply_shift(std::uint64_t a, std::uint64_t buckets, unsigned word_bits = 64)
      : largest_key_(detail::low_mask(word_bits)), bits_(detail::bucket_bits(buckets)) {
    detail::assume(word_bits >= 1 && word_bits <= 64, "multiply-shift needs a word of 1 to 64 bits");
    detail::assume(bits_ <= word_bits, "multiply-shift cannot have more buckets than its word has values");
    detail::assume(a % 2 == 1 && a <= largest_key_, "multiply-shift needs an odd multiplier of one word");
    a_ = a << (64 - word_bits);
  }

  static multiply_shift drawn_from(bit_source auto& source, std::uint64_t buckets, unsigned word_bits = 64) {
    return {(source.next() & detail::low_mask(word_bits)) | 1, buckets, word_bits};
  }

  std::uint64_t operator()(std::uint64_t key) const {
    detail::assume(key <= largest_key_, "the key is wider than the word of multiply-shift");
    return detail::top_bits(a_ * key, bits_);
  }

  std::uint64_t buckets() const { return std::uint64_t{1} << bits_; }

 private:
  std::uint64_t a_ = 0;  // At the top of the machine word, whose overflow then reduces modulo 2^w.
  std::uint64_t largest_key_;
  unsigned bits_;
};

}  // namespace hashflood
