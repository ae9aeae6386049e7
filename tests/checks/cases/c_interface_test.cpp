#include <cstdlib>
#include <cstring>

#include <hashflood/check.h>

#include "expectations.hpp"

namespace hashflood::test {
namespace {

using testing::HasSubstr;

u64 number_at(const void* key, std::size_t size) {
  u64 number = 0;
  std::memcpy(&number, key, size);
  return number;
}

number_chains& chains_at(void* table) { return *static_cast<number_chains*>(table); }

hashflood_table table_with(hashflood_key_type keys, hasher_maker<u64>& hash) {
  hashflood_table table{};
  table.keys = keys;
  table.context = &hash;
  table.make = [](void* maker) -> void* {
    return new number_chains((*static_cast<hasher_maker<u64>*>(maker))(), {});
  };
  table.insert = [](void* chains, const void* key, std::size_t size) {
    chains_at(chains).insert(number_at(key, size));
    return 1;
  };
  table.contains = [](void* chains, const void* key, std::size_t size) {
    return static_cast<int>(chains_at(chains).contains(number_at(key, size)));
  };
  table.destroy = [](void* chains) { delete &chains_at(chains); };
  return table;
}

std::pair<hashflood_verdict, std::string> check_from_c(const hashflood_table* table, const char* attack) {
  const std::array<const char*, 2> attacks{attack, nullptr};
  hashflood_options options{};
  options.attacks = attacks.data();
  options.key_folder = HASHFLOOD_KEY_FOLDER;
  char* report = nullptr;
  const hashflood_verdict verdict = hashflood_check(table, &options, &report);
  const std::unique_ptr<char, void (*)(void*)> owned(report, std::free);
  return {verdict, report};
}

TEST(FromC, GivesTheVerdictAndTheReport) {
  hasher_maker<u64> identity = fixed<u64>(unchanged);
  hasher_maker<u64> secret = sound<u64>;
  const hashflood_table weak = table_with(HASHFLOOD_UINT32, identity);
  const hashflood_table defended = table_with(HASHFLOOD_UINT64, secret);
  EXPECT_THAT(check_from_c(&weak, "strides"),
              testing::Pair(HASHFLOOD_FAILED, HasSubstr("verdict:  floods\nattack:   strides")));
  EXPECT_THAT(check_from_c(&defended, "strides"),
              testing::Pair(HASHFLOOD_PASSED, HasSubstr("rests on: a seed per instance")));
}

TEST(FromC, BadInputIsAVerdictAndNoException) {
  hasher_maker<u64> secret = sound<u64>;
  hashflood_table table = table_with(HASHFLOOD_UINT64, secret);
  EXPECT_THAT(check_from_c(&table, "strids"), testing::Pair(HASHFLOOD_BAD_INPUT, HasSubstr("'strids'")));
  table.contains = nullptr;
  const auto lacks_a_function =
      testing::Pair(HASHFLOOD_BAD_INPUT, HasSubstr("needs make, insert and contains"));
  EXPECT_THAT(check_from_c(&table, "strides"), lacks_a_function);
  EXPECT_THAT(check_from_c(nullptr, "strides"), lacks_a_function);
}

}  // namespace
}  // namespace hashflood::test
