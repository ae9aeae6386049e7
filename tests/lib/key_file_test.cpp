#include <gmock/gmock.h>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/limits.hpp>
#include <hashflood/error.hpp>

#include "support/scratch_folder.hpp"

namespace hashflood::detail {
namespace {

using namespace std::string_literals;
using testing::Contains;
using testing::HasSubstr;

const key_file_options as_strings{.kind = key_kind::string};

key_list keys_in(const std::string& bytes, const key_file_options& options = {}) {
  return parse_key_file(bytes, options).keys;
}

std::string refusal_of(const std::string& bytes, const key_file_options& options = {}) {
  try {
    parse_key_file(bytes, options);
  } catch (const input_error& error) {
    return error.what();
  }
  return "accepted";
}

std::string in_utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

TEST(KeyFile, IntegersReadAlikeHoweverTheyWereSaved) {
  for (const std::string& bytes :
       {"12\n255\n7\n"s, "12\n255\n7"s, "12\r\n255\r\n7\r\n"s, "12\r255\r7\r"s,
        "\n12\n\n  \n255\r\n\r\n7\n\n"s, "\xEF\xBB\xBF"s + "12\n255\n7\n", " 12\t\n255\xC2\xA0\n  007\n"s,
        "0xc\n0XFF\n+7\n"s, "id\n12\n255\n7\n"s, "2026 export of keys\n\nUser ID\n12\n255\n7\n"s,
        "# keys\n\"12\"\n255.0\n7.00\n"s, in_utf16(u"\uFEFF12\r\n255\r\n7\r\n", false),
        in_utf16(u"\uFEFF12\n255\n7", true), in_utf16(u"12\n255\n7\n", false),
        in_utf16(u"12\n255\n7\n", true)}) {
    EXPECT_EQ(keys_in(bytes), key_list(integer_keys{12, 255, 7})) << bytes;
  }
}

TEST(KeyFile, NegativeKeysAreTwosComplementAndSaySo) {
  const key_file file = parse_key_file("-1\n-128\n-0\n", {.key_bits = 8});
  EXPECT_EQ(file.keys, key_list(integer_keys{255, 128, 0}));
  EXPECT_THAT(file.notes, Contains(HasSubstr("2 negative keys")));
  EXPECT_THAT(refusal_of("-129\n", {.key_bits = 8}), HasSubstr("out of range"));
  EXPECT_EQ(keys_in("340282366920938463463374607431768211455", {.key_bits = 128}),
            key_list(integer_keys{wide_mask(128)}));
}

TEST(KeyFile, AnAmbiguousNumberNamesItsLineAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1.2E+15", "scientific notation"}, {"1,2E+15", "scientific notation"},
      {"1e6", "scientific notation"},     {"1,234", "digit grouping"},
      {"1.000", "digit grouping"},        {"1 234", "digit grouping"},
      {"1'234", "digit grouping"},        {"9007199254740993.0", "ambiguous"},
      {"12x", "not an integer"},          {"0x", "not an integer"},
      {"--5", "not an integer"},          {"18446744073709551616", "64 bits"},
      {std::string(50, '9'), "128 bits"}};
  for (const auto& [text, cause] : cases) {
    EXPECT_THAT(refusal_of("5\n\n" + text + "\n"), testing::AllOf(HasSubstr("line 3"), HasSubstr(cause)))
        << text;
    EXPECT_THAT(refusal_of(text + "\n5\n"), HasSubstr("line 1"))
        << "a damaged number is no heading: " << text;
  }
}

TEST(KeyFile, OnlyLeadingWordsAreHeadings) {
  EXPECT_THAT(parse_key_file("id\n1\n", {}).notes, Contains(HasSubstr("Line 1 was skipped")));
  EXPECT_THAT(refusal_of("1\ntotal\n"), HasSubstr("line 2"));
  EXPECT_THAT(refusal_of("apple\npear\n"), HasSubstr("line 1"));
}

TEST(KeyFile, StringKeysKeepEveryByte) {
  const key_list expected = string_keys{" a ", "\t", "\"q\"", "caf\xC3\xA9", "\xE9", "x\ry"};
  EXPECT_EQ(keys_in(" a \n\t\n\"q\"\ncaf\xC3\xA9\n\n\xE9\nx\ry", as_strings), expected);
  EXPECT_EQ(keys_in("\xEF\xBB\xBF a \r\n\t\r\n\"q\"\r\ncaf\xC3\xA9\r\n\xE9\r\nx\ry\r\n", as_strings),
            expected);
}

TEST(KeyFile, SaysWhenStringKeysHoldWhatAnEditorHides) {
  EXPECT_THAT(parse_key_file("a \n b\ncaf\xE9\n", as_strings).notes,
              testing::ElementsAre(HasSubstr("spaces in 2 keys"), HasSubstr("not UTF-8 in 1 key")));
  EXPECT_THAT(parse_key_file("two words\ncaf\xC3\xA9\n", as_strings).notes, testing::IsEmpty());
}

TEST(KeyFile, Utf16StringsAreConvertedAndSaySo) {
  const key_file file = parse_key_file(in_utf16(u"\uFEFFcaf\u00E9\r\n\U0001F600\r\n", false), as_strings);
  EXPECT_EQ(file.keys, key_list(string_keys{"caf\xC3\xA9", "\xF0\x9F\x98\x80"}));
  EXPECT_THAT(file.notes, Contains(HasSubstr("UTF-16LE")));
  EXPECT_THAT(refusal_of("\xFF\xFE"s + "a\0\n\0\0\xD8z\0"s, as_strings),
              HasSubstr("line 2: not valid UTF-16LE"));
}

TEST(KeyFile, ReadsAColumnByNameOrNumber) {
  for (const std::string bytes :
       {"name,id\n\"Doe, J\",12\nRoe,7\n", "name;ID\r\nDoe, J;12\r\n;\r\nRoe;7",
        "name\tid\n\"two\nlines\"\t12\nRoe\t 7\n", "Export\n\nname,id,\nDoe,12,\nRoe,\"7\",\n",
        "sep=|\nname|id\nDoe|12\nRoe|7\n", "Export;\nname;id\nDoe;12\nRoe;7\n"}) {
    EXPECT_EQ(keys_in(bytes, {.column = "id"}), key_list(integer_keys{12, 7})) << bytes;
    EXPECT_EQ(keys_in(bytes, {.column = "2"}), key_list(integer_keys{12, 7})) << bytes;
  }
  const std::string table = "id,name\n1,\"say \"\"hi\"\"\"\n2, Roe\n";
  const key_list names = string_keys{"say \"hi\"", " Roe"};
  EXPECT_EQ(keys_in(table, {.kind = key_kind::string, .column = "name"}), names);
  EXPECT_EQ(keys_in(table, {.kind = key_kind::string, .column = "2", .header = true}), names);
}

TEST(KeyFile, ReadsOneColumnAndUnquotedTsv) {
  const key_file_options names{.kind = key_kind::string, .column = "name"};
  EXPECT_EQ(keys_in("name\na;b\n\"c,d\"\ne,f\n", names), key_list(string_keys{"a;b", "c,d", "e,f"}));
  EXPECT_THAT(refusal_of("id\n1,234\n", {.column = "id"}), HasSubstr("digit grouping"));
  EXPECT_EQ(keys_in("id\tname\n1\t\"Big\" Al\n2\t\"b\"\n3\t\"open\n", names),
            key_list(string_keys{"\"Big\" Al", "b", "\"open"}));
}

TEST(KeyFile, SaysWhenLinesLookLikeATable) {
  EXPECT_THAT(parse_key_file("id;user\n1;a\n2;b\n3;c\n4;d\n", as_strings).notes,
              Contains(HasSubstr("--column")));
  EXPECT_THAT(parse_key_file("a,b\nc\nd,e,f\ng\nh\ni\n", as_strings).notes, testing::IsEmpty());
}

TEST(KeyFile, RefusesPackedFilesAndNeverWritesOne) {
  EXPECT_THAT(refusal_of("\x1F\x8B\x08more\n", as_strings), HasSubstr("gzip"));
  EXPECT_THAT(refusal_of("PK\x03\x04more\n", as_strings), HasSubstr("spreadsheet"));
  EXPECT_THROW(key_lines(string_keys{"PK\x03\x04"}, key_encoding::text), input_error);
}

TEST(KeyFile, RefusesTablesThatItCouldMisread) {
  EXPECT_THAT(refusal_of("id,name\n1,a\n1,234,b\n", {.column = "id"}), HasSubstr("line 3: 3 fields"));
  EXPECT_THAT(refusal_of("a,id\n1,2\n3\n", {.column = "id"}), HasSubstr("line 3: no column 2"));
  EXPECT_THAT(refusal_of("a,b\n1,2\n", {.column = "id"}), HasSubstr("the headings are 'a, b'"));
  EXPECT_THAT(refusal_of("id,id\n1,2\n", {.column = "id"}), HasSubstr("two columns"));
  EXPECT_THAT(refusal_of("1,2;3\n4,5;6\n", {.column = "1"}), HasSubstr("--delimiter"));
  EXPECT_THAT(refusal_of("a,id\n\"x,2\n", {.column = "id"}), HasSubstr("line 2: a quote"));
  EXPECT_THAT(refusal_of("1\n", {.column = "0"}), HasSubstr("count from 1"));
}

TEST(KeyFile, HexCarriesAnyBytesBothWays) {
  const key_list keys = string_keys{"", "\0\n\r"s, "\xFF\xFE", "plain"};
  EXPECT_EQ(
      keys_in(key_lines(keys, key_encoding::hex), {.kind = key_kind::string, .encoding = key_encoding::hex}),
      keys);
  EXPECT_THROW(key_lines(keys, key_encoding::text), input_error);
  EXPECT_THAT(refusal_of("6162\n616\n", {.kind = key_kind::string, .encoding = key_encoding::hex}),
              HasSubstr("line 2"));
}

TEST(KeyFile, RefusesWhatIsPastItsLimits) {
  EXPECT_EQ(key_count(keys_in(std::string(limits::key_bytes, 'k'), as_strings)), 1);
  EXPECT_THAT(refusal_of(std::string(limits::key_bytes + 1, 'k'), as_strings),
              HasSubstr("65,536 bytes per key"));
  const test::scratch_folder folder;
  std::filesystem::resize_file(folder.write("huge", ""), limits::key_file_bytes + 1);
  const auto refuses = [](const std::string& path, const char* cause) {
    EXPECT_THAT([&] { read_key_file(path, {}); }, testing::ThrowsMessage<input_error>(HasSubstr(cause)));
  };
  refuses(folder.path("huge"), "bytes per file");
  refuses("/dev/zero", "bytes per line");
  refuses(folder.path(), "directory");
  refuses(folder.path("absent"), "No such file");
}

TEST(KeyFile, ReadsTheSameHoweverAPipeSplitsTheBytes) {
  const key_file_options column{.kind = key_kind::string, .column = "name"};
  std::string long_table = "id,name\r\n";
  while (long_table.size() < limits::line_bytes + 100'000) {
    long_table += "1,\"" + std::string(1'000, 'x') + "\r\nsecond \"\"line\"\"\"\r\n";
  }
  const std::vector<std::pair<std::string, key_file_options>> files{
      {"\xEF\xBB\xBFone\r\ntwo\r\n\r\nthree", as_strings},
      {"one\rtwo\r", as_strings},
      {in_utf16(u"\uFEFF" + std::u16string(3'000, u'\u00E9') + u"\n\U0001F600\n\U0001F601", false),
       as_strings},
      {in_utf16(u"12\n255\n7\n", true), {}},
      {long_table, column}};
  for (const auto& [bytes, options] : files) {
    for (const std::size_t piece : {bytes.size() < 10'000 ? 1U : 333U, 4'099U}) {
      memory_source pipe(bytes, piece);
      EXPECT_EQ(read_keys(pipe, options).keys, keys_in(bytes, options)) << bytes.substr(0, 20);
    }
  }
  EXPECT_EQ(std::get<string_keys>(keys_in(long_table, column)).back(),
            std::string(1'000, 'x') + "\r\nsecond \"line\"");
}

/// Repeats a line for ever after a first one, and counts what is read.
struct endless_source final : byte_source {
  explicit endless_source(std::string first_line) : first(std::move(first_line)) {}

  std::size_t read(std::span<char> into) override {
    for (char& byte : into) {
      byte = given < first.size() ? first[given] : "1\n"[(given - first.size()) % 2];
      ++given;
    }
    return into.size();
  }

  std::string first;
  std::size_t given = 0;
};

TEST(KeyFile, StopsReadingAsSoonAsALimitIsPassed) {
  endless_source keys("");
  EXPECT_THAT([&] { read_keys(keys, {.most_keys = 50'000}); },
              testing::ThrowsMessage<input_error>(HasSubstr("line 50001: past the limit of 50,000 keys")));
  EXPECT_LT(keys.given, 200'000);
  endless_source open_quote("id\n\"");
  EXPECT_THAT([&] { read_keys(open_quote, {.column = "id"}); },
              testing::ThrowsMessage<input_error>(HasSubstr("line 2: a quote is opened")));
  EXPECT_LT(open_quote.given, 2 * limits::line_bytes);
}

TEST(KeyFile, BlamesTheFirstLineWhenNoLineIsAnInteger) {
  std::string uuids;
  for (const char first : "abcdef1"s) {
    uuids += first;
    uuids += "0000000-0000-4000-8000-000000000000\n";
  }
  EXPECT_THAT(refusal_of(uuids), testing::AllOf(HasSubstr("line 1"), HasSubstr("--keys string")));
  EXPECT_THAT(refusal_of(uuids.substr(6 * 37)), HasSubstr("--keys string"));
}

}  // namespace
}  // namespace hashflood::detail
