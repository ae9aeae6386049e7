#include <set>

#include <gtest/gtest.h>

#include "support/run_hashflood.hpp"
#include "support/scratch_folder.hpp"

namespace hashflood::test {
namespace {

using words = std::vector<std::string>;

words operator+(words first, const words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::string hash_output(const words& options, std::string_view input) {
  return run_hashflood(words{"hash", "--hash"} + options, input).out;
}

std::size_t distinct_lines(const program_result& result) {
  const words lines = result.lines();
  return std::set(lines.begin(), lines.end()).size();
}

TEST(HashCommand, PrintsTheWorkedValues) {
  EXPECT_EQ(hash_output({"division", "--buckets", "12"}, "100\n"), "4\n");
  EXPECT_EQ(hash_output({"division", "--buckets", "5"}, "312692\n3904433\n5148949\n"), "2\n3\n4\n");
  EXPECT_EQ(
      hash_output({"multiplication", "--word-bits", "32", "--multiplier", "2654435769", "--buckets", "16384"},
                  "123456\n"),
      "67\n");
  EXPECT_EQ(hash_output({"multiplication", "--word-bits", "32"}, "123456\n"), "17612864\n");
  EXPECT_EQ(hash_output({"linear", "--buckets", "13", "--multiplier", "4"}, "5\n18\n"), "7\n7\n");
  EXPECT_EQ(hash_output({"radix128"}, "pt\n"), "14452\n");
  EXPECT_EQ(hash_output({"division", "--buckets", "127", "--keys", "string"}, "pt\ntp\n"), "101\n101\n");
}

TEST(HashCommand, TakesAKeyAndAnyBytes) {
  EXPECT_EQ(hash_output({"siphash24", "--key", "000102030405060708090a0b0c0d0e0f", "--encoding", "hex"},
                        "000102030405060708090a0b0c0d0e\n"),
            std::to_string(0xA129CA6149BE45E5) + "\n");
  EXPECT_EQ(hash_output({"sha256"}, "abc\n"), std::to_string(0xBA7816BF8F01CFEA) + "\n");
}

TEST(HashCommand, KeepsNotesOutOfItsOutput) {
  const program_result result =
      run_hashflood({"hash", "--hash", "division", "--buckets", "10"}, "user id\r\n17\r\n17\r\n");
  EXPECT_EQ(result.out, "7\n7\n");
  EXPECT_NE(result.err, "");
}

TEST(HashCommand, RefusesBadInput) {
  const words division{"hash", "--hash", "division", "--buckets", "10"};
  EXPECT_TRUE(is_refusal(run_hashflood(division, "1\n2\nthree\n"), "line 3"));
  EXPECT_TRUE(is_refusal(run_hashflood(division + words{"--word-bits", "8"}, "1\n256\n"), "line 2"));
  EXPECT_TRUE(is_refusal(run_hashflood(division + words{"missing.txt"}), "missing.txt"));
  EXPECT_TRUE(is_refusal(run_hashflood({"hash", "--hash", "siphash13", "--key", "xyz"}, "a\n"), "--key"));
  EXPECT_TRUE(is_refusal(run_hashflood(division, "apple\n"), "--keys string"));
  EXPECT_TRUE(is_refusal(run_hashflood({"hash", "--hash", "cpython-int"}, "5\n-5\n"), "line 2"));
}

TEST(GenerateCommand, QuestionsAnAlphabetThatLooksMistyped) {
  const auto generate = [](const std::string& alphabet) {
    return run_hashflood({"generate", "--hash", "java-string", "--count", "2", "--alphabet", alphabet});
  };
  for (const char* alphabet : {"a-z", "alpha", "ALNUM", "HEX"}) {
    EXPECT_NE(generate(alphabet).err.find("just those characters"), std::string::npos) << alphabet;
  }
  for (const char* alphabet : {"alnum", "ACGT", "abc-_"}) {
    EXPECT_EQ(generate(alphabet).err, "") << alphabet;
  }
  EXPECT_TRUE(is_refusal(generate("\xC3\xA4\xC3\xB6"), "not ASCII"));
}

TEST(GenerateCommand, WritesDistinctKeysThatHashPutsTogether) {
  for (const words& options : {words{"division", "--buckets", "1000"},
                               {"multiplication", "--buckets", "1000", "--word-bits", "32"},
                               {"linear", "--buckets", "1000"},
                               {"cpython-int"},
                               {"murmur3-32"},
                               {"sha256", "--buckets", "64"},
                               {"division", "--buckets", "127", "--keys", "string"},
                               {"crc32", "--encoding", "hex"}}) {
    const program_result keys = run_hashflood(words{"generate", "--count", "500", "--hash"} + options);
    EXPECT_EQ(keys.err, "");
    EXPECT_EQ(distinct_lines(keys), 500) << options.front();
    const program_result values = run_hashflood(words{"hash", "--hash"} + options, keys.out);
    EXPECT_EQ(values.lines().size(), 500);
    EXPECT_EQ(distinct_lines(values), 1) << options.front();
  }
}

TEST(GenerateCommand, MakesKeysThatCollideInJavaWhateverTheyHoldPastAscii) {
  for (const words& rules : {words{"--alphabet", "bytes"},
                             {"--prefix", "\xC3\xA9"},
                             {"--suffix", "\xE2\x82\xAC", "--alphabet", "bytes"},
                             {"--prefix", "\xC3\xA9", "--bucket", "7"},
                             {"--alphabet", "bytes", "--attack", "bucket-search"}}) {
    const words hash{"java-string", "--buckets", "1000", "--encoding", "hex"};
    const program_result keys = run_hashflood(words{"generate", "--count", "2000", "--hash"} + hash + rules);
    EXPECT_EQ(distinct_lines(keys), 2'000) << keys.err;
    EXPECT_EQ(distinct_lines(run_hashflood(words{"hash", "--hash"} + hash, keys.out)), 1);
  }
}

TEST(GenerateCommand, RefusesBadInputBeforeWriting) {
  const auto generate = [](const words& options) {
    return run_hashflood(words{"generate", "--count", "30", "--hash"} + options);
  };
  EXPECT_TRUE(is_refusal(generate({"division", "--buckets", "10", "--key-bits", "8"}), "only 26 "));
  EXPECT_TRUE(is_refusal(generate({"division", "--buckets", "0"}), "--buckets"));
  EXPECT_TRUE(is_refusal(generate({"division"}), "needs --buckets"));
  EXPECT_TRUE(is_refusal(generate({"md5"}), "java-string"));
  EXPECT_TRUE(is_refusal(generate({"polynomial", "--modulus", "91"}), "not prime"));
  EXPECT_TRUE(is_refusal(generate({"crc32", "--alphabet", "bytes"}), "--encoding hex"));
  EXPECT_TRUE(is_refusal(generate({"crc32", "--key-bits", "8"}), "--key-bits"));
  EXPECT_TRUE(is_refusal(generate({"crc32", "--max-length", "2"}), "--max-length 2"));
  EXPECT_TRUE(is_refusal(generate({"crc32", "--output", "no/such/folder/keys"}), "no/such/folder"));
  EXPECT_TRUE(is_refusal(run_hashflood({"generate", "--hash", "crc32"}), "--count"));
}

TEST(GenerateCommand, ReplacesItsOutputWholeOrNotAtAll) {
  const scratch_folder folder;
  const words command{"generate",  "--hash",   "division",
                      "--buckets", "100",      "--key-bits",
                      "8",         "--output", folder.write("keys", "old\n"),
                      "--count"};
  EXPECT_EQ(run_hashflood(command + words{"4"}).status, 2);
  EXPECT_EQ(folder.read("keys"), "old\n");
  EXPECT_EQ(run_hashflood(command + words{"3"}).status, 0);
  EXPECT_EQ(folder.read("keys"), "0\n100\n200\n");
}

TEST(GenerateCommand, EndsQuietlyAtAClosedPipe) {
  const char* script =
      R"(set -o pipefail; "$0" generate --hash division --buckets 7 --count 1000000000000 | head -n 2)";
  const program_result result = run_program({"bash", "-c", script, hashflood_program()});
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out, "0\n7\n");
  EXPECT_EQ(result.err, "");
}

TEST(GenerateCommand, TakesEveryValueAsPlainText) {
  const words generate{"generate", "--hash", "java-string", "--count", "1", "--alphabet", "digits"};
  for (const std::string text :
       {"[[aa]]", "[a,b]", "[]", "[", "{}", "%%", "++", "\"a\"", "'a'", "a\\n", "a=b"}) {
    for (const words& spelling : {words{"--prefix", text}, words{"--prefix=" + text}}) {
      const std::string key = run_hashflood(generate + spelling).out;
      EXPECT_EQ(key.substr(0, key.find_first_of("0123456789\n")), text);
    }
  }
  EXPECT_TRUE(is_refusal(run_hashflood({"hash", "--hash", "crc32", "[[aa]]"}), "[[aa]]"));
  EXPECT_TRUE(is_refusal(run_hashflood({"run", "--hash", "division", "--sizes", "[8]"}), "[8]"));
}

TEST(GenerateCommandUnsanitized, StreamsTenMillionKeysInLittleMemory) {
  for (const words& hash : {words{"division", "--buckets", "1000"}, words{"java-string"}}) {
    const program_result result =
        run_hashflood(words{"generate", "--count", "10000000", "--output", "/dev/null", "--hash"} + hash);
    EXPECT_EQ(result.status, 0);
    EXPECT_LT(result.peak_kilobytes, 50'000);
  }
}

}  // namespace
}  // namespace hashflood::test
