#include <cmath>
#include <ctime>
#include <random>
#include <unordered_set>

#include "hashes.hpp"
#include "other_designs.hpp"

namespace hashflood::test {
namespace {

specimen floods(std::string name, table_check check) {
  return {std::move(name), outcome::floods, std::move(check)};
}

u64 private_mixer(u64 key) {
  key = (key ^ key >> 29) * 0xD6E8FEB86659FD93;
  key = (key ^ key >> 31) * 0xA0761D6478BD642F;
  return key ^ key >> 32;
}

/// A sound hash of a weak one keeps only the collisions of the whole value.
template <class Function>
hasher_maker<text> well_finished(Function inner) {
  return seeded<text>([=](const text& key, u64 seed) { return keyed_number(inner(key, seed), seed); });
}

std::vector<specimen> number_variants() {
  using signed_chains = chained_table<std::int32_t>;
  const auto widened = [](std::int32_t key) { return static_cast<u64>(key); };
  return {
      floods("01_signed_32_bits", opaque<signed_chains>(fixed<std::int32_t>(widened))),
      floods("01_sum_of_halves_then_seed", opaque<number_chains>(seeded<u64>([](u64 key, u64 seed) {
               return keyed_number(static_cast<u32>(key + (key >> 32)), seed);
             }))),
      floods("01_truncated_double", opaque<chained_table<double>>(seeded<double>([](double key, u64 seed) {
               return keyed_number(std::bit_cast<u64>(key) >> 32, seed);
             }))),
      floods("02_own_primes",
             opaque<signed_chains>(fixed<std::int32_t>(widened),
                                   {.slot = slot_by::prime, .growth = 1.7, .first_size = 7})),
      floods("02_large_fixed_prime",
             opaque<number_chains>(fixed<u64>(unchanged), {.slot = slot_by::prime, .first_size = 50'021})),
      floods("02_standard_doubles", standard<std::unordered_set<double>>()),
      floods("03_private_mixer",
             opaque<number_slots>(fixed<u64>(private_mixer), {.probe = probing::quadratic})),
      floods("03_multiplier_top_bits",
             opaque<number_slots>(fixed<u64>([](u64 key) { return key * 0xD1342543DE82EF95; }), by_top)),
      floods("05_added_seed_prime",
             opaque<number_chains>(seeded<u64>([](u64 key, u64 seed) { return private_mixer(key) + seed; }),
                                   by_prime)),
      floods("05_xored_seed_probing",
             opaque<number_slots>(seeded<u64>([](u64 key, u64 seed) { return private_mixer(key) ^ seed; }),
                                  by_top)),
      floods("05_multiplied_seed_probing", opaque<number_slots>(seeded<u64>([](u64 key, u64 seed) {
               return private_mixer(key) * (seed | 1);
             }))),
      floods("07_crc_of_a_number", opaque<number_chains>(seeded<u64>([](u64 key, u64 seed) {
               const auto bytes = std::bit_cast<std::array<char, 8>>(key);
               return keyed_number(reflected_crc({bytes.data(), bytes.size()}, detail::crc32c_generator,
                                                 static_cast<u32>(seed)),
                                   seed);
             }))),
      floods("09_small_integers", opaque<number_chains>(seeded<u64>([](u64 key, u64 seed) {
                                                          return key >> 32 == 0 ? private_mixer(key)
                                                                                : keyed_number(key, seed);
                                                        }),
                                                        by_prime)),
      floods("09_whole_doubles",
             opaque<chained_table<double>>(seeded<double>([](double key, u64 seed) {
                                             return std::abs(key) < 1e15 && key == std::floor(key)
                                                        ? static_cast<u64>(std::abs(key))
                                                        : keyed_number(std::bit_cast<u64>(key), seed);
                                           }),
                                           by_prime)),
      floods(
          "10_double_hashing",
          opaque<number_slots>(fixed<u64>(unchanged),
                               {.slot = slot_by::prime, .first_size = 17, .probe = probing::double_hashing})),
      floods("10_perturbed", opaque<number_slots>(fixed<u64>(private_mixer),
                                                  {.most_load = 0.66, .probe = probing::perturbed})),
      floods("11_low_bits",
             exposed<number_slots>(fixed<u64>([](u64 key) { return keyed_number(key, process_seed); }),
                                   {.most_load = 0.9})),
      floods("12_large_fixed_table",
             opaque<number_slots>(sound<u64>, {.first_size = 16'384,
                                               .probe = probing::quadratic,
                                               .erased = markers::reused_never_cleared})),
      floods("12_endless_insert", opaque<number_slots>(sound<u64>, {.erased = markers::never_reused})),
      floods("12_groups", opaque<grouped_table>(sound<u64>, {.erased = markers::reused_never_cleared})),
      floods("13_time_in_seconds", opaque<number_chains>([] {
               return hasher<u64>([seed = static_cast<u64>(std::time(nullptr))](u64 key) {
                 return keyed_number(key, seed);
               });
             })),
      floods("13_unseeded_generator", opaque<number_slots>([] {
               static std::mt19937_64 generator;
               return hasher<u64>([seed = generator()](u64 key) { return keyed_number(key, seed); });
             })),
      floods("14_other_constant_top_bits", opaque<number_slots>(seeded<u64>([](u64 key, u64 seed) {
                                                                  return folded_product(key ^ seed,
                                                                                        0xE7037ED1A0B428DB);
                                                                }),
                                                                by_top)),
      floods("14_narrow", opaque<signed_chains>(seeded<std::int32_t>([](std::int32_t key, u64 seed) {
               const u64 product = u64{static_cast<u32>(key) ^ static_cast<u32>(seed)} * 0x85EBCA6B;
               return product ^ product >> 32;
             }))),
      floods("15_never_grows", opaque<number_chains>(sound<u64>, {.most_load = 1e9, .first_size = 8})),
      {"16_private_mixer_grows", outcome::out_of_memory,
       opaque<number_chains>(fixed<u64>(private_mixer), {.reaction = when_long::grow, .long_run = 48})},
      {"16_aborts", outcome::crashed,
       opaque<number_chains>(fixed<u64>(private_mixer), {.reaction = when_long::abort, .long_run = 32})}};
}

std::vector<specimen> string_variants() {
  using detail::hash_bytes;
  const auto sampled = [](const text& key, u64 seed) {
    text sample;
    for (std::size_t at = key.size(), step = key.size() / 32 + 1; at >= step; at -= step) {
      sample += key[at - 1];
    }
    return keyed(sample, seed);
  };
  const auto bypass = [](std::size_t shortest, std::size_t longest) {
    return seeded<text>([=](const text& key, u64 seed) {
      return keyed(key, key.size() >= shortest && key.size() <= longest ? 0 : seed);
    });
  };
  return {
      floods("02_standard_strings", standard<std::unordered_set<text>>()),
      floods("04_other_multiplier", exposed<text_chains>(seeded<text>([](const text& key, u64 seed) {
                                                           return polynomial(key, 0x100000001B3, seed);
                                                         }),
                                                         by_prime, {.max_length = 200})),
      floods("04_secret_multiplier_32", opaque<text_slots>(well_finished([](const text& key, u64 seed) {
               return static_cast<u32>(polynomial(key, seed | 1, seed >> 32));
             }))),
      floods("04_secret_multiplier_64", opaque<text_chains>(well_finished([](const text& key, u64 seed) {
               return polynomial(key, seed | 1, 0);
             }))),
      floods("05_fnv_then_seed", opaque<text_chains>(well_finished([](const text& key, u64) {
               return fnv1a<u32>(key, 0x811C9DC5, 0x01000193);
             }))),
      floods("05_private_32_bits", exposed<text_chains>(well_finished([](const text& key, u64) {
               return fnv1a<u32>(key, 77, 0x2C9277B5);
             }))),
      floods("06_murmur2_32", opaque<text_slots>(seeded<text>([](const text& key, u64 seed) {
               return hash_bytes(detail::murmur2_32{{}, static_cast<u32>(seed)}, key);
             }))),
      floods("06_murmur2_64", opaque<text_chains>(seeded<text>([](const text& key, u64 seed) {
                                                    return hash_bytes(detail::murmur2_64{{}, seed}, key);
                                                  }),
                                                  by_prime)),
      floods("06_xxh32_short", opaque<text_chains>(seeded<text>([](const text& key, u64 seed) {
                                                     return detail::xxh32::hash(static_cast<u32>(seed), key);
                                                   }),
                                                   {}, {.alphabet = "bytes", .max_length = 20})),
      floods("07_crc64", opaque<text_slots>(seeded<text>([](const text& key, u64 seed) {
               return reflected_crc(key, 0xC96C5795D7870F42, seed);
             }))),
      floods("07_crc64_finished", opaque<text_chains>(well_finished([](const text& key, u64 seed) {
               return reflected_crc(key, 0x95AC9329AC4BC9B5, seed);
             }))),
      floods("07_other_generator", exposed<text_chains>(well_finished([](const text& key, u64 seed) {
                                                          return reflected_crc(key, 0xEB31D82E,
                                                                               static_cast<u32>(seed));
                                                        }),
                                                        {}, {.alphabet = "alnum"})),
      floods("08_first_100", opaque<text_slots>(seeded<text>(
                                 [](const text& key, u64 seed) { return keyed(key.substr(0, 100), seed); }))),
      floods("08_sampled", opaque<text_chains>(seeded<text>(sampled))),
      floods("08_leading_nuls", opaque<text_chains>(seeded<text>([](const text& key, u64 seed) {
               return keyed(key.substr(std::min(key.find_first_not_of('\0'), key.size())), seed);
             }))),
      floods("09_short_keys", opaque<text_slots>(bypass(0, 4))),
      floods("09_long_keys", opaque<text_chains>(bypass(65, 1 << 20))),
      floods("09_length_alone", opaque<text_chains>(seeded<text>([](const text& key, u64 seed) {
               return key.size() > 1000 ? key.size() : keyed(key, seed);
             }))),
      floods("09_decimal_prime", opaque<text_chains>(seeded<text>([](const text& key, u64 seed) {
                                                       return is_decimal(key, 9) ? decimal_value(key)
                                                                                 : keyed(key, seed);
                                                     }),
                                                     by_prime)),
      floods("11_strings",
             exposed<text_slots>(fixed<text>([](const text& key) { return keyed(key, process_seed); }),
                                 {.slot = slot_by::top_bits, .most_load = 0.5})),
      floods("15_strings", standard<scanned_list<text>>()),
      {"16_doubles", outcome::out_of_memory,
       opaque<text_chains>(seeded<text>([](const text& key, u64 seed) { return polynomial(key, 31, seed); }),
                           {.reaction = when_long::grow, .long_run = 16})}};
}

}  // namespace

std::vector<specimen> fault_variants() {
  std::vector<specimen> all = number_variants();
  for (specimen& each : string_variants()) {
    all.push_back(std::move(each));
  }
  return all;
}

}  // namespace hashflood::test
