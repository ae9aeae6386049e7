#include <filesystem>

#include <gmock/gmock.h>

#include <hashflood/detail/record/record_json.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/detail/trace/trace.hpp>

#include "support/run_hashflood.hpp"
#include "support/scratch_folder.hpp"

namespace hashflood::test {
namespace {

using detail::cell;
using testing::ElementsAre;
using testing::HasSubstr;

program_result run_trace(const std::string& options, std::string_view input) {
  return run_hashflood(words_of("trace " + options), input);
}

detail::record traced(const std::string& options, std::string_view input) {
  const program_result run = run_trace(options + " --format json", input);
  EXPECT_EQ(run.status, 0) << run.err;
  return detail::read_record(run.out);
}

std::vector<std::string> column_of(const detail::record& result, std::string_view column,
                                   std::string_view section = "trace") {
  const detail::data_table& steps = result.find_section(section).table("steps");
  std::vector<std::string> values;
  values.reserve(steps.rows.size());
  for (std::size_t row = 0; row < steps.rows.size(); ++row) {
    values.push_back(steps.at(row, column).exact());
  }
  return values;
}

TEST(TraceExamples, FixedHashes) {
  EXPECT_THAT(column_of(traced("--hash division --buckets 12", "100"), "hash"), ElementsAre("4"));
  EXPECT_THAT(column_of(traced("--hash division --buckets 5", "312692\n3904433\n5148949"), "hash"),
              ElementsAre("2", "3", "4"));
  EXPECT_THAT(column_of(traced("--hash multiplication --word-bits 32 --buckets 16384", "123456"), "hash"),
              ElementsAre("67"));
  EXPECT_THAT(column_of(traced("--hash linear --multiplier 5 --buckets 13", "2\n15"), "hash"),
              ElementsAre("10", "10"));
  EXPECT_THAT(run_trace("--hash radix128 --buckets 10", "pt").out, HasSubstr("from the hash value 14452"));
  EXPECT_THAT(column_of(traced("--hash division --keys string --buckets 127", "pt\ntp"), "hash"),
              ElementsAre("101", "101"));
}

TEST(TraceExamples, CarterWegman) {
  EXPECT_THAT(run_trace("--hash carter-wegman --multiplier 3 --offset 4 --modulus 17 --buckets 6", "8").out,
              HasSubstr("((3·8 + 4) mod 17) mod 6 = 5."));
}

TEST(TraceExamples, DoubleHashing) {
  const std::string table = "--hash division --table double-hashing ";
  EXPECT_EQ(column_of(traced(table + "--buckets 13 --step-modulus 11", "1\n5\n14"), "path").back(),
            "1, 5, 9");
  const program_result large = run_trace(table + "--buckets 701", "80\n123456");
  EXPECT_THAT(large.out, testing::AllOf(HasSubstr("123456 mod 701 = 80"),
                                        HasSubstr("1 + 123456 mod 700 = 257"), HasSubstr("80, 337")));
  EXPECT_LT(large.lines().size(), 40) << "empty slots of a large table are left out";
}

TEST(TraceExamples, PerfectHashing) {
  const detail::record result =
      traced("--hash carter-wegman --multiplier 3 --offset 42 --modulus 101 --buckets 9 --table perfect",
             "10\n22\n37\n40\n60\n70\n75\nfind 75\nfind 11");
  EXPECT_THAT(column_of(result, "hash"), ElementsAre("0", "7", "7", "7", "2", "5", "2", "2", "7", "2", "3"));
  EXPECT_THAT(column_of(result, "outcome"), testing::IsSupersetOf({"4 slots", "9 slots", "found", "absent"}));
  EXPECT_THAT(result.summary, HasSubstr("takes 15 slots"));
}

TEST(Trace, EachProbingHasItsOwnSequence) {
  const auto last_path = [](const std::string& table) {
    return column_of(traced("--hash division --buckets 8 --table " + table, "0\n8\n16\n24"), "path").back();
  };
  EXPECT_EQ(last_path("linear-probing"), "0, 1, 2, 3");
  EXPECT_EQ(last_path("quadratic-probing"), "0, 1, 3, 6");
  EXPECT_THAT(traced("--hash division --buckets 10 --table quadratic-probing", "7\n17\n27")
                  .sections[0]
                  .diagrams.at(2)
                  .caption,
              HasSubstr("Reads slots 7, 8, 1 (counting mod 16; there is no slot 10, 13)"));
}

TEST(Trace, AMarkerKeepsLaterKeysFindableAndIsReused) {
  const std::string script = "7\n17\n27\nerase 17\nfind 27\n37";
  const std::string table = "--hash division --buckets 10 --table linear-probing";
  EXPECT_THAT(column_of(traced(table, script), "path"),
              ElementsAre("7", "7, 8", "7, 8, 9", "7, 8", "7, 8, 9", "7, 8, 9, 0"));
  EXPECT_THAT(run_trace(table, script).out,
              testing::AllOf(HasSubstr("(7)DEL [27]"), HasSubstr("(7)[37](27)")));
}

TEST(Trace, RehashesWhenItGrowsShrinksOrFillsWithMarkers) {
  const auto outcomes = [](const std::string& options, const std::string& script) {
    return column_of(traced("--hash division " + options, script), "outcome");
  };
  EXPECT_THAT(
      outcomes("--buckets 2 --max-load 1", "1\n2\n3\nerase 1\nerase 2\nerase 3"),
      ElementsAre("stored", "stored", "stored", "4 buckets", "erased", "erased", "erased", "2 buckets"));
  EXPECT_THAT(outcomes("--buckets 1 --table linear-probing", "1\n2"),
              ElementsAre("stored", "2 slots", "stored"));
  EXPECT_THAT(outcomes("--buckets 3 --max-load 1 --table linear-probing", "0\n1\nerase 0\nerase 1"),
              ElementsAre("stored", "stored", "erased", "erased", "3 slots"));
}

TEST(Trace, ASkipListLosesHeightWithItsTallestNode) {
  EXPECT_THAT(run_trace("--table skip-list --heights 1,4,2", "10\n20\n30\nerase 20").out,
              HasSubstr("falls to 2"));
}

std::string multiples_of_ten(int count) {
  std::string lines;
  for (int key = 0; key < count; ++key) {
    lines += std::to_string(10 * key) + "\n";
  }
  return lines;
}

TEST(Trace, TheDefenseSpreadsTheSameKeysAndNeedsNoName) {
  const scratch_folder folder;
  const std::string file = folder.write("keys.txt", multiples_of_ten(10));
  const detail::record result = traced("--hash division --buckets 10 --defense " + file, "");
  EXPECT_THAT(column_of(result, "hash"), testing::Each("0"));
  EXPECT_EQ(column_of(result, "key"), column_of(result, "key", "defended"));
  EXPECT_THAT(column_of(result, "cost", "defended"), testing::Each(testing::Lt("4")));
  EXPECT_THAT(
      column_of(traced("--hash division --buckets 10 --defense linear " + file, ""), "hash", "defended"),
      testing::Each("0"));
}

TEST(Trace, EveryTableFitsEightyColumnsAndSavesOneSlidePerStep) {
  for (const std::string& table : detail::tracing::traced_table_names()) {
    const scratch_folder folder;
    const std::string options = "--hash division --buckets 10 --defense --table " + table;
    const program_result run =
        run_trace(options + " --charts " + folder.path(), multiples_of_ten(30) + "18446744073709551610");
    EXPECT_TRUE(fits_a_terminal(run.out)) << table;
    EXPECT_THAT(folder.read("trace-031.svg"), HasSubstr("<svg"));
    EXPECT_THAT(folder.read("defended-001.svg"), HasSubstr("1. insert 0"));
  }
}

TEST(Trace, ReadsKeyFilesAsTheOtherCommandsDo) {
  const std::string options = "--hash division --buckets 10";
  EXPECT_THAT(column_of(traced(options, "\xEF\xBB\xBFid\r\n 7\r\n\r\nFind\t0x11\r\ndelete 7"), "outcome"),
              ElementsAre("stored", "absent", "erased"));
  EXPECT_THAT(column_of(traced(options + " --column id", "name,id\nann,7\nbo,17\n"), "key"),
              ElementsAre("7", "17"));
  EXPECT_THAT(column_of(traced("--hash djb33 --buckets 4", "find\ninsert find me"), "key"),
              ElementsAre("\"find\"", "\"find me\""));
}

TEST(Trace, LongKeysStayDifferentAndOldSlidesGetANote) {
  const scratch_folder folder;
  folder.write("trace-009.svg", "");
  const std::string start(60, 'x');
  const program_result run =
      run_trace("--hash djb33 --buckets 1 --charts " + folder.path(), start + "1\n" + start + "2");
  EXPECT_THAT(run.out, testing::ContainsRegex("x1\".→.\"x+…x+2\""));
  EXPECT_THAT(run.err, HasSubstr("1 SVG file that this run did not write"));
}

TEST(Trace, RefusesWhatItCannotDraw) {
  const std::string fixed = "--hash division --buckets 10";
  const std::string member = "--hash carter-wegman --buckets 6 --multiplier 3 --offset 4 ";
  const std::vector<std::array<std::string, 3>> cases{
      {"--hash division", "1", "needs --hash and --buckets"},
      {fixed, "", "no keys"},
      {fixed, multiples_of_ten(201), "line 201: past the limit of 200 keys"},
      {fixed, "1\nfind x", "line 2"},
      {fixed, "find x\n1", "line 1"},
      {fixed, "insrt 5\n6", "'insrt' is not a step"},
      {"--table skip-list --heights 16,16", multiples_of_ten(200), "limit of 50,000"},
      {"--hash division --buckets 65537", "1", "to 65536"},
      {fixed + " --table direct", "1", "valid names: chained"},
      {fixed + " --table perfect", "1\nerase 1", "built once"},
      {fixed + " --heights 2", "1", "needs --table skip-list"},
      {fixed + " --defense hope", "1", "unknown defense"},
      {"--hash djb33 --buckets 4 --defense carter-wegman", "a", "integer keys"},
      {member + "--modulus 15", "1", "must be a prime"},
      {member + "--modulus 17", "17", "below its prime"}};
  for (const auto& [options, input, cause] : cases) {
    EXPECT_TRUE(is_refusal(run_trace(options, input), cause)) << options;
  }
}

}  // namespace
}  // namespace hashflood::test
