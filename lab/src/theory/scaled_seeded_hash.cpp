#include <algorithm>
#include <array>
#include <numeric>
#include <optional>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/hashing/universal_function.hpp>
#include <hashflood/detail/theory/scaled_seeded_hash.hpp>

namespace hashflood::detail {
namespace {

/// A string whose letters are whole words.
using scaled_string = std::vector<std::uint64_t>;
using scaled_composite = std::vector<std::optional<std::uint64_t>>;

std::string scaled_name(std::uint64_t word) { return to_decimal(word); }

std::string scaled_name(const std::optional<std::uint64_t>& item) {
  return item ? to_decimal(*item) : "none";
}

template <class Item>
std::string scaled_name(const std::vector<Item>& items) {
  std::vector<std::string> names(items.size());
  std::transform(items.begin(), items.end(), names.begin(),
                 [](const Item& item) { return scaled_name(item); });
  return "[" + join(names) + "]";
}

template <class Item>
std::vector<std::vector<Item>> lists_of(const std::vector<Item>& items, std::size_t shortest,
                                        std::size_t longest) {
  std::vector<std::vector<Item>> lists(1);
  for (std::size_t stem = 0; lists[stem].size() < longest; ++stem) {
    for (const Item& item : items) {
      lists.push_back(lists[stem]);
      lists.back().push_back(item);
    }
  }
  std::erase_if(lists, [shortest](const std::vector<Item>& list) { return list.size() < shortest; });
  return lists;
}

/// `hash(seed, key)` gives the bucket, for a seed of `Words` words of `Bits` bits.
template <unsigned Bits, std::size_t Words, class Key, class Hash>
family_model scaled_family(const std::string& definition, const std::vector<Key>& keys, std::uint64_t buckets,
                           fraction bound, Hash hash) {
  const auto member_of = [keys, hash](const coefficient_list& member, std::span<const std::uint64_t> indices,
                                      std::span<std::uint64_t> values) {
    std::array<std::uint64_t, Words> seed{};
    std::transform(member.begin(), member.end(), seed.begin(), low_half);
    std::transform(indices.begin(), indices.end(), values.begin(),
                   [&](std::uint64_t index) { return hash(std::span(std::as_const(seed)), keys[index]); });
  };
  return {.definition = definition,
          .buckets = buckets,
          .universe = keys.size(),
          .ranges = coefficient_list(Words, uint128{1} << Bits),
          .bound = bound,
          .evaluate = member_of,
          .key_name = [keys](std::uint64_t index) { return scaled_name(keys[index]); }};
}

family_model scaled_integers(const std::string& bits_read, unsigned shift) {
  using steps = universal_steps<4>;
  std::vector<std::uint64_t> keys(16);
  std::iota(keys.begin(), keys.end(), 0);
  return scaled_family<4, 4>(
      "4-bit integers, " + bits_read + " 2 bits of the hash", keys, 4, {1, 4},
      [shift](auto seed, std::uint64_t key) { return steps::mix(steps::hash_word(seed, key)) >> shift & 3; });
}

family_model scaled_last_step() {
  using steps = universal_steps<2>;
  return scaled_family<2, 6>("digests of two 2-bit words, low bit of the hash",
                             lists_of<std::uint64_t>({0, 1, 2, 3}, 2, 2), 2, {1, 2},
                             [](auto seed, const scaled_string& key) {
                               return steps::mix(steps::hash_digest(seed, {key[0], key[1]})) & 1;
                             });
}

/// As `string_digest`: NH terms from both ends inward, one for each two words of the seed at most.
template <unsigned Bits>
double_word<Bits> scaled_nh(std::span<const std::uint64_t> seed, const scaled_string& key) {
  using steps = universal_steps<Bits>;
  double_word<Bits> sum;
  for (std::size_t depth = 0; 2 * depth < key.size(); ++depth) {
    sum = sum + steps::nh_term(seed.subspan(2 * depth).first<2>(), key[depth], key[key.size() - 1 - depth]);
  }
  return steps::with_size(sum, key.size());
}

family_model scaled_short_strings() {
  return scaled_family<4, 4>(
      "NH digests of up to four 4-bit words", lists_of<std::uint64_t>({0, 8, 15}, 0, 4), 256, {4, 16},
      [](auto seed, const scaled_string& key) { return low_half(scaled_nh<4>(seed, key).value()); });
}

/// What a digest must have for `fold`: the low `Low` bits of both words, as one number.
template <unsigned Low, unsigned Bits>
std::uint64_t low_bits_of(double_word<Bits> digest) {
  return (digest.low & low_mask(Low)) << Low | (digest.high & low_mask(Low));
}

/// The low t bits agree with probability at most 4/2^t.
family_model scaled_low_bits() {
  return scaled_family<6, 2>(
      "NH digests of two 6-bit words, low 5 bits of both halves",
      lists_of<std::uint64_t>({0, 1, 31, 32, 48, 63}, 2, 2), 1 << 10, {4, 32},
      [](auto seed, const scaled_string& key) { return low_bits_of<5>(scaled_nh<6>(seed, key)); });
}

/// Two words that are folded into one collide with probability at most (1 + 4·w/2)/2^w.
family_model scaled_fold() {
  return scaled_family<4, 4>(
      "folded NH digests of two 4-bit words", lists_of<std::uint64_t>({0, 1, 8, 15}, 2, 2), 16, {9, 16},
      [](std::span<const std::uint64_t, 4> seed, const scaled_string& key) {
        return universal_steps<4>::fold(seed.first<2>(), scaled_nh<4>(seed.last<2>(), key));
      });
}

/// A guarded table's first hash of one word: 2/m + 2·m/2^(w+1).
family_model scaled_table_hash() {
  std::vector<std::uint64_t> keys(32);
  std::iota(keys.begin(), keys.end(), 0);
  return scaled_family<5, 3>(
      "a guarded table's hash of 5-bit integers, top 3 bits", keys, 8, {1, 2},
      [](std::span<const std::uint64_t, 3> seed, std::uint64_t key) {
        return universal_steps<5>::fold(seed.first<2>(), double_word<5>::product(key, seed[2])) >> 2;
      });
}

family_model scaled_long_strings() {
  using field = carryless_polynomial<4, 0x3, 1, 2, 1>;  // Modulo x^4 + x + 1.
  // Two stripes and a block that overlaps them: every part of the layout is in use.
  constexpr std::size_t size = 2 * field::stripe_size + 1;
  std::vector<scaled_string> keys;
  for (std::size_t zeros = field::block_size + 1; zeros <= size; ++zeros) {
    keys.emplace_back(zeros);
  }
  for (std::size_t first = 0; first < size; ++first) {
    for (const std::size_t second : {first, (first + 2) % size, (first + 4) % size}) {
      scaled_string& key = keys.emplace_back(size);
      key[first] = key[second] = 1;
    }
  }
  // The degree: 2 in a block, 1 to join two stripes, and 2 to join two lanes and a block.
  return scaled_family<4, field::seed_words - field::derived_words>(
      "polynomial digests of three to nine 4-bit words", keys, 16, {5, 16},
      [](auto drawn, const scaled_string& key) {
        std::array<std::uint64_t, field::seed_words> seed{};
        std::copy(drawn.begin(), drawn.end(), seed.begin());
        field::complete(seed);
        return field::reduce(
            field::evaluate(seed, key.size(), [&key](std::size_t at) { return key[at]; }).value());
      });
}

/// Words of 7 bits, because 2^13 − 1 is prime. The longest key is encoded as 7 words.
family_model scaled_composites() {
  const auto digest = [](auto seed, const scaled_composite& key) {
    const auto no_strings = [](std::string_view /*bytes*/) { return double_word<7>{}; };
    polynomial_sink<7, decltype(no_strings)> sink(seed[0], no_strings);
    encode_key(sink, key);
    return low_half(sink.digest().value());
  };
  return scaled_family<7, 1>("digests of up to three optional 7-bit words",
                             lists_of<scaled_composite::value_type>({std::nullopt, 0, 1, 2, 127}, 0, 3),
                             1 << 14, {7, 128}, digest);
}

}  // namespace

std::vector<scaled_model> scaled_seeded_hash_models() {
  return {{"integers_low", scaled_integers("low", 0)},
          {"integers_high", scaled_integers("high", 2)},
          {"last_step", scaled_last_step()},
          {"short_strings", scaled_short_strings()},
          {"long_strings", scaled_long_strings()},
          {"low_bits", scaled_low_bits()},
          {"fold", scaled_fold()},
          {"table_hash", scaled_table_hash()},
          {"composites", scaled_composites()}};
}

}  // namespace hashflood::detail
