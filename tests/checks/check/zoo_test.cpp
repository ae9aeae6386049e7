#include "zoo/zoo.hpp"

#include <hashflood/gtest.hpp>

namespace hashflood::test {
namespace {

class Verdict : public testing::TestWithParam<specimen> {};

TEST_P(Verdict, IsAsExpected) {
  if (!GetParam().check) {
    GTEST_SKIP() << "this table's library is not installed";
  }

  const check_report report = GetParam().check({.key_folder = HASHFLOOD_KEY_FOLDER});
  EXPECT_EQ(report.result, GetParam().expected) << report;
}

std::string specimen_name(const testing::TestParamInfo<specimen>& tested) { return tested.param.name; }

INSTANTIATE_TEST_SUITE_P(FaultsUnsanitized, Verdict, testing::ValuesIn(faults_and_twins()), specimen_name);
INSTANTIATE_TEST_SUITE_P(VariantsUnsanitized, Verdict, testing::ValuesIn(fault_variants()), specimen_name);
INSTANTIATE_TEST_SUITE_P(SoundUnsanitized, Verdict, testing::ValuesIn(sound_tables()), specimen_name);

}  // namespace
}  // namespace hashflood::test
