#include <algorithm>
#include <array>
#include <chrono>
#include <cstring>
#include <deque>
#include <list>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include <hashflood/seeded_hash.hpp>
#include <hashflood/sip_hash.hpp>

namespace hashflood {
namespace {

static_assert(sizeof(seeded_hash<int>) == 32 && sizeof(seeded_hash<uint128>) == 48);
static_assert(sizeof(seeded_hash<std::pair<int, int>>) == 32 &&
              sizeof(seeded_hash<std::tuple<long, char>>) == 48);
static_assert(sizeof(seeded_hash<std::string>) == 144 &&
              sizeof(seeded_hash<std::pair<std::string, int>>) == 152);
static_assert(sizeof(sip_hash<std::string>) == 16);
static_assert(std::is_trivially_copyable_v<seeded_hash<std::string>>);

enum class colour : std::int8_t { red = -1, green, blue };

struct account {
  std::string name;
  int number = 0;
  int cached = 0;

  friend auto hashflood_fields(const account& key) { return std::tie(key.name, key.number); }
};

struct tree {
  std::vector<tree> children;

  friend const std::vector<tree>& hashflood_fields(const tree& key) { return key.children; }
};

/// Is a range too, but its own fields come first.
struct unordered_pair : std::array<int, 2> {
  friend auto hashflood_fields(const unordered_pair& key) { return std::minmax(key[0], key[1]); }
};

template <class Key>
std::pair<seeded_hash<Key>, sip_hash<Key>> both_hashers() {
  replay_source source(experiment_seed{1});
  return {seeded_hash<Key>::drawn_from(source), sip_hash<Key>::drawn_from(source)};
}

template <class Key>
bool all_differ(std::initializer_list<Key> keys) {
  const auto [seeded, sip] = both_hashers<Key>();
  std::set<std::size_t> hashes;
  for (const Key& key : keys) {
    hashes.insert({seeded(key), sip(key)});
  }
  return hashes.size() == 2 * keys.size();
}

template <class Key, class... Others>
bool all_alike(const Key& key, const Others&... others) {
  const auto hashers = both_hashers<Key>();
  return ((hashers.first(key) == hashers.first(others) && hashers.second(key) == hashers.second(others)) &&
          ...);
}

template <class Hasher, class Key>
void expect_fresh_secrets(const Key& key) {
  const Hasher first;
  Hasher second;
  EXPECT_NE(first(key), second(key));
  second = first;
  EXPECT_EQ(first(key), second(key));

  const auto replayed = [&key](std::uint64_t seed) {
    return Hasher::drawn_from(replay_source(experiment_seed{seed}))(key);
  };
  EXPECT_EQ(replayed(1), replayed(1));
  EXPECT_NE(replayed(1), replayed(2));
}

TEST(Hashers, HaveFreshSecretsThatCopiesShare) {
  expect_fresh_secrets<seeded_hash<int>>(0);
  expect_fresh_secrets<sip_hash<int>>(0);
  expect_fresh_secrets<seeded_hash<std::string>>("");
  expect_fresh_secrets<sip_hash<std::string>>("");
  expect_fresh_secrets<seeded_hash<std::tuple<>>>(std::tuple<>());
}

TEST(Hashers, SeparateScalars) {
  std::array<int, 2> places{};
  EXPECT_TRUE(all_differ<bool>({false, true}));
  EXPECT_TRUE(all_differ<signed char>({-128, -1, 0, 127}));
  EXPECT_TRUE(all_differ<std::uint64_t>({0, 1, 1ULL << 32, 1ULL << 63, (1ULL << 61) - 1, ~0ULL}));
  EXPECT_TRUE(all_differ<uint128>({0, 1, uint128{1} << 64, uint128{1} << 127}));
  EXPECT_TRUE(all_differ<__int128_t>({-1, 0, ~std::uint64_t{0}}));
  EXPECT_TRUE(all_differ({colour::red, colour::green, colour::blue}));
  EXPECT_TRUE(all_differ<int*>({nullptr, places.data(), &places[1]}));
  EXPECT_TRUE(all_differ({std::make_shared<int>(1), std::make_shared<int>(1)}));
  EXPECT_TRUE(all_differ({0.0F, 1.0F, -1.0F, 1e-45F, -1e-45F}));
  EXPECT_TRUE(all_differ({0.0, 1.0, -1.0, 5e-324}));
  EXPECT_TRUE(all_differ({0.0L, 1.0L, -1.0L, 2.0L, 1 + std::numeric_limits<long double>::epsilon()}));
}

TEST(Hashers, TakeDurationsAndTimePoints) {
  using std::chrono::seconds;
  using moment = std::chrono::sys_seconds;
  const auto of_duration = seeded_hash<seconds>::drawn_from(replay_source(experiment_seed{1}));
  EXPECT_EQ(of_duration(seconds(60)), of_duration(std::chrono::minutes(1)));
  EXPECT_NE(of_duration(seconds(60)), of_duration(seconds(61)));
  const auto of_moment = sip_hash<moment>::drawn_from(replay_source(experiment_seed{1}));
  EXPECT_NE(of_moment(moment(seconds(60))), of_moment(moment(seconds(61))));
}

TEST(Hashers, HashBothZerosAlike) {
  EXPECT_TRUE(all_alike(0.0F, -0.0F));
  EXPECT_TRUE(all_alike(0.0, -0.0));
  EXPECT_TRUE(all_alike(0.0L, -0.0L));
  EXPECT_TRUE(all_alike(std::vector{0.0, 1.0}, std::vector{-0.0, 1.0}));
}

TEST(Hashers, IgnoreThePaddingOfALongDouble) {
  if (std::numeric_limits<long double>::digits != 64) {
    GTEST_SKIP() << "long double has no padding here";
  }
  std::array<long double, 2> numbers{1.5L, 1.5L};
  std::memset(reinterpret_cast<char*>(numbers.data()) + 10, 0xAB, sizeof(long double) - 10);
  ASSERT_EQ(numbers[0], numbers[1]);
  EXPECT_TRUE(all_alike(numbers[0], numbers[1]));
}

TEST(Hashers, HashEveryFormOfAKeyAlike) {
  const char* pointer = "a key that is long enough for the heap";
  EXPECT_TRUE(all_alike(std::string(pointer), std::string_view(pointer), pointer));
  EXPECT_TRUE(all_alike(std::string("literal"), "literal"));
  EXPECT_TRUE(all_alike(std::u32string(U"wide"), U"wide"));
  const std::array bytes{std::byte{1}, std::byte{2}};
  EXPECT_TRUE(all_alike(std::vector(bytes.begin(), bytes.end()), bytes, std::span(bytes)));
  EXPECT_TRUE(all_alike(std::tuple<std::string, long>("a", -1), std::tuple<const char*, int>("a", -1),
                        std::pair(std::string_view("a"), -1L)));
  EXPECT_TRUE(all_alike(std::vector<std::string>{"a", "b"}, std::list<std::string_view>{"a", "b"}));
}

TEST(Hashers, KeepTheBoundariesInsideCompositeKeys) {
  using strings = std::vector<std::string>;
  using nested = std::vector<std::deque<int>>;
  using choice = std::variant<std::monostate, int, unsigned>;
  using maybe = std::optional<int>;
  EXPECT_TRUE((
      all_differ<std::pair<std::string, std::string>>({{"ab", "c"}, {"a", "bc"}, {"abc", ""}, {"", "abc"}})));
  EXPECT_TRUE(all_differ({strings{}, strings{""}, strings{"", ""}, strings{std::string(1, '\0')}}));
  EXPECT_TRUE(all_differ(
      {nested{}, nested(1), nested(2), nested{{0}}, nested{{0}, {}}, nested{{}, {0}}, nested{{0, 0}}}));
  EXPECT_TRUE((all_differ<std::pair<maybe, maybe>>({{{}, {}}, {0, {}}, {{}, 0}, {1, {}}, {0, 0}})));
  EXPECT_TRUE(all_differ({choice(), choice(0), choice(0U)}));
  EXPECT_TRUE((all_differ<std::pair<int, int>>({{0, 0}, {1, 1}, {0, 1}, {1, 0}})));
  EXPECT_TRUE(all_differ<std::vector<bool>>({{}, {false}, {false, false}, {true}}));
  EXPECT_TRUE(all_differ<std::u16string>({u"ab", u"ac", u"a\u0162"}));
  EXPECT_TRUE((all_differ<std::map<int, int>>({{}, {{0, 0}}, {{0, 1}}})));
}

TEST(Hashers, PackSmallKeysWithoutLosingABit) {
  // Negative numbers fill a word with ones, and the third part of the tuple spans both words.
  EXPECT_TRUE((all_differ<std::pair<int, int>>({{-1, 0}, {-1, 1}, {-1, -1}, {0, -1}})));
  using spanning = std::tuple<std::int8_t, float, std::int64_t, bool>;
  constexpr std::int64_t lowest = std::numeric_limits<std::int64_t>::min();
  EXPECT_TRUE(all_differ<spanning>({{},
                                    {-1, 0, 0, false},
                                    {-1, -1, 0, false},
                                    {0, 0, 1, false},
                                    {0, 0, 1 << 23, false},
                                    {0, 0, 1 << 24, false},
                                    {0, 0, lowest, false},
                                    {0, 0, -1, false},
                                    {0, 0, -1, true}}));
  EXPECT_TRUE(all_alike(std::pair(0.0F, 1), std::pair(-0.0F, 1)));
}

struct pool_handle {
  pool_handle(std::nullptr_t = nullptr, std::uint64_t place = 0) : index(place) {}

  std::uint64_t pool = 0;
  std::uint64_t index;

  explicit operator bool() const { return index != 0; }
  friend bool operator==(const pool_handle&, const pool_handle&) = default;
  friend auto hashflood_fields(const pool_handle& key) { return std::tie(key.pool, key.index); }
};

struct pool_deleter {
  using pointer = pool_handle;
  void operator()(pool_handle /*handle*/) const {}
};

struct stamp {
  using clock = void;
  std::chrono::seconds since;
  std::chrono::seconds time_since_epoch() const { return since; }
};

TEST(Hashers, PackWhatAPointerOrATimePointReallyHolds) {
  using pooled = std::unique_ptr<int, pool_deleter>;
  EXPECT_TRUE(all_differ({pooled({nullptr, 2}), pooled({nullptr, 3})}));
  EXPECT_TRUE(all_differ({stamp{std::chrono::seconds(1)}, stamp{std::chrono::seconds(2)}}));
}

TEST(Hashers, TakeAUsersTypeByItsFields) {
  EXPECT_TRUE(all_differ<account>({{"a", 1}, {"a", 2}, {"b", 1}}));
  EXPECT_TRUE(all_alike(account{"a", 1, 5}, account{"a", 1, 6}));
  EXPECT_TRUE(all_alike(unordered_pair{{1, 2}}, unordered_pair{{2, 1}}));
  const tree leaf;
  const tree stalk{std::vector(1, leaf)};
  EXPECT_TRUE(all_differ({leaf, stalk, tree{{leaf, leaf}}, tree{std::vector(1, stalk)}}));
}

/// Over many seeds, each of the eight bytes of the hash must be equal for the two keys once in 256 times.
template <class Key>
void expect_sound_in_every_byte(const Key& left, const Key& right) {
  constexpr int seeds = 256 * 100;
  replay_source source(experiment_seed{2});
  std::array<int, 8> collisions{};
  for (int seed = 0; seed < seeds; ++seed) {
    const auto hash = seeded_hash<Key>::drawn_from(source);
    const std::size_t difference = hash(left) ^ hash(right);
    for (std::size_t byte = 0; byte < collisions.size(); ++byte) {
      collisions[byte] += (difference >> 8 * byte & 0xFF) == 0 ? 1 : 0;
    }
  }
  for (const int count : collisions) {
    EXPECT_NEAR(count, 100, 50);  // Five standard deviations.
  }
}

TEST(SeededHash, IsSoundWhicheverBitsAreRead) {
  for (const std::uint64_t other : {1ULL, 1ULL << 32, 1ULL << 63, (1ULL << 61) - 1, 0x15000000000ULL}) {
    expect_sound_in_every_byte<std::uint64_t>(0, other);
  }
  expect_sound_in_every_byte<uint128>(0, uint128{1} << 127);
  expect_sound_in_every_byte<std::pair<long, long>>({0, 1}, {1, 0});
  for (const std::size_t size : {7U, 8U, 16U, 32U, 64U, 256U, 300U}) {
    std::string zeros(size, '\0');
    expect_sound_in_every_byte(zeros, zeros + '\0');
    expect_sound_in_every_byte(zeros + '\0', zeros + '\x80');
  }
}

// Without the mixer, about one seed in a hundred gives several times the expected number of colliding pairs.
TEST(SeededHash, HasNoHeavyTailOnConsecutiveKeys) {
  constexpr std::uint64_t keys = 2'048;
  constexpr double expected_pairs = keys * (keys - 1) / 2.0 / 256;
  replay_source source(experiment_seed{3});
  for (int seed = 0; seed < 1'000; ++seed) {
    const auto hash = seeded_hash<std::uint64_t>::drawn_from(source);
    for (const int shift : {0, 56}) {
      std::array<int, 256> buckets{};
      int pairs = 0;
      for (std::uint64_t key = 0; key < keys; ++key) {
        pairs += buckets[hash(key) >> shift & 0xFF]++;
      }
      ASSERT_LT(pairs, 1.1 * expected_pairs);
    }
  }
}

}  // namespace
}  // namespace hashflood
