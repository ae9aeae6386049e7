// The integer hashes in common use. All but CPython's read only the low word of a wider key, as a cast does.
#include <array>

#include <fmt/format.h>

#include <hashflood/error.hpp>

#include "hashes/basic_hash.hpp"
#include "hashes/makers.hpp"

namespace hashflood::detail {
namespace {

constexpr mixer wang32_mixer{"wang32", 32, {{{(1 << 15) - 1, low_mask(32), 12}, {5, 0, 4}, {2057, 0, 16}}}};

std::unique_ptr<fixed_hash> make_mixer_hash(std::string_view name, hash_parameters parameters,
                                            const mixer& mix) {
  return hash_from<uint128>({name, std::move(parameters), mix.bits, mix, mix.bits},
                            [mix](uint128 key) { return mix(low_half(key)); });
}

}  // namespace

std::span<const mixer> known_mixers() {
  static constexpr std::array mixers{
      mixer{"identity", 64, {}},
      mixer{"fibonacci64", 64, {{{golden_ratio_64}}}},
      mixer{"fibonacci32", 32, {{{0x9E3779B9}}}},
      mixer{"knuth32", 32, {{{2654435761}}}},
      boost_mixer,
      splitmix64_mixer,
      mixer{"splitmix64-finalizer",
            64,
            {{{1, 0, 30}, {0xBF58476D1CE4E5B9, 0, 27}, {0x94D049BB133111EB, 0, 31}}}},
      murmur64_mixer,
      murmur32_mixer,
      mixer{"murmur-fmix64-half", 64, {{{1, 0, 33}, {0xFF51AFD7ED558CCD, 0, 33}}}},
      mixer{"boost-hash-mix", 64, {{{1, 0, 32}, {0xE9846AF9B1A615D, 0, 32}, {0xE9846AF9B1A615D, 0, 28}}}},
      mixer{"fibonacci64-folded", 64, {{{golden_ratio_64, 0, 32}}}},
      mixer{"fx64", 64, {{{0x517CC1B727220A95}}}},
      mixer{"xxh64-avalanche", 64, {{{1, 0, 33}, {0xC2B2AE3D27D4EB4F, 0, 29}, {0x165667B19E3779F9, 0, 32}}}},
      mixer{"xxh3-avalanche", 64, {{{1, 0, 37}, {0x165667919E3779F9, 0, 32}}}},
      xxh32_mixer,
      mixer{"wang64", 64, {{{(1 << 21) - 1, low_mask(64), 24}, {265, 0, 14}, {21, 0, 28}, {0x80000001}}}},
      mixer{"degski64", 64, {{{1, 0, 32}, {0xD6E8FEB86659FD93, 0, 32}, {0xD6E8FEB86659FD93, 0, 32}}}},
      mixer{"lowbias32", 32, {{{1, 0, 16}, {0x7FEB352D, 0, 15}, {0x846CA68B, 0, 16}}}},
      mixer{"mueller32", 32, {{{1, 0, 16}, {0x45D9F3B, 0, 16}, {0x45D9F3B, 0, 16}}}},
      wang32_mixer,
      mixer{"java-spread", 32, {{{1, 0, 16}}}},
  };
  return mixers;
}

std::unique_ptr<fixed_hash> make_identity(std::string_view name, hash_parameters parameters) {
  const unsigned bits = settle_word_bits(parameters, 64);
  return hash_from<uint128>(
      {name, std::move(parameters), bits, residue_form{.period = uint128{1} << bits}, bits},
      [mask = low_mask(bits)](uint128 key) { return low_half(key) & mask; });
}

std::unique_ptr<fixed_hash> make_xor_fold(std::string_view name, hash_parameters parameters) {
  const unsigned bits = settle_word_bits(parameters, 64, 2);
  if (bits % 2 != 0) {
    throw input_error(fmt::format("{} needs an even --word-bits, not {}", name, bits));
  }
  return hash_from<uint128>(
      {name, std::move(parameters), bits / 2, binary_linear_form{}, bits},
      [half = bits / 2](uint128 key) { return (low_half(key) ^ low_half(key) >> half) & low_mask(half); });
}

std::unique_ptr<fixed_hash> make_splitmix64(std::string_view name, hash_parameters parameters) {
  return make_mixer_hash(name, std::move(parameters), splitmix64_mixer);
}

std::unique_ptr<fixed_hash> make_murmur_finalizer(std::string_view name, hash_parameters parameters) {
  const unsigned bits = settle_word_bits(parameters, 64);
  if (bits != 32 && bits != 64) {
    throw input_error(fmt::format("{} needs --word-bits 32 or 64, not {}", name, bits));
  }
  return make_mixer_hash(name, std::move(parameters), bits == 32 ? murmur32_mixer : murmur64_mixer);
}

std::unique_ptr<fixed_hash> make_boost_mixer(std::string_view name, hash_parameters parameters) {
  return make_mixer_hash(name, std::move(parameters), boost_mixer);
}

std::unique_ptr<fixed_hash> make_wang32(std::string_view name, hash_parameters parameters) {
  return make_mixer_hash(name, std::move(parameters), wang32_mixer);
}

std::unique_ptr<fixed_hash> make_boost_mulx(std::string_view name, hash_parameters parameters) {
  const std::uint64_t buckets = parameters.buckets.value_or(0);
  // Boost takes the top bits.
  return hash_from<uint128>({name, std::move(parameters), 64, boost_mulx, 64, true}, [buckets](uint128 key) {
    const std::uint64_t value = boost_mulx(low_half(key));
    return buckets == 0 ? value : high_half(uint128{value} * buckets);
  });
}

std::unique_ptr<fixed_hash> make_cpython_int(std::string_view name, hash_parameters parameters) {
  static constexpr std::uint64_t modulus = low_mask(61);
  // Python's integers have no word size, so keys are as wide as hashflood's.
  return hash_from<uint128>({name, std::move(parameters), 61, residue_form{.period = modulus}, 128},
                            [](uint128 key) { return remainder_of(key, modulus); });
}

}  // namespace hashflood::detail
