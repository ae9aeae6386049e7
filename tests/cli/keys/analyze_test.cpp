#include <algorithm>
#include <filesystem>

#include <gmock/gmock.h>

#include <hashflood/detail/analysis/key_dump.hpp>

#include "support/run_hashflood.hpp"
#include "support/scratch_folder.hpp"

namespace hashflood::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using flags = std::vector<std::string>;

/// All 1,024 strings of ten blocks, each on a line between `before` and `after`.
std::string block_keys(const std::string& before = "", const std::string& after = "",
                       const std::string& one = "Aa", const std::string& other = "BB") {
  std::string lines;
  for (unsigned key = 0; key < 1'024; ++key) {
    lines += before;
    for (unsigned block = 0; block < 10; ++block) {
      lines += (key >> block & 1) != 0 ? other : one;
    }
    lines += after + "\n";
  }
  return lines;
}

std::string on_one_line(std::string lines) {
  std::erase(lines, '\n');
  return lines;
}

std::string numbers(std::uint64_t first, std::uint64_t step, std::uint64_t count) {
  std::string lines;
  for (std::uint64_t index = 0; index < count; ++index) {
    lines += std::to_string(first + index * step) + "\n";
  }
  return lines;
}

/// The exit code and the text, with its lines joined again.
std::string analysis_of(const std::string& input, flags more = {}) {
  more.insert(more.begin(), {"analyze", "-"});
  const program_result result = run_hashflood(more, input);
  std::string text = "exit " + std::to_string(result.status) + ": " + result.out;
  std::replace(text.begin(), text.end(), '\n', ' ');
  text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
             text.end());
  return text;
}

const auto is_the_java_flood = AllOf(HasSubstr("exit 1"), HasSubstr("java-string: 1,024 of"));

program_result run_in_shell(const std::string& script, const std::string& input = "") {
  return run_program({"bash", "-c", script, hashflood_program()}, input);
}

TEST(Analyze, NamesTheHashItsUsersTheCostAndTheKeys) {
  EXPECT_THAT(analysis_of("one\ntwo\n" + block_keys()),
              AllOf(is_the_java_flood, HasSubstr("strings in Java"), HasSubstr("523,776 comparisons"),
                    HasSubstr("trees"), HasSubstr("What to do"),
                    HasSubstr("3 AaAaAaAaAaAaAaAaAaAa 4 BBAaAaAaAaAaAaAaAaAa")));
}

TEST(Analyze, ReadsJson) {
  for (const flags& known : {flags{}, flags{"--hash", "java-string"}}) {
    EXPECT_THAT(analysis_of("[" + on_one_line(block_keys("\"", "\",")) + "0]", known), is_the_java_flood);
  }
  EXPECT_THAT(analysis_of("{\"deep\": [{" + block_keys("\"", "\": 1,")), is_the_java_flood) << "cut short";
  const std::string records = block_keys(R"({"time": 1, "user": {"name": ")", "\"}}");
  EXPECT_THAT(analysis_of(records, {"--field", "user.name"}), is_the_java_flood);
  EXPECT_THAT(analysis_of(records), AllOf(HasSubstr("exit 3"), HasSubstr("--field: 'time', 'user.name'")));
}

TEST(Analyze, ReadsLogsWithAPatternAndAsksForOne) {
  const std::string log = block_keys("10:31 user=", " ok");
  const std::string listed = block_keys("1) \"", "\"");
  // These lines collide whole, which a real log's times would prevent.
  EXPECT_THAT(analysis_of(log, {"--hash", "crc32"}),
              AllOf(HasSubstr("exit 3"), HasSubstr("lines have fields: user")));
  EXPECT_THAT(analysis_of(listed, {"--hash", "crc32"}),
              AllOf(HasSubstr("exit 3"), HasSubstr("lines have fields")));
  if (!detail::analyzing::has_patterns()) {
    GTEST_SKIP() << "this build has no RE2";
  }
  EXPECT_THAT(analysis_of(log, {"--pattern", R"(user=(\S+))"}),
              AllOf(is_the_java_flood, HasSubstr("1 AaAa")));
  EXPECT_THAT(analysis_of(listed, {"--pattern", "\"(.*)\""}), AllOf(is_the_java_flood, HasSubstr("1 AaAa")));
}

TEST(Analyze, ReadsGzipAndSeveralFilesAndSavesTheKeys) {
  const scratch_folder folder;
  const std::string keys = block_keys();
  const std::string first = folder.write("first.txt", "name\n" + keys.substr(0, keys.size() / 2));
  const program_result result =
      run_in_shell("gzip | \"$0\" analyze " + first + " - --save-keys " + folder.path("found"),
                   keys.substr(keys.size() / 2));
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("first.txt"));
  const std::filesystem::directory_iterator saved(folder.path("found"));
  EXPECT_EQ(folder.read("found/" + saved->path().filename().string()), keys);
}

TEST(Analyze, HashesJavasStringsAsUtf16) {
  EXPECT_THAT(analysis_of(block_keys("", "", "a\xC3\xA9", "b\xC3\x8A")), is_the_java_flood);
  // An accent, a character past U+FFFF, and a byte that is no UTF-8.
  const std::string keys = "Jos\xC3\xA9\n\xF0\x9F\x98\x80\nJos\xE9\n";
  EXPECT_EQ(run_hashflood({"hash", "--hash", "java-string"}, keys).out, "2315003\n1772899\n2315003\n");
  EXPECT_EQ(run_hashflood({"hash", "--hash", "polynomial"}, keys).lines().at(0), "71764084");
}

TEST(Analyze, KnowsTheTablesOfIntegers) {
  for (const flags& known : {flags{}, flags{"--hash", "identity"}}) {
    EXPECT_THAT(analysis_of(numbers(20'753, 20'753, 12'000), known),
                AllOf(HasSubstr("exit 1"), HasSubstr("20,753 buckets in GCC's std::unordered_map")));
  }
  EXPECT_THAT(analysis_of(numbers(0, 65'537, 2'000)),
              AllOf(HasSubstr("exit 1"), HasSubstr("in Java's HashMap"), HasSubstr("trees")));
}

TEST(Analyze, ModelsLinearProbing) {
  const std::string runs = numbers(0, 1, 1'000) + numbers(4'096, 1, 1'000);
  for (const flags& known :
       {flags{"--table", "linear-probing"}, flags{"--hash", "division", "--buckets", "4096"},
        flags{"--hash", "identity", "--buckets", "4096", "--table", "linear-probing"}}) {
    EXPECT_THAT(analysis_of(runs, known), AllOf(HasSubstr("exit 1"), HasSubstr("linear probing")));
  }
  EXPECT_THAT(analysis_of(runs, {"--hash", "division", "--buckets", "4096", "--table", "chained"}),
              HasSubstr("exit 0"));
  // Two ranges of IDs look the same, so this is said without an alarm.
  EXPECT_THAT(analysis_of(runs),
              AllOf(HasSubstr("exit 0"), HasSubstr("robin_map"), HasSubstr("times slower")));
}

TEST(Analyze, TakesTheUsersOwnHash) {
  const flags by_length{"--hash-command", "awk '{ print length($0) }'"};
  EXPECT_THAT(analysis_of(numbers(1'000, 1, 500), by_length),
              AllOf(HasSubstr("exit 1"), HasSubstr("the hash command: 500 of 500")));
  EXPECT_THAT(analysis_of(numbers(1'000, 1, 500), {"--hash-command", "cat"}), HasSubstr("exit 0"));
  EXPECT_THAT(analysis_of(numbers(0, 1'000, 500), {"--hash-command", "cat", "--buckets", "1000"}),
              HasSubstr("exit 1"));
  EXPECT_THAT(analysis_of(numbers(1'000, 1, 500), {"--hash-command", "head -n 1"}), HasSubstr("exit 3"));
}

TEST(Analyze, NeverPassesWhatItCouldNotRead) {
  for (const std::string& input : {std::string("{\"a\": oops"), std::string("<a><b/></a>"),
                                   std::string("1\n2\n3\n"), "a=1" + on_one_line(block_keys("&", "=1"))}) {
    EXPECT_THAT(analysis_of(input), AllOf(HasSubstr("exit 3"), HasSubstr("could not measure")))
        << input.substr(0, 20);
  }
  EXPECT_THAT(analysis_of("[1, 2,, 3]", {"--hash", "java-string", "--buckets", "64"}), HasSubstr("exit 3"));
  EXPECT_THAT(analysis_of(""), HasSubstr("exit 3"));
}

TEST(Analyze, PutsTheFilesNameAndItsNotesInEveryFormat) {
  const scratch_folder folder;
  const std::string file = folder.write("spaced.txt", numbers(1, 1, 20) + "last \n");
  for (const char* format : {"text", "json", "csv", "junit", "html"}) {
    EXPECT_THAT(run_hashflood({"analyze", file, "--format", format}).out,
                AllOf(HasSubstr("spaced.txt"), HasSubstr("trailing spaces")))
        << format;
  }
}

TEST(Analyze, RefusesOptionsThatClash) {
  EXPECT_TRUE(is_refusal(run_hashflood({"analyze", "-", "--field", "a", "--pattern", "a"}), "not both"));
  EXPECT_TRUE(is_refusal(run_hashflood({"analyze", "-", "--start", "1"}), "needs --hash"));
  EXPECT_TRUE(is_refusal(run_hashflood({"analyze", "-", "--table", "skip-list"}), "linear-probing"));
}

TEST(HashCommand, ListsAKeyThatAFormatWouldAlterInHexToo) {
  const program_result result = run_hashflood({"hash", "--hash", "crc32", "--format", "csv"}, "ok\na\tb\n");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr(",610962"));
}

TEST(HashCommand, AnswersBeforeItsInputEnds) {
  EXPECT_EQ(run_in_shell(R"(yes abc | "$0" hash --hash crc32 | head -n 1)").out, "891568578\n");
  const char* conversation =
      R"(coproc "$0" hash --hash crc32; echo abc >&"${COPROC[1]}"; read -r -t 60 value <&"${COPROC[0]}"; echo "$value")";
  EXPECT_EQ(run_in_shell(conversation).out, "891568578\n");
}

TEST(KeyLimitsUnsanitized, HoldUnderACapOnMemory) {
  const auto capped = [](const std::string& input, const std::string& command) {
    return run_in_shell(input + " | (ulimit -v 200000; exec \"$0\" " + command + ")");
  };
  EXPECT_EQ(capped("seq 10000000", "hash --hash crc32 --output /dev/null").status, 0);
  EXPECT_TRUE(is_refusal(capped("yes 1", "hash --hash identity --format json"), "1,000,000 keys"));
  EXPECT_TRUE(is_refusal(capped("yes 1", "analyze - --hash identity"), "100,000,000 keys"));
  EXPECT_TRUE(is_refusal(capped(R"((echo id; echo '"'; yes))", "analyze - --column id"), "line 2: a quote"));
  EXPECT_TRUE(is_refusal(capped("tr '\\0' a </dev/zero | gzip -1", "analyze -"), "bytes per line"));
}

}  // namespace
}  // namespace hashflood::test
