#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <type_traits>
#include <vector>

#include <hashflood/detail/hashes/vectorised.hpp>
#include <hashflood/detail/hashes/word_hashes.hpp>

#include "hashes/basic_hash.hpp"

// The inner loop of bucket search. The bytes before the varying ones are hashed once; then each step runs
// over an array of states, one for each variant, which the compiler turns into vector code.
namespace hashflood::detail {

/// Tests value mod m = bucket without dividing: multiplying by the inverse of m's odd part and rotating its
/// twos away sends the multiples of m, and nothing else, to the smallest words.
class bucket_test {
 public:
  bucket_test(std::optional<std::uint64_t> buckets, std::uint64_t bucket) : bucket_(bucket) {
    if (buckets) {
      twos_ = static_cast<unsigned>(std::countr_zero(*buckets));
      inverse_ = inverse_of_odd(*buckets >> twos_);
      largest_quotient_ = ~bucket / *buckets;
    }
  }

  bool operator()(std::uint64_t value) const {
    const std::uint64_t scaled = (value - bucket_) * inverse_;
    return (scaled >> twos_ | scaled << (63 - twos_) << 1) <= largest_quotient_;
  }

 private:
  std::uint64_t bucket_;
  std::uint64_t twos_ = 0;
  std::uint64_t inverse_ = 1;
  std::uint64_t largest_quotient_ = 0;
};

/// Gives one word of each variant.
template <class Word>
class patched_word {
 public:
  patched_word(Word base, std::size_t word_offset, std::size_t patch_offset) : base_(base) {
    if (word_offset < patch_offset) {
      left_ = 8 * (patch_offset - word_offset);
    } else if (word_offset < patch_offset + 8) {
      right_ = 8 * (word_offset - patch_offset);
    } else {
      mask_ = 0;
    }
  }

  Word operator()(std::uint64_t patch) const {
    return static_cast<Word>(base_ ^ (patch & mask_) << left_ >> right_);
  }

 private:
  std::uint64_t base_;
  std::uint64_t mask_ = ~std::uint64_t{0};
  std::uint64_t left_ = 0;
  std::uint64_t right_ = 0;
};

/// A state for each lane. Each word of the state has an array of its own, as vector code needs.
template <class State, class Word = std::conditional_t<std::is_integral_v<State>, State, std::uint64_t>>
class lane_states {
 public:
  [[gnu::always_inline]] State get(std::size_t lane) const {
    parts one;
#pragma GCC unroll 4
    for (std::size_t part = 0; part < one.size(); ++part) {
      one[part] = columns_[part][lane];
    }
    return std::bit_cast<State>(one);
  }

  [[gnu::always_inline]] void set(std::size_t lane, const State& state) {
    const auto one = std::bit_cast<parts>(state);
#pragma GCC unroll 4
    for (std::size_t part = 0; part < one.size(); ++part) {
      columns_[part][lane] = one[part];
    }
  }

 private:
  static constexpr std::size_t state_bytes = sizeof(State);
  using parts = std::array<Word, state_bytes / sizeof(Word)>;
  std::array<std::array<Word, key_variants::lanes>, std::tuple_size_v<parts>> columns_;
};

template <word_hash Hash>
[[gnu::always_inline]] inline void scan_variants(const Hash hash, const key_variants variants,
                                                 const bucket_test wanted, std::vector<std::uint32_t>& hits) {
  using word = typename Hash::word;
  constexpr std::size_t lanes = key_variants::lanes;
  const std::string_view key = variants.key;
  const std::size_t shared = variants.offset - variants.offset % sizeof(word);
  const std::size_t whole = key.size() - key.size() % sizeof(word);
  const auto start = state_after(hash, key, shared);
  const patched_word<word> tail(tail_of<word>(key), whole, variants.offset);

  for (std::size_t first = 0; first < variants.patches.size(); first += lanes) {
    const std::uint64_t* patches = &variants.patches[first];
    lane_states<std::remove_const_t<decltype(start)>> states;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      states.set(lane, start);
    }
    for (std::size_t at = shared; at < whole; at += sizeof(word)) {
      const patched_word<word> block(load<word>(&key[at]), at, variants.offset);
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        states.set(lane, hash.absorb(states.get(lane), block(patches[lane])));
      }
    }
    std::array<std::uint64_t, lanes> matches;
    std::uint64_t any = 0;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      matches[lane] = wanted(hash.finish(states.get(lane), tail(patches[lane]), key.size())) ? 1 : 0;
      any |= matches[lane];
    }
    for (std::size_t lane = 0; any != 0 && lane < lanes; ++lane) {
      if (matches[lane] != 0) {
        hits.push_back(static_cast<std::uint32_t>(first + lane));
      }
    }
  }
}

template <word_hash Hash>
void find_variants_of(const Hash& hash, const key_variants& variants, bucket_test wanted,
                      std::vector<std::uint32_t>& hits) {
  run_vectorised([&]() __attribute__((always_inline)) { scan_variants(hash, variants, wanted, hits); });
}

template <word_hash Hash>
class lane_hash final : public basic_hash {
 public:
  lane_hash(hash_description description, const Hash& hash)
      : basic_hash(std::move(description)), hash_(hash) {}

  bool find_variants(const key_variants& variants, std::uint64_t value,
                     std::vector<std::uint32_t>& hits) const override {
    find_variants_of(hash_, variants, bucket_test(parameters().buckets, value), hits);
    return true;
  }

 private:
  void compute_strings(std::span<const std::string> keys, std::span<std::uint64_t> values) const override {
    for (std::size_t i = 0; i < keys.size(); ++i) {
      values[i] = hash_bytes(hash_, keys[i]);
    }
  }

  Hash hash_;
};

template <word_hash Hash>
std::unique_ptr<fixed_hash> lane_hash_from(hash_description description, const Hash& hash) {
  return std::make_unique<lane_hash<Hash>>(std::move(description), hash);
}

}  // namespace hashflood::detail
