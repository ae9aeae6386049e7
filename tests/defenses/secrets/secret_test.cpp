// Where secrets come from, and what happens when that source fails.
#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <ostream>
#include <set>
#include <vector>

#include <gtest/gtest.h>
#include <openssl/evp.h>
#include <sched.h>
#include <sys/resource.h>

#include <hashflood/guarded_set.hpp>
#include <hashflood/secret.hpp>
#include <hashflood/seeded_hash.hpp>
#include <hashflood/sip_hash.hpp>

#include "in_child.hpp"
#include "rigged_kernel.hpp"
#include "secrets/chacha20.hpp"

namespace hashflood::test {
namespace {

template <class Type>
concept streamable = requires(std::ostream& out, const Type& value) { out << value; };

static_assert(!std::constructible_from<secret_source, experiment_seed>);
static_assert(!std::constructible_from<seeded_hash<int>, replay_source&>);
static_assert(!std::constructible_from<seeded_hash<int>, std::uint64_t>);
static_assert(!streamable<seeded_hash<int>> && !streamable<sip_hash<int>> && !streamable<secret_source>);

constexpr std::size_t reserve_words = 1'024;

/// Each processor has a reserve of its own, so counts hold only on one.
void stay_on_this_processor() {
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
  ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
}

/// Runs `work` while neither `getrandom` nor a device can be used.
void without_any_generator(const std::function<void()>& work) {
  // UBSan needs a descriptor to check an object of a type that it has not seen.
  EXPECT_THROW(throw secret_error("warm-up"), secret_error);
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  const rlimit none{0, files.rlim_max};
  setrlimit(RLIMIT_NOFILE, &none);
  rigged_kernel::random_error = ENOSYS;
  work();
  rigged_kernel::random_error = 0;
  setrlimit(RLIMIT_NOFILE, &files);
}

std::set<std::uint64_t> draw_distinct(std::size_t count) {
  std::set<std::uint64_t> words;
  while (count-- > 0) {
    words.insert(secret_source().next());
  }
  return words;
}

/// OpenSSL's key stream, in the order in which a batch holds it.
std::vector<std::byte> reference_stream(const detail::chacha_key& key, std::size_t size) {
  const std::array<unsigned char, 16> counter_and_nonce{};
  std::vector<unsigned char> stream(size);
  const std::unique_ptr<EVP_CIPHER_CTX, decltype(&EVP_CIPHER_CTX_free)> cipher(EVP_CIPHER_CTX_new(),
                                                                               EVP_CIPHER_CTX_free);
  int written = 0;
  EVP_EncryptInit(cipher.get(), EVP_chacha20(), reinterpret_cast<const unsigned char*>(key.data()),
                  counter_and_nonce.data());
  EVP_EncryptUpdate(cipher.get(), stream.data(), &written, stream.data(), static_cast<int>(size));
  std::vector<std::byte> interleaved(size);
  for (std::size_t at = 0; at < size; at += 4) {
    const std::size_t batch = at - at % detail::chacha_batch_bytes;
    const std::size_t block = at % detail::chacha_batch_bytes / 64;
    const std::size_t word = at % 64 / 4;
    std::memcpy(&interleaved[batch + 4 * (word * detail::chacha_batch_blocks + block)], &stream[at], 4);
  }
  return interleaved;
}

TEST(ChaCha20, AgreesWithOpenSslOnEveryPath) {
  replay_source random(experiment_seed{1});
  for (std::size_t batches = 1; batches <= 40; ++batches) {
    const auto key = std::bit_cast<detail::chacha_key>(detail::draw_words<4>(random));
    for (const detail::chacha_path& path : detail::chacha_paths()) {
      std::vector<std::byte> stream(batches * detail::chacha_batch_bytes);
      (path.is_supported() ? path.write : detail::chacha20_stream)(key, stream);
      ASSERT_EQ(stream, reference_stream(key, stream.size()));
    }
  }
}

TEST(SecretFailure, IsAnErrorEveryTimeAndNeverAFallback) {
  in_child([] {
    rigged_kernel::random_calls = 0;
    without_any_generator([] {
      EXPECT_THROW(secret_source().next(), secret_error);
      EXPECT_THROW(secret_source().next(), secret_error);
      EXPECT_THROW(seeded_hash<int>(), secret_error);
      EXPECT_THROW(sip_hash<int>(), secret_error);
      EXPECT_THROW(guarded_set<int>(), secret_error);
    });
    EXPECT_EQ(rigged_kernel::random_calls, 5);
  });
}

TEST(SecretFailure, OfARefillHandsOutNothing) {
  in_child([] {
    stay_on_this_processor();
    draw_distinct(reserve_words);
    without_any_generator([] {
      EXPECT_THROW(secret_source().next(), secret_error);
      EXPECT_THROW(secret_source().next(), secret_error);
    });
    rigged_kernel::random_calls = 0;
    EXPECT_EQ(draw_distinct(reserve_words).size(), reserve_words);
    EXPECT_EQ(rigged_kernel::random_calls, 1);
  });
}

TEST(Secrets, AreTheKeyStreamOfAFreshKeyFromTheKernel) {
  in_child([] {
    stay_on_this_processor();
    rigged_kernel::is_predictable = true;
    rigged_kernel::trickles = true;
    detail::chacha_key key{};
    key.fill(0x07070707);
    const std::vector<std::byte> stream = reference_stream(key, 8 * reserve_words);
    std::vector<std::uint64_t> expected(reserve_words);
    std::memcpy(expected.data(), stream.data(), stream.size());
    EXPECT_EQ(draw_distinct(reserve_words), std::set(expected.begin(), expected.end()));
  });
}

TEST(Secrets, AreDrawnInBatches) {
  in_child([] {
    stay_on_this_processor();
    rigged_kernel::random_calls = 0;
    EXPECT_EQ(draw_distinct(10 * reserve_words).size(), 10 * reserve_words);
    EXPECT_EQ(rigged_kernel::random_calls, 10);
  });
}

TEST(Secrets, ComeFromTheDeviceWhereTheSystemCallIsForbidden) {
  in_child([] {
    rigged_kernel::random_error = EPERM;
    errno = EDOM;
    secret_source().next();
    EXPECT_EQ(errno, EDOM);
    EXPECT_EQ(draw_distinct(3 * reserve_words).size(), 3 * reserve_words);
  });
}

TEST(Secrets, NeverRepeatWhateverTheSizesOfTheDraws) {
  std::set<std::uint64_t> seen;
  std::size_t drawn = 0;
  for (const std::size_t count : {1U, 17U, 1'000U, 1'024U, 1'025U, 0U, 5'000U, 23U, 1'001U, 1U}) {
    std::vector<std::uint64_t> words(count);
    detail::fill_with_secrets(words);
    seen.insert(words.begin(), words.end());
    drawn += count;
  }
  EXPECT_EQ(seen.size(), drawn);
  EXPECT_FALSE(seen.contains(0));
}

TEST(Secrets, CanBeDrawnByAHandlerThatInterruptsADraw) {
  in_child([] {
    static std::uint64_t inner = 0;
    rigged_kernel::interruption = [] { inner = secret_source().next(); };
    EXPECT_FALSE(draw_distinct(2 * reserve_words).contains(inner));
    EXPECT_NE(inner, 0U);
  });
}

}  // namespace
}  // namespace hashflood::test
