#include <cmath>
#include <limits>
#include <set>

#include <gmock/gmock.h>

#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/ordinary_keys.hpp>
#include <hashflood/detail/parallel.hpp>
#include <hashflood/detail/statistics.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

#include "support/run_program.hpp"
#include "support/scratch_folder.hpp"

namespace hashflood::detail {
namespace {

TEST(Statistics, FitsTheExponentOfSyntheticCurves) {
  const std::vector<double> sizes{100, 200, 400, 800, 1600};
  for (const double exponent : {0.0, 0.5, 1.0, 2.0}) {
    std::vector<double> costs(sizes.size());
    std::transform(sizes.begin(), sizes.end(), costs.begin(),
                   [&](double n) { return 3 * std::pow(n, exponent); });
    EXPECT_NEAR(growth_exponent(sizes, costs).value(), exponent, 1e-9);
  }
  EXPECT_FALSE(growth_exponent(std::vector{8.0, 8.0}, std::vector{1.0, 2.0}));
  EXPECT_FALSE(growth_exponent(std::vector{8.0, 16.0}, std::vector{0.0, 2.0}));
}

TEST(Statistics, OneWildSampleMovesNeitherMedianNorSpread) {
  EXPECT_EQ(median({1, 2, 3, 4, 1e9}), 3);
  EXPECT_EQ(median_deviation({1, 2, 3, 4, 1e9}), 1);
  EXPECT_EQ(quantile({0, 10}, 0.25), 2.5);
  EXPECT_THROW(median({}), measurement_error);
}

TEST(Text, PrintableSpellsOutWhatATerminalWouldObey) {
  EXPECT_EQ(printable("a\x1B[31m\n"), R"(a\x1b[31m\x0a)");
  EXPECT_EQ(printable("caf\xC3\xA9 \xE9 \xC2\x9B \xC0\x80"),
            "caf\xC3\xA9 "
            R"(\xe9 \xc2\x9b \xc0\x80)");
  EXPECT_EQ(printable(std::string{'\xE2', '\x80', '\xAE'}), R"(\xe2\x80\xae)");
}

TEST(Text, AShellGivesBackEachWord) {
  for (const std::string word : {"plain", "", "two words", "it's", "$(echo no)`x`", "a\\b", "tab\t'\\\x1B"}) {
    EXPECT_EQ(test::run_program({"bash", "-c", "printf %s " + shell_word(word)}).out, word);
  }
}

TEST(Text, ParsesWholeDecimalNumbersOnly) {
  using limits = std::numeric_limits<double>;
  EXPECT_EQ(detail::parse_real("-1.5e3"), -1500);
  EXPECT_EQ(detail::parse_real("1.0000000000000002"), 1 + limits::epsilon());
  EXPECT_EQ(detail::parse_real("5e-324"), limits::denorm_min());
  EXPECT_EQ(detail::parse_real("-inf"), -limits::infinity());
  EXPECT_TRUE(std::isnan(detail::parse_real("nan").value_or(0)));
  for (const char* text : {"", " 1", "1 ", "+1", "1,5", "0x10", "1e", "1e999", "1e-999", "one"}) {
    EXPECT_EQ(detail::parse_real(text), std::nullopt) << text;
  }
}

TEST(OrdinaryKeys, AreDistinctUpToTheWholeKeySpace) {
  const integer_keys bytes = ordinary_integers(256, 8, experiment_seed{1});
  EXPECT_EQ(std::set(bytes.begin(), bytes.end()).size(), 256);
  EXPECT_THROW(ordinary_integers(257, 8, experiment_seed{1}), input_error);
  const key_rules tight{.alphabet = "digits", .max_length = 3, .prefix = "#"};
  const string_keys strings = ordinary_strings(100, tight, experiment_seed{1});
  EXPECT_EQ(std::set(strings.begin(), strings.end()).size(), 100);
  EXPECT_THROW(ordinary_strings(101, tight, experiment_seed{1}), input_error);
}

TEST(OrdinaryKeys, AControlMatchesLengthsAndRules) {
  const key_rules rules{.alphabet = "lower", .prefix = "id-", .suffix = "!"};
  const string_keys crafted{"id-a!", "id-abcdef!"};
  const auto control = std::get<string_keys>(matched_control(crafted, rules, experiment_seed{3}));
  EXPECT_THAT(control, testing::ElementsAre(testing::MatchesRegex("id-[a-z]!"),
                                            testing::MatchesRegex("id-[a-z]{6}!")));
}

TEST(Parallel, RunsEachTaskOnceAndRethrowsTheFirstFailure) {
  std::vector<int> runs(1000);
  parallel_for(
      runs.size(), [&](std::size_t index) { ++runs[index]; }, 4);
  EXPECT_THAT(runs, testing::Each(1));
  const auto fail_from_five = [](std::size_t index) {
    if (index >= 5) {
      throw input_error("task " + std::to_string(index));
    }
  };
  EXPECT_THAT([&] { parallel_for(100, fail_from_five, 4); },
              testing::ThrowsMessage<input_error>(testing::StrEq("task 5")));
}

TEST(OutputFile, ReplacesWholeOrNotAtAll) {
  const test::scratch_folder folder;
  const std::string path = folder.write("result", "old");
  {
    output_file abandoned(path);
    abandoned.write("half");
  }
  EXPECT_EQ(folder.read("result"), "old");
  std::filesystem::permissions(path, std::filesystem::perms(0600));
  std::filesystem::create_symlink(path, folder.path("link"));
  write_file(folder.path("link"), "new");
  EXPECT_EQ(folder.read("result"), "new");
  EXPECT_EQ(std::filesystem::status(path).permissions(), std::filesystem::perms(0600));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 2);
}

TEST(OutputFile, NamesWhatItCannotWrite) {
  const test::scratch_folder folder;
  EXPECT_THROW(output_file{folder.path("absent/result")}, input_error);
  EXPECT_THROW(output_file{folder.path()}, input_error);
  EXPECT_THAT([] { write_file("/dev/full", "x"); },
              testing::ThrowsMessage<input_error>(testing::HasSubstr("No space")));
}

}  // namespace
}  // namespace hashflood::detail
