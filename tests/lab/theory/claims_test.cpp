#include <algorithm>
#include <set>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/parallel.hpp>
#include <hashflood/detail/theory/claims.hpp>
#include <hashflood/detail/theory/guarantee_limits.hpp>

namespace hashflood::detail {
namespace {

using testing::HasSubstr;

const claim_entry& claim_called(std::string_view name) {
  return find_named(claim_catalogue(), name, "claim");
}

section evidence_for(std::string_view name, const claim_settings& settings = {}) {
  return verify_claim(claim_called(name), settings);
}

bool is_refuted(const section& evidence) {
  return std::any_of(evidence.findings.begin(), evidence.findings.end(),
                     [](const finding& tested) { return tested.status == finding_status::failed; });
}

std::string worst_probability(std::string_view name, const claim_settings& settings) {
  return evidence_for(name, settings).fact_value("probability").exact();
}

double figure(const data_table& table, std::size_t row, std::string_view column_id) {
  return table.at(row, column_id).number().value();
}

/// The rows of a broken claim that do not hold.
std::vector<std::string> failing_rows(std::string_view name) {
  const data_table table = evidence_for(name, {.broken = true}).table("comparisons");
  std::vector<std::string> failing;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (table.at(row, "holds") == cell(false)) {
      failing.push_back(table.at(row, "quantity").exact());
    }
  }
  return failing;
}

class EveryClaim : public testing::TestWithParam<std::string> {};

TEST_P(EveryClaim, IsAsTheTheorySaysAndFailsWhenBroken) {
  const claim_entry& claim = claim_called(GetParam());
  const section evidence = verify_claim(claim, {.seed = experiment_seed{2}});
  const finding outcome = against_theory(claim, evidence);
  EXPECT_EQ(outcome.status, finding_status::passed) << outcome.message;
  EXPECT_EQ(is_refuted(evidence), claim.negative_example);
  if (claim.fault.empty()) {
    EXPECT_THROW(verify_claim(claim, {.broken = true}), input_error);
  } else {
    EXPECT_EQ(against_theory(claim, verify_claim(claim, {.broken = true})).status, finding_status::failed);
  }
}

std::string claim_test_name(const testing::TestParamInfo<std::string>& claim) {
  std::string name = claim.param;
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Catalogue, EveryClaim, testing::ValuesIn(names_in(claim_catalogue())),
                         claim_test_name);

TEST(Claims, AnUnrefutedNegativeExampleAndEmptyEvidenceDoNotPass) {
  const section sound = evidence_for("linear", {.buckets = 13, .universe = 13});
  EXPECT_EQ(against_theory(claim_called("linear"), sound).status, finding_status::failed);
  EXPECT_EQ(against_theory(claim_called("chaining"), {}).status, finding_status::unmeasured);
}

TEST(Claims, GiveTheExactWorstPairs) {
  EXPECT_EQ(worst_probability("carter-wegman", {.prime = 17, .buckets = 6}), "2/17");
  EXPECT_EQ(worst_probability("dot-product", {.buckets = 5, .digits = 3}), "1/5");
  EXPECT_EQ(worst_probability("dot-product", {.buckets = 6, .digits = 3, .broken = true}), "1/2");
  EXPECT_EQ(worst_probability("multiply-shift", {.buckets = 8, .word_bits = 8}), "1/4");
  EXPECT_EQ(worst_probability("multiply-add-shift", {.buckets = 4, .word_bits = 6, .key_bits = 4}), "1/4");
  EXPECT_EQ(worst_probability("multiply-add-shift", {.buckets = 4, .word_bits = 5, .key_bits = 4}), "1/4");
  EXPECT_EQ(worst_probability("tabulation", {.buckets = 2}), "1/2");
  EXPECT_EQ(worst_probability("k-independent", {.prime = 7, .buckets = 3}), "17/49");  // (3² + 2² + 2²)/7²
  EXPECT_EQ(worst_probability("random-oracle", {.buckets = 5}), "1/5");
  EXPECT_EQ(worst_probability("linear", {.buckets = 13, .universe = 64}), "1");
}

TEST(Claims, RefuteAPrimeBelowTheKeys) {
  const section small = evidence_for("carter-wegman", {.prime = 17, .key_bits = 5});
  EXPECT_TRUE(is_refuted(small));
  EXPECT_EQ(small.fact_value("worst_pair"), cell("0 and 17"));
  const section full = evidence_for("carter-wegman", {.prime = low_mask(61), .key_bits = 64, .sample = true});
  EXPECT_TRUE(is_refuted(full));
  EXPECT_EQ(full.fact_value("sampled_worst_pair"), cell("0 and 2305843009213693951"));
  EXPECT_FALSE(is_refuted(evidence_for("carter-wegman", {.key_bits = 5})));
}

TEST(Claims, EnumerateSeededHashOnNarrowWordsAndSampleItAtFullSize) {
  const section evidence = evidence_for("seeded-hash");
  EXPECT_EQ(evidence.fact_value("integers_low_probability"), cell("1/4"));
  EXPECT_EQ(evidence.fact_value("sampled_string_members"), cell(20'000));
}

TEST(Claims, FindWhereIndependenceEnds) {
  EXPECT_THAT(evidence_for("tabulation", {.buckets = 2}).findings.back().message,
              HasSubstr("0, 1, 4, 5 are not"));
  for (const char* name : {"multiply-add-shift", "tabulation", "k-independent", "random-oracle"}) {
    const finding independence = evidence_for(name, {.broken = true}).findings.back();
    EXPECT_THAT(independence.name, HasSubstr("independent"));
    EXPECT_EQ(independence.status, finding_status::failed) << name;
  }
}

TEST(Claims, MeansUnderIdealHashingAreWithinThreePercent) {
  for (const char* name : {"chaining", "open-addressing", "probing"}) {
    const data_table table = evidence_for(name).table("comparisons");
    ASSERT_GE(table.rows.size(), 4U);
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      if (table.at(row, "relation") != cell(">")) {
        const double theory = figure(table, row, "theory");
        EXPECT_NEAR(figure(table, row, "measured"), theory, 0.03 * theory)
            << table.at(row, "quantity").exact();
      }
    }
  }
}

TEST(Claims, AFaultFailsTheRowsThatItShould) {
  EXPECT_THAT(failing_rows("open-addressing"), testing::SizeIs(4));
  EXPECT_THAT(failing_rows("universal-chaining"), testing::SizeIs(4));
  EXPECT_THAT(failing_rows("perfect-hashing"),
              testing::AllOf(testing::SizeIs(4), testing::Each(HasSubstr("m = n"))));
  EXPECT_THAT(failing_rows("rehashing"), testing::Contains(HasSubstr("rebuilding")));
  EXPECT_THAT(failing_rows("skip-list"), testing::Contains(HasSubstr("nodes a search")));
}

TEST(GuaranteeLimitsUnsanitized, AreLabelledDrawnAndTheSameOnOneThread) {
  const std::vector<section> sections = guarantee_limit_sections(experiment_seed{1});
  std::vector<section> serial;
  parallel_for(1, [&](std::size_t) { serial = guarantee_limit_sections(experiment_seed{1}); });
  ASSERT_EQ(sections.size(), 4U);
  for (std::size_t i = 0; i < sections.size(); ++i) {
    EXPECT_THAT(sections[i].paragraphs.at(0), testing::StartsWith("Adversary: "));
    EXPECT_EQ(sections[i].tables.at(0).rows, serial.at(i).tables.at(0).rows);
    for (const chart& picture : sections[i].charts) {
      for (const std::string& id : {picture.x, picture.y, picture.series, picture.panel}) {
        EXPECT_TRUE(id.empty() || sections[i].table(picture.table).find_column(id)) << id;
      }
    }
  }
  // The first two have one figure in every row, which a table shows well enough.
  EXPECT_EQ(sections[2].charts.size() + sections[3].charts.size(), 2);
}

}  // namespace
}  // namespace hashflood::detail
