// rapidhash V3: `rapidhash_withSeed`, without RAPIDHASH_PROTECTED. Its Micro and Nano variants differ on long
// keys. The tests pin values from rapidhash.h at commit 92731ee of Nicoshev/rapidhash.
#include "hashes/makers.hpp"
#include "hashes/product_hash.hpp"

namespace hashflood::detail {
namespace {

struct rapidhash_v3 {
  static constexpr std::array<std::uint64_t, 8> secret{
      0x2D358DCCAA6C78A5, 0x8BB84B93962EACC9, 0x4B33A62ED433D4A3, 0x4D5A2DA51DE1AA47,
      0xA0761D6478BD642F, 0xE7037ED1A0B428DB, 0x90ED1765281C388C, 0xAAAAAAAAAAAAAAAA};
  /// For each pair of words after the stripes.
  static constexpr std::array tail_secret{secret[2], secret[2], secret[1], secret[1], secret[2], secret[1]};
  static constexpr std::size_t stripe = 112;

  static std::size_t striped_bytes(std::size_t length) { return (length - 1) / stripe * stripe; }

  static std::uint64_t finish(std::uint64_t first, std::uint64_t second, std::size_t rest) {
    const uint128 product = uint128{first ^ secret[1]} * second;
    return folded_product(low_half(product) ^ secret[7], high_half(product) ^ secret[1] ^ rest);
  }

  static std::uint64_t hash(std::string_view key, std::uint64_t seed) {
    const std::uint64_t start = seed ^ folded_product(seed ^ secret[2], secret[1]);
    const std::size_t length = key.size();
    if (length > 16) {
      return hash_long(key, start);
    }
    if (length >= 8) {
      return finish(word_in(key, 0), word_in(key, length - 8) ^ start ^ length, length);
    }
    if (length >= 4) {
      return finish(half_in(key, 0), half_in(key, length - 4) ^ start ^ length, length);
    }
    return length == 0 ? finish(0, start, 0)
                       : finish(byte_in(key, 0) << 45 | byte_in(key, length - 1),
                                byte_in(key, length / 2) ^ start, length);
  }

  static std::uint64_t hash_long(std::string_view key, std::uint64_t start) {
    const std::size_t striped = striped_bytes(key.size());
    // Without a stripe, the seven equal lanes XOR to the start.
    std::uint64_t state = 0;
    for (std::size_t lane = 0; lane < stripe / 16; ++lane) {
      std::uint64_t value = start;
      for (std::size_t at = 16 * lane; at < striped; at += stripe) {
        value = mix_pair(key, at, secret[lane], value);
      }
      state ^= value;
    }
    for (std::size_t at = striped; at + 16 < key.size(); at += 16) {
      state = mix_pair(key, at, tail_secret[(at - striped) / 16], state);
    }
    const std::size_t rest = key.size() - striped;
    return finish(word_in(key, key.size() - 16) ^ rest, word_in(key, key.size() - 8) ^ state, rest);
  }

  static zero_product product_at(std::size_t length, std::size_t offset, std::uint64_t /*seed*/) {
    if (length <= 16) {
      return offset == 0 ? freeing_next_word(0, secret[1], length) : zero_product{};
    }
    const std::size_t striped = striped_bytes(length);
    if (offset == length - 16) {
      return freeing_next_word(offset, secret[1] ^ (length - striped), length);
    }
    if (offset % 16 != 0 || offset > length - 16) {
      return {};
    }
    // The last product reads the last 16 bytes again.
    const std::size_t lane = offset % stripe / 16;
    return freeing_next_word(offset, offset < striped ? secret[lane] : tail_secret[lane], length - 16);
  }
};

}  // namespace

std::unique_ptr<fixed_hash> make_rapidhash(std::string_view name, hash_parameters parameters) {
  return product_hash_from<rapidhash_v3>(name, std::move(parameters));
}

}  // namespace hashflood::detail
