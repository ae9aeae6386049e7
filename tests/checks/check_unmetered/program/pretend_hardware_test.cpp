// The linker sends the library's calls of syscall and read here, where a stand-in for the kernel's counter
// answers them. It counts the work of the tables below.
#include <array>
#include <cstdarg>
#include <cstring>
#include <unordered_set>

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/syscall.h>

#include <hashflood/gtest.hpp>
#include <hashflood/seeded_hash.hpp>

#include "checks/meters_at_hand.hpp"

namespace {

constexpr int counter_file = 900;
std::uint64_t instructions = 0;
bool counter_is_shared = false;

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names.
extern "C" {
long __real_syscall(long number, ...);
ssize_t __real_read(int file, void* bytes, std::size_t size);

long __wrap_syscall(long number, ...) {
  if (number == SYS_perf_event_open) {
    return dup2(STDERR_FILENO, counter_file);
  }
  std::array<long, 6> words{};
  std::va_list given;
  va_start(given, number);
  for (long& word : words) {
    word = va_arg(given, long);
  }
  va_end(given);
  return __real_syscall(number, words[0], words[1], words[2], words[3], words[4], words[5]);
}

ssize_t __wrap_read(int file, void* bytes, std::size_t size) {
  if (file != counter_file) {
    return __real_read(file, bytes, size);
  }
  const std::array<std::uint64_t, 3> count_and_times{instructions += 7, 1000,
                                                     counter_is_shared ? 990U : 1000U};
  std::memcpy(bytes, count_and_times.data(), sizeof count_and_times);
  return sizeof count_and_times;
}
}
// NOLINTEND(bugprone-reserved-identifier)

namespace hashflood::test {
namespace {

using testing::HasSubstr;

template <class Hash>
check_report check_chains() {
  using set = std::unordered_set<int, Hash>;
  const auto walk_chain = [](const set& keys, int key) {
    instructions += 5 * keys.bucket_size(keys.bucket(key));
  };
  return check_flooding<int>([] { return set(16); },
                             [=](set& keys, int key) { walk_chain(keys, key), keys.insert(key); },
                             [=](set& keys, int key) { return walk_chain(keys, key), keys.contains(key); },
                             check_options{.attacks = {{"learned-collisions"}}, .key_folder = "."});
}

TEST(PretendHardwareUnsanitized, CountsATableThatNoOtherMeterSees) {
  const check_report weak = check_chains<std::hash<int>>();
  EXPECT_EQ(weak.result, outcome::floods) << weak;
  EXPECT_THAT(weak.text, HasSubstr("meter:    instructions (hardware counter)"));
  EXPECT_EQ(check_chains<seeded_hash<int>>().result, outcome::resists);
}

TEST(PretendHardwareUnsanitized, ASharedCounterIsNoPass) {
  const scoped_variable no_valgrind("PATH", "/nonexistent");
  counter_is_shared = true;
  const check_report report = check_chains<seeded_hash<int>>();
  counter_is_shared = false;
  EXPECT_EQ(report.result, outcome::could_not_measure);
  EXPECT_THAT(report.text, HasSubstr("instructions (it gave no exact count)"));
}

}  // namespace
}  // namespace hashflood::test
