#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <ostream>
#include <set>
#include <thread>
#include <vector>

#include <gtest/gtest.h>
#include <openssl/rand.h>
#include <sys/wait.h>
#include <unistd.h>

#include <hashflood/guarded_set.hpp>
#include <hashflood/secret.hpp>
#include <hashflood/seeded_hash.hpp>
#include <hashflood/sip_hash.hpp>

namespace hashflood {
namespace {

template <class Type>
concept streamable = requires(std::ostream& out, const Type& value) { out << value; };

static_assert(!std::constructible_from<secret_source, experiment_seed>);
static_assert(!std::constructible_from<seeded_hash<int>, replay_source&>);
static_assert(!std::constructible_from<seeded_hash<int>, std::uint64_t>);
static_assert(!streamable<seeded_hash<int>> && !streamable<sip_hash<int>> && !streamable<secret_source>);

/// Replaces OpenSSL's generator with one that writes the bytes 1, 2, 3, … and returns `result`.
class rigged_generator {
 public:
  static inline int result = 1;
  static inline int calls = 0;

  explicit rigged_generator(int returned) {
    result = returned;
    calls = 0;
    method_.bytes = [](unsigned char* bytes, int count) {
      std::generate_n(bytes, count, [next = 0]() mutable { return static_cast<unsigned char>(++next); });
      ++calls;
      return result;
    };
    RAND_set_rand_method(&method_);
  }
  rigged_generator(const rigged_generator&) = delete;
  rigged_generator& operator=(const rigged_generator&) = delete;
  ~rigged_generator() { RAND_set_rand_method(RAND_OpenSSL()); }

 private:
  RAND_METHOD method_{};
};

/// A new thread has no secrets in reserve, and takes any rigged ones with it.
void in_new_thread(const std::function<void()>& work) { std::thread(work).join(); }

class SecretFailure : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Returns, SecretFailure, testing::Values(0, -1));

TEST_P(SecretFailure, IsAnErrorEveryTimeAndNeverAFallback) {
  const rigged_generator broken(GetParam());
  in_new_thread([] {
    EXPECT_THROW(secret_source().next(), secret_error);
    EXPECT_THROW(secret_source().next(), secret_error);
    EXPECT_THROW(seeded_hash<int>(), secret_error);
    EXPECT_THROW(sip_hash<int>(), secret_error);
    EXPECT_THROW(guarded_set<int>(), secret_error);
  });
  EXPECT_EQ(rigged_generator::calls, 5);
}

TEST_P(SecretFailure, OfARefillHandsOutNoneOfItsBytes) {
  const rigged_generator generator(1);
  in_new_thread([] {
    secret_source source;
    source.next();
    rigged_generator::result = GetParam();
    const auto draw_until_refill = [&source] {
      while (rigged_generator::calls == 1) {
        source.next();
      }
    };
    EXPECT_THROW(draw_until_refill(), secret_error);
    EXPECT_THROW(source.next(), secret_error);
    rigged_generator::result = 1;
    EXPECT_NO_THROW(source.next());
  });
}

TEST(Secrets, AreDrawnFromOpenSslInBatches) {
  const rigged_generator generator(1);
  in_new_thread([] {
    for (int i = 0; i < 10'000; ++i) {
      const auto bytes = std::bit_cast<std::array<std::uint8_t, 8>>(secret_source().next());
      ASSERT_EQ(bytes[1], bytes[0] + 1);
    }
  });
  EXPECT_EQ(rigged_generator::calls, 5);
}

TEST(Secrets, NeverRepeatWhateverTheSizesOfTheDraws) {
  std::set<std::uint64_t> seen;
  std::size_t drawn = 0;
  for (const std::size_t count : {1U, 17U, 2'000U, 2'047U, 2'048U, 0U, 5'000U, 46U, 2'001U, 1U}) {
    std::vector<std::uint64_t> words(count);
    detail::fill_with_secrets(words);
    seen.insert(words.begin(), words.end());
    drawn += count;
  }
  EXPECT_EQ(seen.size(), drawn);
  EXPECT_FALSE(seen.contains(0));
}

/// What a child, made by `split`, and its parent draw next.
std::set<std::uint64_t> secrets_across(pid_t (*split)()) {
  secret_source source;
  source.next();
  std::array<int, 2> ends{};
  EXPECT_EQ(pipe(ends.data()), 0);
  const pid_t child = split();
  const auto own = detail::draw_words<8>(source);
  if (child == 0) {
    _exit(write(ends[1], own.data(), sizeof own) == sizeof own ? 0 : 1);
  }
  close(ends[1]);
  std::array<std::uint64_t, 8> childs{};
  EXPECT_EQ(read(ends[0], childs.data(), sizeof childs), sizeof childs);
  close(ends[0]);
  waitpid(child, nullptr, 0);
  std::set<std::uint64_t> all(own.begin(), own.end());
  all.insert(childs.begin(), childs.end());
  return all;
}

TEST(Secrets, DifferInAForkedChild) { EXPECT_EQ(secrets_across(fork).size(), 16U); }

TEST(Secrets, DifferInAChildThatRanNoForkHandlers) {
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 34
  EXPECT_EQ(secrets_across(_Fork).size(), 16U);
#else
  GTEST_SKIP() << "_Fork needs glibc 2.34";
#endif
}

TEST(Secrets, CanBeDrawnAfterTheThreadsReserveIsGone) {
  struct draws_at_exit {
    std::uint64_t* out;
    ~draws_at_exit() { *out = secret_source().next(); }
  };
  std::uint64_t last = 0;
  in_new_thread([&last] {
    thread_local const draws_at_exit made_first{&last};
    secret_source().next();
  });
  EXPECT_NE(last, 0U);
}

}  // namespace
}  // namespace hashflood
