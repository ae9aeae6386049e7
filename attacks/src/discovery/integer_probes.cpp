// Probes for the algebraic structure of an integer hash.
#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include <hashflood/detail/blind_keys.hpp>

#include "algebra/binary_map.hpp"
#include "algebra/counting.hpp"
#include "algebra/rotation.hpp"
#include "discovery/investigation.hpp"

namespace hashflood::detail {
namespace {

/// `origin` with each bit flipped in turn, and then `origin` itself.
integer_keys bit_flips(uint128 origin, unsigned bits) {
  integer_keys keys(bits + 1, origin);
  for (unsigned bit = 0; bit < bits; ++bit) {
    keys[bit] ^= uint128{1} << bit;
  }
  return keys;
}

/// Fours x, y, combine(x, y), 0.
template <class Combine>
integer_keys combined_fours(investigation& study, unsigned bits, Combine combine) {
  integer_keys keys;
  for (int four = 0; four < 64; ++four) {
    const uint128 x = study.random_integer(bits);
    const uint128 y = study.random_integer(bits);
    keys.insert(keys.end(), {x, y, combine(x, y), 0});
  }
  return keys;
}

/// The bits at each end of a value of `width` bits that `count` different values can share, with one to
/// spare.
unsigned bits_at_each_end(unsigned width, std::size_t count) {
  return (width - std::min(width, doublings_for(count) + 1)) / 2;
}

/// Keys whose values under a·x + b mod M go up in steps of 2^shift.
integer_keys evenly_spaced_values(std::uint64_t inverse, uint128 modulus, unsigned shift,
                                  const investigation& study) {
  integer_keys keys;
  for (uint128 value = 0; value < modulus && keys.size() < study.count(); value += uint128{1} << shift) {
    keys.push_back(value * inverse % modulus);
  }
  return keys;
}

/// The α, as a 64-bit fraction, of a hash ⌊range·frac(x·α + β)⌋, from its `flips` of 0. Each flip gives the
/// fraction of 2^j·α roughly, and so one bit of α exactly: the top bit of a finer estimate.
std::uint64_t recover_fraction(std::span<const std::uint64_t> flips, uint128 range, bool exact) {
  const auto measured = [&](std::size_t bit) {
    return low_half((uint128{difference_mod(flips[bit], flips.back(), range)} << 64) / range);
  };
  constexpr std::uint64_t half = std::uint64_t{1} << 63;
  std::uint64_t fraction = measured(flips.size() - 2);
  if (exact) {
    fraction = (fraction + half / 2) & half;
  }
  for (std::size_t bit = flips.size() - 2; bit-- > 0;) {
    fraction >>= 1;
    fraction |= (measured(bit) - fraction + half / 2) & half;
  }
  return fraction;
}

/// Whether the values are within a twentieth of the range of what α predicts. The last is the value of 0.
bool predicts(std::uint64_t fraction, const integer_keys& keys, std::span<const std::uint64_t> values,
              uint128 range) {
  const uint128 slack = range / 20 + 2;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const std::uint64_t predicted = high_half(low_half(keys[i]) * fraction * range);
    if ((difference_mod(values[i], __int128_t{values.back()} + predicted, range) + slack) % range >
        2 * slack) {
      return false;
    }
  }
  return true;
}

/// The first keys whose products lie in the narrowest arc that holds enough.
void submit_arc(investigation& study, std::uint64_t fraction, uint128 range, unsigned bits) {
  const std::size_t wanted = 2 * study.count();  // The arc may straddle two values.
  const unsigned crowded = std::min(64 - bits + doublings_for(wanted) + 1, 63U);
  const unsigned within_a_value = 64 - std::min(bit_length(range) + 2, 64U);
  const unsigned arc_bits = std::max(crowded, within_a_value);
  integer_keys keys;
  for (arc_visits visits(fraction, {0, low_mask(arc_bits)}); keys.size() < wanted;) {
    const uint128 key = visits.next();
    if (key > wide_mask(bits)) {
      break;
    }
    keys.push_back(key);
  }
  const unsigned unused = static_cast<unsigned>(std::countr_zero(fraction)) >= 32 ? 32 : 0;
  study.submit("multiplicative",
               fmt::format("the hash is multiplicative: the top bits of the key times {:#x} modulo 2^{}",
                           fraction >> unused, 64 - unused),
               keys, crowded <= within_a_value ? shared_mask{} : study.top_bits(63 - arc_bits));
}

}  // namespace

void probe_ignored_bits(investigation& study) {
  const uint128 origin = study.random_integer(study.key_bits());
  const std::vector<std::uint64_t> values = study.ask(bit_flips(origin, study.key_bits()));
  integer_keys ignored;
  for (unsigned bit = 0; bit < study.key_bits(); ++bit) {
    if (values[bit] == values.back()) {
      ignored.push_back(uint128{1} << bit);
    }
  }
  const std::string description =
      fmt::format("the hash ignores {} of the key's {} bits", ignored.size(), study.key_bits());
  study.submit("ignored-bits", description, xor_span(origin, std::move(ignored)).take(study.count()));
}

void probe_modular(investigation& study) {
  integer_keys keys = combined_fours(study, study.key_bits() - 1, std::plus<>());
  keys.insert(keys.end(), {1, 0});
  const std::vector<std::uint64_t> values = study.ask(keys);
  const uint128 modulus = affine_modulus(values, study);
  if (modulus == 0) {
    return;
  }
  const std::uint64_t a =
      difference_mod(study.number(values[values.size() - 2]), study.number(values.back()), modulus);
  const std::string description =
      fmt::format("the hash is the key times {}, plus a constant, modulo {}", a, modulus_text(modulus));
  const std::string name = a != 1 && is_power_of_two(modulus) ? "multiplicative" : "modular";
  study.submit(name, description,
               multiples_of(modulus / wide_gcd(modulus, a), study.count(), study.key_bits()));
  if (study.is_settled()) {
    return;
  }
  const unsigned width = bit_length(modulus - 1);
  const std::optional<std::uint64_t> inverse = wide_inverse(a, modulus);
  if (inverse && width <= study.key_bits()) {
    const unsigned shift = bits_at_each_end(width, study.count());
    study.submit(name, description, evenly_spaced_values(*inverse, modulus, shift, study),
                 study.both_ends(shift));
  }
  if (is_power_of_two(modulus)) {
    // Low bits depend on low bits alone, whatever the multiplier.
    const unsigned usable = std::min(width, study.key_bits());
    const unsigned shift = usable - std::min(usable, doublings_for(study.count()));
    study.submit(name, description, multiples_of(uint128{1} << shift, study.count(), usable),
                 study.low_bits(shift));
  }
}

void probe_linear_integers(investigation& study) {
  if (!is_binary_affine(study.ask(combined_fours(study, study.key_bits(), std::bit_xor<>())))) {
    return;
  }
  const std::vector<std::uint64_t> flips = study.ask(bit_flips(0, study.key_bits()));
  for (const shared_mask mask :
       {shared_mask{}, study.both_ends(bits_at_each_end(study.key_bits(), study.count()))}) {
    std::vector<std::uint64_t> masked = flips;
    for (std::uint64_t& value : masked) {
      value &= mask.bits;
    }
    if (!study.is_settled()) {
      study.submit("gf2-linear", "the hash is linear over GF(2), like a fold or a CRC",
                   xor_span(0, map_from_probes(masked)).take(study.count()), mask);
    }
  }
}

void probe_multiplicative(investigation& study) {
  const unsigned bits = std::min(study.key_bits(), 64U);
  // Wide keys show the range; narrow ones test a fraction whose last bits are unknown.
  integer_keys keys;
  for (unsigned i = 0; i < 512; ++i) {
    keys.push_back(study.random_integer(i < 64 ? bits * 3 / 4 : bits));
  }
  const integer_keys narrow(keys.data(), keys.data() + 64);
  const integer_keys wide = keys;
  const integer_keys flips = bit_flips(0, bits);
  keys.insert(keys.end(), flips.begin(), flips.end());
  std::vector<std::uint64_t> values = study.ask(keys);
  for (std::uint64_t& value : values) {
    value &= low_mask(study.value_bits());
  }
  uint128 range = uint128{*std::max_element(values.begin(), values.end())} + 1;
  const uint128 full_range = uint128{1} << bit_length(range - 1);
  range = range > full_range - full_range / 32 ? full_range : range;
  for (const bool exact : {true, false}) {
    const std::uint64_t fraction = recover_fraction(std::span(values).last(flips.size()), range, exact);
    if (range >= 16 && predicts(fraction, exact ? wide : narrow, values, range)) {
      submit_arc(study, fraction, range, bits);
      return;
    }
  }
}

void probe_known_mixers(investigation& study) {
  integer_keys keys(16);
  std::generate(keys.begin(), keys.end(),
                [&] { return study.random_integer(std::min(study.key_bits(), 64U)); });
  const std::vector<std::uint64_t> values = study.ask(keys);
  for (const mixer& mix : known_mixers()) {
    const std::uint64_t seen = low_mask(std::min(study.value_bits(), mix.bits));
    const auto secret = [&](std::size_t i) { return (values[i] ^ mix(low_half(keys[i]))) & seen; };
    bool matches = seen > 0xFF;
    for (std::size_t i = 1; i < keys.size(); ++i) {
      matches = matches && secret(i) == secret(0);
    }
    if (!matches) {
      continue;
    }
    const unsigned usable = std::min(mix.bits, study.key_bits());
    const unsigned shared = bits_at_each_end(usable, study.count());
    // Where the hash keeps only low bits of the mixer, or few are to spare, all go to the low end.
    const bool both = study.value_bits() == mix.bits && shared > doublings_for(study.count());
    const shared_mask low = 2 * shared >= study.value_bits() ? shared_mask{} : study.low_bits(2 * shared);
    study.submit(fmt::format("invert-{}", mix.name),
                 fmt::format("the hash is the fixed mixer {}, which can be inverted", mix.name),
                 mixer_preimages(mix, both ? shared_bits::both : shared_bits::low,
                                 {study.count(), study.request().rules, study.request().seed}),
                 both ? study.both_ends(shared) : low);
    return;
  }
}

}  // namespace hashflood::detail
