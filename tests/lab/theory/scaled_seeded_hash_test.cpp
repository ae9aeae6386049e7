#include <algorithm>
#include <map>
#include <string>

#include <gtest/gtest.h>

#include <hashflood/detail/theory/scaled_seeded_hash.hpp>

namespace hashflood::detail {
namespace {

family_model scaled_family_called(const std::string& id) {
  const std::vector<scaled_model> models = scaled_seeded_hash_models();
  return models
      .at(static_cast<std::size_t>(std::ranges::find(models, id, &scaled_model::id) - models.begin()))
      .family;
}

TEST(ScaledSeededHash, EveryStepKeepsItsBound) {
  const std::map<std::string, std::string> worst{
      {"integers_low", "1/4"},   {"integers_high", "1/4"},     {"last_step", "1/2"},
      {"short_strings", "1/16"}, {"long_strings", "473/2048"}, {"low_bits", "129/2048"},
      {"fold", "117/512"},       {"table_hash", "3/16"},       {"composites", "3/128"}};
  for (const scaled_model& model : scaled_seeded_hash_models()) {
    const pair_verdict verdict = enumerate_pairs(model.family);
    EXPECT_FALSE(verdict.refuted()) << model.id << ": " << verdict.worst_pair;
    EXPECT_EQ(verdict.probability(), worst.at(model.id)) << model.id;
  }
}

TEST(ScaledSeededHash, TheLastStepIsPairwiseIndependent) {
  for (const char* id : {"integers_low", "integers_high", "last_step"}) {
    EXPECT_EQ(dependent_keys(scaled_family_called(id), 2), std::nullopt) << id;
  }
}

TEST(ScaledSeededHash, ASeedWordFixedAtZeroIsRefuted) {
  const std::vector<std::pair<std::string, std::size_t>> needed_words{
      {"integers_low", 1}, {"last_step", 1}, {"short_strings", 0}, {"long_strings", 2}, {"long_strings", 3},
      {"composites", 0},   {"low_bits", 0},  {"fold", 2},          {"table_hash", 2}};
  for (const auto& [id, word] : needed_words) {
    family_model family = scaled_family_called(id);
    family.ranges.at(word) = 1;
    EXPECT_TRUE(enumerate_pairs(family).refuted()) << id << ", word " << word;
  }
}

}  // namespace
}  // namespace hashflood::detail
