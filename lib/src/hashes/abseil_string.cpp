// absl::Hash<std::string> in Abseil 20220623 on x86-64; other releases differ. Abseil's seed is the address
// of a global. The tests compare it with Debian's libabsl-dev, and pin values from it.
#include "hashes/makers.hpp"
#include "hashes/wyhash.hpp"

namespace hashflood::detail {
namespace {

struct abseil_20220623 {
  /// For more than 16 bytes. The constants are digits of pi.
  using chunk_hash = wyhash_2020<0x243F6A8885A308D3, 0x13198A2E03707344, 0xA4093822299F31D0,
                                 0x082EFA98EC4E6C89, 0x452821E638D01377>;
  static constexpr std::size_t chunk_bytes = 1024;

  static std::uint64_t absorb(std::uint64_t state, std::uint64_t word) {
    return folded_product(state + word, 0x9DDFEA08EB382D69);
  }

  static std::uint64_t hash(std::string_view key, std::uint64_t seed) {
    std::uint64_t state = seed;
    const std::size_t length = key.size();
    while (key.size() > 16) {
      const std::string_view chunk = key.substr(0, chunk_bytes);
      state = absorb(state, chunk_hash::hash(chunk, seed));
      key.remove_prefix(chunk.size());
    }
    if (key.size() > 8) {
      state = absorb(state, word_in(key, 0));
      key.remove_prefix(8);
    }
    return absorb(key.empty() ? state : absorb(state, padded_word(key)), length);
  }

  /// From 1 to 8 bytes, by reads that overlap, which is quicker than a copy of any length.
  static std::uint64_t padded_word(std::string_view bytes) {
    const std::size_t last = bytes.size() - 1;
    const std::size_t middle = bytes.size() / 2;
    return last >= 3
               ? half_in(bytes, 0) | half_in(bytes, last - 3) << 8 * (last - 3)
               : byte_in(bytes, 0) | byte_in(bytes, middle) << 8 * middle | byte_in(bytes, last) << 8 * last;
  }

  static zero_product product_at(std::size_t length, std::size_t offset, std::uint64_t seed) {
    const std::size_t chunk = offset - offset % chunk_bytes;
    if (length - chunk <= 16) {
      return {};
    }
    zero_product product =
        chunk_hash::product_at(std::min(length - chunk, chunk_bytes), offset - chunk, seed);
    product.constants[0].offset += chunk;
    product.free_begin += chunk;
    product.free_end += chunk;
    return product;
  }
};

}  // namespace

std::unique_ptr<fixed_hash> make_abseil_string(std::string_view name, hash_parameters parameters) {
  return product_hash_from<abseil_20220623>(name, std::move(parameters));
}

}  // namespace hashflood::detail
