#include <gmock/gmock.h>
#include <zlib.h>

#include <hashflood/detail/analysis/unpacked_source.hpp>

#include "lab/analysis/analyzed.hpp"

namespace hashflood::detail::analyzing {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> keys_in(std::string_view bytes, const dump_options& options = {}) {
  const key_dump dump = dump_of(bytes, options);
  return {dump.keys().begin(), dump.keys().end()};
}

std::vector<std::string> doubts_about(std::string_view bytes, const dump_options& options = {}) {
  return dump_of(bytes, options).files().front().doubts;
}

std::string repeated(std::string_view text, std::size_t times) {
  std::string all;
  while (times-- > 0) {
    all += text;
  }
  return all;
}

std::string gzipped(std::string bytes) {
  z_stream stream{};
  deflateInit2(&stream, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

auto is_refused_for(const std::string& cause) {
  return testing::ThrowsMessage<input_error>(HasSubstr(cause));
}

TEST(JsonDump, GivesMemberNamesAtAnyDepthAndTheItemsOfArrays) {
  EXPECT_THAT(keys_in(R"({"a": {"b": [1, -2, "c\u00e9", {"d": "no key"}]}, "a": null})"),
              ElementsAre("a", "b", "1", "-2", "c\xC3\xA9", "d"));
  EXPECT_THAT(keys_in("\xEF\xBB\xBF [340282366920938463463374607431768211455]"),
              ElementsAre("340282366920938463463374607431768211455"));
  const key_dump dump = dump_of("[\r\n  1\r\n  ,\"a\",\r\n\r\n  2\r\n]\r\n");
  EXPECT_THAT((std::vector{dump.line_of(0), dump.line_of(1), dump.line_of(2)}), ElementsAre(2, 3, 5));
}

TEST(JsonDump, GivesOneFieldOfRecords) {
  const std::string lines = R"({"u": {"name": "a", "id": 1}, "name": "x"})"
                            "\n"
                            R"({"u": [{"name": ["b", 7]}]})"
                            "\n"
                            R"({"u.name": {"c": {"d": 0}}, "u.names": {"y": 0}})";
  for (const char* field : {"u.name", ".u[].name"}) {
    EXPECT_THAT(keys_in(lines, {.field = field}), ElementsAre("a", "b", "7", "c", "d"));
  }
  EXPECT_THAT(keys_in("\"a\"\n\"b\\\"\"\n", {.field = "."}), ElementsAre("a", "b\""));
  EXPECT_THAT(doubts_about(lines, {.field = "user"}), ElementsAre(HasSubstr("'u.name'")));
}

TEST(JsonDump, ReachesValuesUnderAnyName) {
  const std::string by_id = R"({"1": {"name": "a", "x": "no"}, "2.5": [{"name": "b"}], "3": "c"})";
  EXPECT_THAT(keys_in(by_id, {.field = "*.name"}), ElementsAre("a", "b"));
  EXPECT_THAT(keys_in(by_id, {.field = "*"}), Contains("c"));
}

TEST(JsonDump, DoubtsWhateverCouldHideAFlood) {
  const std::string body = R"({"body": ")" + repeated("a=1&", 40) + "\"}";
  EXPECT_THAT(doubts_about(body), Contains(HasSubstr("whole list or document")));
  EXPECT_THAT(doubts_about(body, {.field = "body"}), Contains(HasSubstr("whole list or document")));
  const std::string lines = repeated("{\"k\": 1}\n", 9) + "10:31 [" + repeated("1,", 40) + "1]\n";
  EXPECT_THAT(doubts_about(lines, {.field = "k"}), Contains(HasSubstr("broken JSON")));
}

TEST(JsonDump, KeepsWhatCameBeforeAFaultAndSaysSo) {
  const std::string cut_short = R"({"a": 1, "b": 2, "c)";
  EXPECT_THAT(keys_in(cut_short), ElementsAre("a", "b"));
  EXPECT_THAT(doubts_about(cut_short), Contains(HasSubstr("not valid JSON from line 1")));
  const key_dump dump = dump_of("starting\n{\"k\":1}\n{\"k\":2}\n{\"k\":\"cut\n{\"k\":3}\n", {.field = "k"});
  EXPECT_THAT(dump.keys(), ElementsAre("1", "2", "3"));
  EXPECT_THAT(dump.files().front().notes,
              ElementsAre(HasSubstr("2 lines with broken JSON; the first is line 1")));
}

TEST(JsonDump, LeavesKeysAndLogsThatStartWithABracketAsLines) {
  EXPECT_THAT(keys_in("[[aa]]\n{x}\n"), ElementsAre("[[aa]]", "{x}"));
  EXPECT_THAT(keys_in("[12] one\n[13] two\n"), ElementsAre("[12] one", "[13] two"));
}

TEST(JsonDump, RefusesWhatIsPastItsLimits) {
  EXPECT_THAT([] { dump_of(std::string(limits::dump_json_depth + 1, '[')); },
              is_refused_for("levels of JSON"));
  EXPECT_THAT([] { dump_of("[\"" + std::string(limits::key_bytes + 1, 'k') + "\"]"); },
              is_refused_for("bytes per key"));
}

TEST(JsonDumpUnsanitized, RefusesAValueThatNeverEnds) {
  EXPECT_THAT([] { dump_of("{\"a\": \"" + std::string(limits::document_part_bytes + 1, 'k')); },
              is_refused_for("per JSON value"));
}

TEST(PatternDump, GivesEveryMatchOrItsFirstGroup) {
  if (!has_patterns()) {
    GTEST_SKIP() << "this build has no RE2";
  }
  EXPECT_THAT(keys_in("x k=a\xFF k=b\r\nnone\r\nk=\xC3\xA9", {.pattern = R"(k=(\S+))"}),
              ElementsAre("a\xFF", "b", "\xC3\xA9"));
  EXPECT_THAT(dump_of("t code=1 user=a\nt code=1 user=b\n", {}).files().front().doubts,
              ElementsAre(HasSubstr("such as 'user=")));
  EXPECT_THAT(dump_of("t user=a\nt user=b\n", {.pattern = ".+"}).files().front().notes,
              ElementsAre(HasSubstr("seem to have fields")));
  EXPECT_THAT(keys_in("a12b3", {.pattern = R"(\d*)"}), ElementsAre("12", "3"));
  EXPECT_THAT(dump_of("k=a\nnone\n", {.pattern = "k=(.)"}).files().front().notes,
              ElementsAre(HasSubstr("1 of 2 lines")));
  EXPECT_THAT([] { dump_of("a", {.pattern = R"((a)\1)"}); }, is_refused_for("--pattern"));
  // A backtracking engine would never finish.
  EXPECT_THAT(keys_in(std::string(100'000, 'a'), {.pattern = "(a+)+b"}), IsEmpty());
}

TEST(LinesDump, SaysWhenLinesHaveFields) {
  EXPECT_THAT(doubts_about(repeated("10:31 user=a took=3ms\n", 3)),
              ElementsAre(HasSubstr("fields: took, user")));
  EXPECT_THAT(doubts_about(" 9) \"a\"\n10) \"b\"\n"), ElementsAre(HasSubstr("redis-cli")));
  EXPECT_THAT(doubts_about("id,name\n" + repeated("1,a\n", 9)), ElementsAre(HasSubstr("'id, name'")));
  EXPECT_THAT(doubts_about("// saved\n{\n" + repeated("  \"a\": 1,\n", 9)),
              ElementsAre(HasSubstr("look like JSON")));
  EXPECT_THAT(doubts_about(repeated("at key=\"a\"\n", 3)), ElementsAre(HasSubstr("'key=\"([^\"]*)\"'")));
  EXPECT_THAT(doubts_about(repeated("a=1&", 40)), ElementsAre(HasSubstr("'([^&=]+)='")));
  for (const char* line : {"::1 - - [24/Dec/2026] \"GET /a\" 200\n", "Host: a\n", "      1 a\n", "- a\n",
                           " a | 1\n", "  <a/>\n", "2026-12-24 10:31:00 INFO looked up the user a\n"}) {
    EXPECT_THAT(doubts_about(repeated(line, 9)), ElementsAre(HasSubstr("--pattern"))) << line;
  }
  EXPECT_THAT(doubts_about("POST /form\n\n" + repeated("a=&", 40)), ElementsAre(HasSubstr("Line 3")));
  EXPECT_THAT(doubts_about(repeated("<a/>", 400'000)), ElementsAre(HasSubstr("Line 1")));
  for (const char* line :
       {"12 Main Street, Springfield\n", "2026-01-01 10:31:00\n", "/find?q=a&page=2\n", "\"a\"\n"}) {
    const key_dump dump = dump_of(repeated(line, 9));
    EXPECT_THAT(dump.files().front().doubts, IsEmpty()) << line;
    EXPECT_THAT(dump.files().front().notes, testing::Not(IsEmpty())) << line;
  }
}

TEST(GzipDump, ReadsEveryMemberHoweverAPipeSplitsThem) {
  const std::string packed = gzipped("[\"a\", ") + gzipped("") + gzipped("\"b\"]") + std::string(9, '\0');
  for (const std::size_t piece : {1U, 7U, 1'000U}) {
    key_dump dump;
    memory_source pipe(packed, piece);
    read_dump(pipe, "dump", {}, dump);
    EXPECT_THAT(dump.keys(), ElementsAre("a", "b"));
  }
}

TEST(GzipDump, RefusesWhatIsDamagedOrTooLarge) {
  const std::string packed = gzipped(repeated("key\n", 300'000));
  EXPECT_THAT(doubts_about(packed.substr(0, packed.size() - 1)), ElementsAre(HasSubstr("cut short")));
  EXPECT_THAT([&] { dump_of(packed + "more"); }, is_refused_for("damaged"));
  EXPECT_THAT([&] { dump_of(packed, {.most_bytes = 100'000}); }, is_refused_for("100,000 bytes per file"));
  EXPECT_THAT([&] { dump_of(gzipped(packed)); }, is_refused_for("gzip data"));
  EXPECT_THAT([] { dump_of(gzipped("a.txt" + std::string(252, '\0') + "ustar" + std::string(300, '\0'))); },
              is_refused_for("tar"));
}

}  // namespace
}  // namespace hashflood::detail::analyzing
