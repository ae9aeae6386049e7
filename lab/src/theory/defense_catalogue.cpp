#include <algorithm>
#include <array>
#include <bit>
#include <type_traits>

#include <fmt/format.h>

#include <hashflood/defenses.hpp>
#include <hashflood/detail/families/random_linear.hpp>
#include <hashflood/detail/siphash.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/detail/theory/defense_catalogue.hpp>
#include <hashflood/families.hpp>

namespace hashflood::detail {
namespace {

using bucket_list = std::vector<std::uint64_t>;

std::uint64_t fit_any(std::uint64_t wanted) { return std::max<std::uint64_t>(wanted, 1); }

std::uint64_t fit_power_of_two(std::uint64_t wanted) {
  assume(wanted <= std::uint64_t{1} << 63, "no power of two of 64 bits is that large");
  return std::bit_ceil(wanted);
}

template <class Key, std::invocable<const Key&> Hash>
bucket_list each_bucket(const std::vector<Key>& keys, const Hash& hash) {
  bucket_list buckets(keys.size());
  std::transform(keys.begin(), keys.end(), buckets.begin(), hash);
  return buckets;
}

template <class Family>
bucket_list word_buckets(const key_list& keys, std::uint64_t buckets, experiment_seed seed) {
  const auto* integers = std::get_if<integer_keys>(&keys);
  assume(integers != nullptr, "this family takes integer keys, not strings; seeded-hash takes both");
  replay_source source(seed);
  const Family member = Family::drawn_from(source, buckets);
  return each_bucket(*integers, [&](uint128 key) {
    if (high_half(key) != 0) {
      throw input_error(
          fmt::format("this family takes keys of up to 64 bits, and {} is wider; seeded-hash "
                      "takes 128",
                      to_decimal(key)));
    }
    return member(low_half(key));
  });
}

bucket_list dot_product_buckets(const key_list& keys, std::uint64_t buckets, experiment_seed seed) {
  const auto* strings = std::get_if<string_keys>(&keys);
  if (strings == nullptr) {
    return word_buckets<dot_product>(keys, buckets, seed);
  }
  // Coefficients are drawn in order, so a longer key in the batch leaves the others' buckets as they were.
  std::size_t longest = 0;
  for (const std::string& key : *strings) {
    longest = std::max(longest, key.size());
  }
  replay_source source(seed);
  return each_bucket(*strings,
                     string_dot_product::drawn_from(source, buckets, static_cast<std::uint32_t>(longest)));
}

bucket_list oracle_buckets(const key_list& keys, std::uint64_t buckets, experiment_seed seed) {
  replay_source source(seed);
  return std::visit(
      [&]<class Key>(const std::vector<Key>& list) {
        return each_bucket(list, random_oracle<Key>::drawn_from(source, buckets));
      },
      keys);
}

bucket_list seeded_hash_buckets(const key_list& keys, std::uint64_t buckets, experiment_seed seed) {
  some_buckets(buckets);
  replay_source source(seed);
  if (const auto* strings = std::get_if<string_keys>(&keys)) {
    const auto hash = seeded_hash<std::string>::drawn_from(source);
    return each_bucket(*strings, [&](const std::string& key) { return hash(key) % buckets; });
  }
  // A key's bucket must not depend on the rest of its batch, so each width has a member of its own.
  const auto narrow = seeded_hash<std::uint64_t>::drawn_from(source);
  const auto wide = seeded_hash<uint128>::drawn_from(source);
  return each_bucket(std::get<integer_keys>(keys), [&](uint128 key) {
    return (high_half(key) == 0 ? narrow(low_half(key)) : wide(key)) % buckets;
  });
}

template <int CompressionRounds, int FinalRounds>
bucket_list sip_buckets(const key_list& keys, std::uint64_t buckets, experiment_seed seed) {
  some_buckets(buckets);
  replay_source source(seed);
  const sip_key secret{source.next(), source.next()};
  const auto bucket = [&](auto message) {
    return siphash<CompressionRounds, FinalRounds>(secret, message) % buckets;
  };
  if (const auto* strings = std::get_if<string_keys>(&keys)) {
    return each_bucket(*strings, [&](std::string_view key) { return bucket(key); });
  }
  return each_bucket(std::get<integer_keys>(keys), [&](uint128 key) {
    const auto bytes = std::bit_cast<std::array<char, sizeof key>>(key);
    return high_half(key) == 0 ? bucket(low_half(key)) : bucket(std::string_view(bytes.data(), bytes.size()));
  });
}

}  // namespace

std::span<const defense_entry> defense_catalogue() {
  static const std::vector<defense_entry> rows{
      {"carter-wegman", "((a*x + b) mod p) mod m, with p = 2^89-1", 1, true, false, fit_any,
       word_buckets<carter_wegman>},
      {"dot-product", "the key's digits times random coefficients, mod a prime m", 1, true, true,
       prime_at_least, dot_product_buckets},
      {"multiply-shift", "the top bits of a*x mod 2^64, with a odd", 2, true, false, fit_power_of_two,
       word_buckets<multiply_shift>},
      {"multiply-add-shift", "the top bits of (a*x + b) mod 2^128; pairwise independent", 1, true, false,
       fit_power_of_two, word_buckets<multiply_add_shift>},
      {"tabulation", "the XOR of one random table entry per byte; 3-independent", 1, true, false,
       fit_power_of_two, word_buckets<tabulation>},
      {"k-independent", "a random polynomial of degree 4 mod 2^89-1; 5-independent", 1, true, false, fit_any,
       word_buckets<k_independent>},
      {"random-oracle", "a truly random function: the ideal, which must store every key", 1, true, true,
       fit_any, oracle_buckets},
      {"seeded-hash", "the library's drop-in hasher: a universal hash, then a fixed mixer", 1, true, true,
       fit_any, seeded_hash_buckets},
      {"siphash13", "SipHash-1-3 with a secret key; believed pseudorandom", std::nullopt, true, true, fit_any,
       sip_buckets<1, 3>},
      {"siphash24", "SipHash-2-4 with a secret key; believed pseudorandom", std::nullopt, true, true, fit_any,
       sip_buckets<2, 4>},
      {"linear", "a*x mod m with a random a: the negative example, no defense", std::nullopt, true, false,
       fit_any, word_buckets<random_linear>, true},
  };
  return rows;
}

}  // namespace hashflood::detail
