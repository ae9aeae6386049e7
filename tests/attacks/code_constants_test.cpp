#include "constants/code_constants.hpp"

#include <array>
#include <fstream>

#include <gmock/gmock.h>

#include "support/scratch_folder.hpp"

namespace hashflood::detail {
namespace {

using testing::Contains;

[[gnu::noinline]] std::uint64_t mix_with_an_immediate(std::uint64_t word) {
  return word * 0xB7C15E2A9D4F8163;
}

TEST(CodeConstants, AnImmediateOfThisProgramIsFound) {
  const volatile std::uint64_t one = 1;
  EXPECT_THAT(constants_in("/proc/self/exe", 0), Contains(mix_with_an_immediate(one)));
}

TEST(CodeConstants, AWordOfItsDataIsFound) {
  static constexpr std::array<std::uint64_t, 6> secret{0, 0, 0x6E19D3A7C452F80B, 0xD4839B1F27E6A5C9, 0, 0};
  const volatile std::size_t index = 3;
  EXPECT_THAT(constants_in("/proc/self/exe", 1'000'000), Contains(secret.at(index)));
}

TEST(CodeConstants, AnyOtherFileHasNone) {
  const test::scratch_folder folder;
  std::string start(4096, '\0');
  std::ifstream("/proc/self/exe", std::ios::binary).read(start.data(), std::ssize(start));
  for (const std::size_t size : {0U, 4U, 64U, 4096U}) {
    EXPECT_THAT(constants_in(folder.write("cut-short", start.substr(0, size)), 1024), testing::IsEmpty())
        << size;
  }
  EXPECT_THAT(constants_in(folder.path(), 1024), testing::IsEmpty());
  EXPECT_THAT(constants_in("/no/such/file", 1024), testing::IsEmpty());
}

}  // namespace
}  // namespace hashflood::detail
