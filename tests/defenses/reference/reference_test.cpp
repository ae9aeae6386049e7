// Whatever differs from one processor to the next, beside a slow twin that does not.
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include <hashflood/guarded_map.hpp>
#include <hashflood/seeded_hash.hpp>

#include "defenses/reference/slow_hashes.hpp"
#include "secrets/chacha20.hpp"

namespace hashflood::test {
namespace {

/// Hashers of one key type, and the words that each of them drew.
template <class Key>
struct drawn_hashers {
  explicit drawn_hashers(std::uint64_t number)
      : source(experiment_seed{number}),
        seeded(seeded_hash<Key>::drawn_from(replay_source(source))),
        of_table([copy = source]() mutable { return detail::escalating_hash<Key>(copy, false); }()),
        drawn(detail::draw_words<20>(source)) {}

  slow::words seed(std::size_t from) const { return std::span(drawn).subspan(from); }

  replay_source source;
  seeded_hash<Key> seeded;
  detail::escalating_hash<Key> of_table;
  std::array<std::uint64_t, 20> drawn;
};

/// Exactly `size` bytes on the heap, so that ASan sees a read past either end.
std::vector<char> random_bytes(std::size_t size, replay_source& source) {
  std::vector<char> bytes(size);
  for (char& byte : bytes) {
    byte = static_cast<char>(source.next());
  }
  return bytes;
}

/// Every size up to a few stripes, and then around 4,096.
std::size_t size_after(std::size_t size) { return size == 1'100 ? 4'000 : size + 1; }
constexpr std::size_t largest_size = 4'200;

TEST(Reference, HashesNumbersAndPackedKeysAlike) {
  for (std::uint64_t number = 0; number < 1'000; ++number) {
    drawn_hashers<std::uint64_t> word(number);
    const std::uint64_t x = word.source.next() << number % 64;
    ASSERT_EQ(word.seeded(x), slow::mix(slow::one_word_step(word.seed(0), x)));
    ASSERT_EQ(word.of_table.of(x), slow::fold(word.seed(0), uint128{x} * word.drawn[2]));

    const drawn_hashers<std::pair<std::int32_t, std::uint32_t>> pair(number);
    const std::pair halves(static_cast<std::int32_t>(x), static_cast<std::uint32_t>(x >> 32));
    ASSERT_EQ(pair.seeded(halves), word.seeded(x));
    ASSERT_EQ(pair.of_table.of(halves), word.of_table.of(x));

    const drawn_hashers<std::pair<std::uint64_t, std::uint64_t>> two(number);
    const std::uint64_t y = word.source.next();
    ASSERT_EQ(two.seeded({x, y}), slow::mix(slow::two_word_step(two.seed(0), slow::wide(x, y))));
    ASSERT_EQ(two.of_table.of(std::pair(x, y)), slow::fold(two.seed(0), slow::nh(two.seed(2), x, y)));
  }
}

TEST(Reference, HashesStringsAlike) {
  for (std::size_t size = 0; size <= largest_size; size = size_after(size)) {
    drawn_hashers<std::string_view> hashers(size);
    const std::vector<char> bytes = random_bytes(size, hashers.source);
    const std::string_view text(bytes.data(), size);
    const std::uint64_t folded = slow::fold(hashers.seed(4), slow::digest(hashers.seed(6), text, false));
    ASSERT_EQ(hashers.seeded(text), slow::one_word_step(hashers.seed(0), folded)) << size;
    ASSERT_EQ(hashers.of_table.of(text),
              slow::fold(hashers.seed(0), slow::digest(hashers.seed(2), text, true)))
        << size;
  }
}

/// Has the seed of a composite key, which is one word longer in front of the string's.
struct own_text : std::string {};

TEST(Reference, HashesAUsersStringTypeAlike) {
  const drawn_hashers<own_text> hashers(1);
  const own_text text{std::string(600, 'x')};
  const std::uint64_t folded = slow::fold(hashers.seed(4), slow::long_digest(hashers.seed(7), text));
  EXPECT_EQ(hashers.seeded(text), slow::one_word_step(hashers.seed(0), folded));
  EXPECT_EQ(hashers.of_table.of(text), slow::fold(hashers.seed(0), slow::long_digest(hashers.seed(5), text)));
}

/// The polynomial with a leading 1, modulo 2^127 − 1.
uint128 slow_composite_digest(slow::words seed, std::string_view text, std::uint64_t number) {
  constexpr uint128 prime = (uint128{1} << 127) - 1;
  const uint128 of_text = slow::digest(seed.subspan(1), text, false);
  uint128 sum = 1;
  for (const std::uint64_t word : {slow::low(of_text), slow::high(of_text), number}) {
    uint128 product = 0;
    for (int bit = 63; bit >= 0; --bit) {
      product = (product * 2 % prime + (seed[0] >> bit & 1) * sum) % prime;
    }
    sum = (product + word) % prime;
  }
  return sum;
}

// The library reduces only partly, which gives another value about once in 2^61 keys.
TEST(Reference, HashesCompositeKeysAlike) {
  for (std::size_t size = 0; size <= 300; ++size) {
    drawn_hashers<std::pair<std::string_view, std::uint64_t>> hashers(size);
    const std::vector<char> bytes = random_bytes(size, hashers.source);
    const std::pair key(std::string_view(bytes.data(), size), hashers.source.next());
    const uint128 digest = slow_composite_digest(hashers.seed(6), key.first, key.second);
    ASSERT_EQ(hashers.seeded(key), slow::mix(slow::two_word_step(hashers.seed(0), digest))) << size;
    const uint128 in_table = slow_composite_digest(hashers.seed(4), key.first, key.second);
    ASSERT_EQ(
        hashers.of_table.of(key),
        slow::fold(hashers.seed(0), slow::nh(hashers.seed(2), slow::low(in_table), slow::high(in_table))));
  }
}

class LongStringPath : public testing::TestWithParam<detail::long_string_path> {};
INSTANTIATE_TEST_SUITE_P(All, LongStringPath,
                         testing::ValuesIn(detail::long_string_paths().begin(),
                                           detail::long_string_paths().end()),
                         [](const auto& row) { return std::string(row.param.name); });

TEST_P(LongStringPath, GivesWhatTheReferenceDoes) {
  if (!GetParam().is_supported()) {
    GTEST_SKIP() << "this processor lacks " << GetParam().name;
  }
  for (std::size_t size = 65; size <= largest_size; size = size_after(size)) {
    replay_source source(experiment_seed{size});
    replay_source again = source;
    const auto seed = detail::draw_seed<detail::string_seed::extent, true>(source);
    const std::vector<char> bytes = random_bytes(size, source);
    const std::string_view text(bytes.data(), size);
    ASSERT_TRUE(GetParam().evaluate(seed, text).value() ==
                slow::long_digest(detail::draw_words<10>(again), text))
        << size;
  }
}

// The first words of the key stream for a zero key: test vectors 1 and 2 of RFC 8439, appendix A.1.
TEST(Reference, ChaCha20GivesThePublishedStream) {
  for (const detail::chacha_path& path : detail::chacha_paths()) {
    std::array<std::uint32_t, detail::chacha_batch_bytes / 4> stream{};
    (path.is_supported() ? path.write : detail::chacha20_stream)({},
                                                                 std::as_writable_bytes(std::span(stream)));
    EXPECT_EQ(stream[0], 0xADE0B876);
    EXPECT_EQ(stream[detail::chacha_batch_blocks], 0x903DF1A0);
    EXPECT_EQ(stream[1], 0xBEE7079F);
  }
}

TEST(Reference, AGuardedMapHoldsWhatAnOrderedOneDoes) {
  replay_source source(experiment_seed{1});
  guarded_map<std::uint64_t, int> guarded;
  std::map<std::uint64_t, int> ordered;
  for (int step = 0; step < 60'000; ++step) {
    const std::uint64_t key = source.next() % 8'000;
    if (step % 20'000 < 8'000) {
      ASSERT_EQ(guarded.emplace(key, step).second, ordered.emplace(key, step).second);
    } else {
      ASSERT_EQ(guarded.erase(key), ordered.erase(key));
    }
    if (step % 2'000 == 0) {
      ASSERT_EQ((std::map<std::uint64_t, int>(guarded.begin(), guarded.end())), ordered);
    }
  }
}

}  // namespace
}  // namespace hashflood::test
