#include <filesystem>
#include <set>

#include <hashflood/detail/survey/survey.hpp>

#include "checked.hpp"

namespace hashflood::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(Survey, EachDriverHasASubjectAndEachSubjectADriver) {
  std::set<std::string> named;
  std::set<std::string> extensions;
  for (const detail::survey_subject& row : detail::survey_subjects()) {
    named.emplace(row.driver.file);
    extensions.insert(std::filesystem::path(row.driver.file).extension());
  }
  std::set<std::string> shipped;
  for (const auto& file : std::filesystem::directory_iterator(HASHFLOOD_DRIVERS)) {
    shipped.insert(file.path().filename());
  }
  EXPECT_EQ(named, shipped);
  EXPECT_GE(detail::survey_subjects().size(), 25);
  EXPECT_GE(extensions.size(), 10);
}

TEST(Survey, RefusesAnUnknownSubject) {
  EXPECT_TRUE(is_refusal(run_hashflood({"survey", "--subject", "perl,pearl"}), "pearl"));
  EXPECT_TRUE(is_refusal(run_hashflood({"survey", "--subject", ","}), "subject"));
}

TEST(Survey, SkipsWhatIsNotInstalledAndIsThenNoPass) {
  const program_result run = run_program({"env", "PATH=/nonexistent", hashflood_program(), "survey"});
  EXPECT_EQ(run.status, 3);
  EXPECT_THAT(run.out, AllOf(testing::ContainsRegex("Not installed, so skipped: [^.]*perl,"),
                             HasSubstr("0 resisted")));
}

TEST(Survey, ADriverThatCannotBeBuiltHasNoVerdict) {
  const scratch_folder folder;
  const std::string compiler = folder.write(
      "rustc", "#!/bin/sh\n[ $1 = --version ] && echo rustc 1.2.3. || { echo broken >&2; exit 1; }");
  std::filesystem::permissions(compiler, std::filesystem::perms::owner_all);
  const program_result run = run_program(
      {"env", "PATH=" + folder.path() + ":/bin", hashflood_program(), "survey", "--subject", "rust-hashmap"});
  EXPECT_EQ(run.status, 3);
  EXPECT_THAT(run.out,
              AllOf(HasSubstr("rust-hashmap: could not measure\n  Rust HashMap 1.2.3"), HasSubstr("broken")));
}

TEST(SurveyUnsanitized, BuildsADriverAndKeepsItWithTheKeysThatFloodIt) {
  if (run_program({"sh", "-c", "pkg-config --exists glib-2.0"}).status != 0) {
    GTEST_SKIP() << "GLib is not installed";
  }
  const scratch_folder folder;
  const program_result run =
      run_hashflood({"survey", "--subject", "glib", "--format", "csv", "--save-keys", folder.path("a b")});
  EXPECT_EQ(run.status, 1) << run.err;
  EXPECT_THAT(run.out, AllOf(HasSubstr("string,floods,blocks-33,"), HasSubstr("multiplier 33"),
                             HasSubstr("untrusted keys")));
  const program_result by_hand =
      run_program({"sh", "-c", R"(cd "$0" && cat blocks-33-*.txt | ./glib_table)", folder.path("a b/glib")});
  EXPECT_GE(std::stoul(by_hand.out), 1000);
}

}  // namespace
}  // namespace hashflood::test
