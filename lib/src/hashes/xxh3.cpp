// XXH3_64bits_withSeed, whose values have been fixed since xxHash 0.8.0. The tests compare it with libxxhash,
// and pin values from its version 0.8.1.
#include <bit>

#include "hashes/makers.hpp"
#include "hashes/product_hash.hpp"

namespace hashflood::detail {
namespace {

struct xxh3_64 {
  using secret_words = std::array<std::uint64_t, 24>;
  static constexpr secret_words secret{
      0xBE4BA423396CFEB8, 0x1CAD21F72C81017C, 0xDB979083E96DD4DE, 0x1F67B3B7A4A44072, 0x78E5C0CC4EE679CB,
      0x2172FFCC7DD05A82, 0x8E2443F7744608B8, 0x4C263A81E69035E0, 0xCB00C391BB52283C, 0xA32E531B8B65D088,
      0x4EF90DA297486471, 0xD8ACDEA946EF1938, 0x3F349CE33F76FAA8, 0x1D4F0BC7C7BBDCF9, 0x3159B4CD4BE0518A,
      0x647378D9C97E9FC8, 0xC3EBD33483ACC5EA, 0xEB6313FAFFA081C5, 0x49DAF0B751DD0D17, 0x9E68D429265516D3,
      0xFCA1477D58BE162B, 0xCE31D07AD1B8F88F, 0x280416958F3ACB45, 0x7E404BBBCAFBD7AF};
  static constexpr std::array<std::uint64_t, 3> primes32{0x9E3779B1, 0x85EBCA77, 0xC2B2AE3D};
  static constexpr std::array<std::uint64_t, 5> primes64{
      0x9E3779B185EBCA87, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9, 0x85EBCA77C2B2AE63, 0x27D4EB2F165667C5};
  static constexpr std::size_t longest_medium = 240;
  static constexpr std::size_t stripe = 64;
  static constexpr std::size_t block = 1024;

  /// The secret is also read between its words.
  static std::uint64_t secret_at(const secret_words& words, std::size_t offset) {
    return load<std::uint64_t>(reinterpret_cast<const char*>(words.data()) + offset);
  }

  static std::uint64_t avalanche(std::uint64_t x) {
    x = (x ^ x >> 37) * 0x165667919E3779F9;
    return x ^ x >> 32;
  }

  static std::uint64_t xxh64_avalanche(std::uint64_t x) {
    x = (x ^ x >> 33) * primes64[1];
    x = (x ^ x >> 29) * primes64[2];
    return x ^ x >> 32;
  }

  static std::uint64_t hash(std::string_view key, std::uint64_t seed) {
    if (key.size() <= 16) {
      return hash_short(key, seed);
    }
    return key.size() <= longest_medium ? hash_medium(key, seed) : hash_long(key, seed);
  }

  static std::uint64_t hash_short(std::string_view key, std::uint64_t seed) {
    const std::size_t length = key.size();
    if (length > 8) {
      const std::uint64_t first = word_in(key, 0) ^ ((secret[3] ^ secret[4]) + seed);
      const std::uint64_t last = word_in(key, length - 8) ^ ((secret[5] ^ secret[6]) - seed);
      return avalanche(length + __builtin_bswap64(first) + last + folded_product(first, last));
    }
    if (length >= 4) {
      constexpr std::uint64_t multiplier = 0x9FB21C651E98DF25;
      const std::uint64_t spread_seed = seed ^ __builtin_bswap64(seed & low_mask(32));
      std::uint64_t x =
          (half_in(key, 0) << 32 | half_in(key, length - 4)) ^ ((secret[1] ^ secret[2]) - spread_seed);
      x = (x ^ std::rotl(x, 49) ^ std::rotl(x, 24)) * multiplier;
      x = (x ^ ((x >> 35) + length)) * multiplier;
      return x ^ x >> 28;
    }
    if (length == 0) {
      return xxh64_avalanche(seed ^ secret[7] ^ secret[8]);
    }
    const std::uint64_t packed =
        byte_in(key, length / 2) << 24 | byte_in(key, 0) << 16 | length << 8 | byte_in(key, length - 1);
    return xxh64_avalanche(packed ^ (((secret[0] ^ secret[0] >> 32) & low_mask(32)) + seed));
  }

  /// A medium key is read in pairs of words: some from its front and some from its back, which may overlap.
  struct medium_layout {
    std::size_t length;

    bool is_even_split() const { return length <= 128; }
    std::size_t front_end() const { return (is_even_split() ? (length + 31) / 32 : length / 16) * 16; }
    std::size_t back_begin() const { return length - (is_even_split() ? front_end() : 16); }
    /// Where in the secret the masks are for the pair at `at`.
    std::size_t front_masks(std::size_t at) const {
      return is_even_split() ? 2 * at : at < 128 ? at : at - 125;
    }
    std::size_t back_masks(std::size_t at) const { return is_even_split() ? 2 * (length - at) - 16 : 119; }
  };

  static std::array<std::uint64_t, 2> pair_masks(std::size_t offset, std::uint64_t seed) {
    return {secret_at(secret, offset) + seed, secret_at(secret, offset + 8) - seed};
  }

  static std::uint64_t hash_medium(std::string_view key, std::uint64_t seed) {
    const medium_layout layout{key.size()};
    std::uint64_t sum = key.size() * primes64[0];
    const auto add = [&](std::size_t at, std::size_t masks) {
      const auto [first, second] = pair_masks(masks, seed);
      sum += mix_pair(key, at, first, second);
    };
    for (std::size_t at = 0; at < layout.front_end(); at += 16) {
      add(at, layout.front_masks(at));
      if (at + 16 == 128) {
        sum = avalanche(sum);
      }
    }
    for (std::size_t at = layout.back_begin(); at < key.size(); at += 16) {
      add(at, layout.back_masks(at));
    }
    return avalanche(sum);
  }

  static std::uint64_t seeded_word(std::size_t index, std::uint64_t seed) {
    return index % 2 == 0 ? secret[index] + seed : secret[index] - seed;
  }

  static std::uint64_t hash_long(std::string_view key, std::uint64_t seed) {
    secret_words seeded{};
    for (std::size_t i = 0; i < seeded.size(); ++i) {
      seeded[i] = seeded_word(i, seed);
    }
    std::array sums{primes32[2], primes64[0], primes64[1], primes64[2],
                    primes64[3], primes32[1], primes64[4], primes32[0]};
    const auto add_stripe = [&](std::size_t at, std::size_t masks) {
      for (std::size_t lane = 0; lane < sums.size(); ++lane) {
        const std::uint64_t word = word_in(key, at + 8 * lane);
        const std::uint64_t masked = word ^ secret_at(seeded, masks + 8 * lane);
        sums[lane] += (masked & low_mask(32)) * (masked >> 32);
        sums[lane ^ 1] += word;
      }
    };
    for (std::size_t at = 0; at + stripe < key.size(); at += stripe) {
      add_stripe(at, at % block / stripe * 8);
      if ((at + stripe) % block == 0) {
        for (std::size_t lane = 0; lane < sums.size(); ++lane) {
          sums[lane] = (sums[lane] ^ sums[lane] >> 47 ^ seeded[16 + lane]) * primes32[0];
        }
      }
    }
    add_stripe(key.size() - stripe, 121);
    std::uint64_t total = key.size() * primes64[0];
    for (std::size_t lane = 0; lane < sums.size(); lane += 2) {
      total += folded_product(sums[lane] ^ secret_at(seeded, 11 + 8 * lane),
                              sums[lane + 1] ^ secret_at(seeded, 19 + 8 * lane));
    }
    return avalanche(total);
  }

  static zero_product product_at(std::size_t length, std::size_t offset, std::uint64_t seed) {
    // A short key's words are added to their product, so neither is ever ignored.
    if (length <= 16 || offset + 8 > length) {
      return {};
    }
    return length <= longest_medium ? medium_product_at({length}, offset, seed)
                                    : long_product_at(length, offset, seed);
  }

  /// Either word of a pair frees the other, but not in the bytes that both the front and the back read.
  static zero_product medium_product_at(medium_layout layout, std::size_t offset, std::uint64_t seed) {
    const auto within = [&](std::size_t pair, std::size_t masks, std::size_t begin, std::size_t end) {
      const std::size_t word = (offset - pair) / 8;
      const std::size_t other = pair + 8 * (1 - word);
      return zero_product{{key_constant{offset, 8, pair_masks(masks, seed)[word]}},
                          std::max(other, begin),
                          std::min(other + 8, end)};
    };
    if (offset % 8 == 0 && offset < layout.front_end()) {
      const std::size_t pair = offset - offset % 16;
      const zero_product front = within(pair, layout.front_masks(pair), 0, layout.back_begin());
      if (front.free_begin < front.free_end) {
        return front;
      }
    }
    if (offset < layout.back_begin() || (offset - layout.back_begin()) % 8 != 0) {
      return {};
    }
    const std::size_t pair = offset - (offset - layout.back_begin()) % 16;
    return within(pair, layout.back_masks(pair), layout.front_end(), layout.length);
  }

  /// A long key's words are multiplied half by half, and also added up. So it takes two words of one lane and
  /// block, both before the last stripe: their low halves zero the products, and their high halves keep a
  /// sum.
  static zero_product long_product_at(std::size_t length, std::size_t offset, std::uint64_t seed) {
    const std::size_t twin = offset + stripe;
    if (offset % 8 != 0 || twin / block != offset / block || twin + 8 > length - stripe) {
      return {};
    }
    const auto low_mask_at = [&](std::size_t at) {
      return key_constant{at, 4, seeded_word(at % block / stripe + at % stripe / 8, seed) & low_mask(32)};
    };
    return {{low_mask_at(offset), low_mask_at(twin)}, offset + 4, offset + 8, stripe};
  }
};

}  // namespace

std::unique_ptr<fixed_hash> make_xxh3(std::string_view name, hash_parameters parameters) {
  return product_hash_from<xxh3_64>(name, std::move(parameters));
}

}  // namespace hashflood::detail
