// wyhash's final version 4.3, with its default secret and WYHASH_CONDOM 1. The tests pin values from wyhash.h
// at commit e4764a0 of wangyi-fudan/wyhash.
#include <bit>

#include "hashes/makers.hpp"
#include "hashes/product_hash.hpp"

namespace hashflood::detail {
namespace {

struct wyhash_4_3 {
  static constexpr std::array<std::uint64_t, 4> secret{0x2D358DCCAA6C78A5, 0x8BB84B93962EACC9,
                                                       0x4B33A62ED433D4A3, 0x4D5A2DA51DE1AA47};

  static std::size_t striped_bytes(std::size_t length) { return length / 48 * 48; }

  static std::uint64_t hash(std::string_view key, std::uint64_t seed) {
    const std::uint64_t start = seed ^ folded_product(seed ^ secret[0], secret[1]);
    // Without a stripe, the three equal lanes XOR to the start.
    std::array lanes{start, start, start};
    std::size_t at = 0;
    for (; at < striped_bytes(key.size()); at += 48) {
      for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
        lanes[lane] = mix_pair(key, at + 16 * lane, secret[1 + lane], lanes[lane]);
      }
    }
    std::uint64_t state = lanes[0] ^ lanes[1] ^ lanes[2];
    for (; at + 16 < key.size(); at += 16) {
      state = mix_pair(key, at, secret[1], state);
    }
    const auto [first, second] = last_pair(key);
    const uint128 product = uint128{first ^ secret[1]} * (second ^ state);
    return folded_product(low_half(product) ^ secret[0] ^ key.size(), high_half(product) ^ secret[1]);
  }

  static std::array<std::uint64_t, 2> last_pair(std::string_view key) {
    const std::size_t length = key.size();
    if (length > 16) {
      return {word_in(key, length - 16), word_in(key, length - 8)};
    }
    if (length < 4) {
      return {wyhash_few_bytes(key), 0};
    }
    const std::size_t gap = length / 8 * 4;
    return {half_in(key, 0) << 32 | half_in(key, gap),
            half_in(key, length - 4) << 32 | half_in(key, length - 4 - gap)};
  }

  static zero_product product_at(std::size_t length, std::size_t offset, std::uint64_t /*seed*/) {
    if (length <= 16) {
      const zero_product halves_apart{
          {key_constant{0, 4, secret[1] >> 32}, key_constant{8, 4, secret[1] & low_mask(32)}}, 12, 16};
      return offset != 0    ? zero_product{}
             : length == 16 ? halves_apart
                            : freeing_next_word(0, std::rotl(secret[1], 32), length);
    }
    if (offset == length - 16) {
      return freeing_next_word(offset, secret[1], length);
    }
    if (offset % 16 != 0) {
      return {};
    }
    // The last product reads the last 16 bytes again.
    return freeing_next_word(offset, secret[offset < striped_bytes(length) ? 1 + offset % 48 / 16 : 1],
                             length - 16);
  }
};

}  // namespace

std::unique_ptr<fixed_hash> make_wyhash_4_3(std::string_view name, hash_parameters parameters) {
  return product_hash_from<wyhash_4_3>(name, std::move(parameters));
}

}  // namespace hashflood::detail
