// How a check finds out which keys a program takes.
#include "checked.hpp"

namespace hashflood::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class ProgramInputUnsanitized : public testing::Test {
 protected:
  program_result check(check_words options, const check_words& program) {
    options.insert(options.end(), {"--meter", "cpu-time", "--format", "json"});
    return run_check(folder_, options, program);
  }

  scratch_folder folder_;
};

auto gives(const std::string& verdict) { return HasSubstr(R"("verdict": ")" + verdict + '"'); }

TEST_F(ProgramInputUnsanitized, TheWidthOfIntegersIsFound) {
  EXPECT_THAT(check({"--keys", "int", "--attack", "strides"}, {HASHFLOOD_SUBJECT, "narrow", "abort"}).out,
              AllOf(gives("crashed"), HasSubstr("integers below 2^31")));
}

TEST_F(ProgramInputUnsanitized, SmallIntegersAreAttackedOnTheirOwn) {
  const check_words options{"--keys", "int", "--attack", "mixer-preimages"};
  EXPECT_THAT(check(options, {HASHFLOOD_SUBJECT, "small-identity", "abort"}).out, gives("crashed"));
  EXPECT_THAT(check(options, {HASHFLOOD_SUBJECT, "secret", "abort"}).out, gives("resists"));
}

TEST_F(ProgramInputUnsanitized, RejectedKeysAreNotTriedAndAreNoCap) {
  EXPECT_THAT(check({"--keys", "int", "--attack", "strides"}, {HASHFLOOD_SUBJECT, "no-round-keys"}).out,
              AllOf(gives("resists"), HasSubstr("Not tried, in whole or in part: strides."),
                    HasSubstr("strides: some key sets")));
}

TEST_F(ProgramInputUnsanitized, TheLengthOfStringsIsFound) {
  const check_words short_keys{"perl", "-ne", "exit 2 if length > 9; $seen{$_} = 1"};
  EXPECT_THAT(check({"--keys", "string", "--attack", "blocks-31"}, short_keys).out,
              AllOf(gives("resists"), HasSubstr("strings of up to 8 bytes")));
}

TEST_F(ProgramInputUnsanitized, NoKeyOfTheChecksOwnStopsIt) {
  const check_words options{"--keys",   "string",  "--alphabet", "bytes",
                            "--attack", "padding", "--max-keys", "4000"};
  EXPECT_THAT(check(options, {"perl", "-ne", "$seen{$_} = 1"}).out, gives("resists"));
}

TEST_F(ProgramInputUnsanitized, EachFieldIsAttacked) {
  const check_words options{"--keys", "string,int", "--max-length", "12", "--attack", "strides"};
  const program_result run = check(options, {HASHFLOOD_SUBJECT, "second-field", "abort"});
  ASSERT_THAT(run.out, AllOf(gives("crashed"), HasSubstr("field 2: multiples of 2^")));
  const std::size_t start = run.out.find("--replay ") + 9;
  const std::string saved = run.out.substr(start, run.out.find(' ', start) - start);
  EXPECT_THAT(check({"--keys", "string,int", "--max-length", "12", "--replay", saved},
                    {HASHFLOOD_SUBJECT, "second-field", "abort"})
                  .out,
              gives("crashed"));
}

TEST_F(ProgramInputUnsanitized, SoAreFieldsThatCancel) {
  const auto table_on = [](const std::string& hash) {
    return check_words{"perl", "-ane", "kill 'ABRT', $$ if !$seen{$_}++ && ++$chain{" + hash + "} > 100"};
  };
  const check_words options{"--keys", "int,int", "--attack", "equal-fields", "--max-keys", "4000"};
  EXPECT_THAT(check(options, table_on("(0 + $F[0]) ^ (0 + $F[1])")).out, gives("crashed"));
  EXPECT_THAT(check(options, table_on("$_")).out, gives("resists"));
}

TEST(ProgramInput, ABadListOfFieldsIsRefused) {
  for (const char* kinds : {"", "int,", ",int", "int,float", "int string"}) {
    EXPECT_TRUE(is_refusal(run_hashflood({"check", "--keys", kinds, "--", "cat"}), "--keys"));
  }
}

}  // namespace
}  // namespace hashflood::test
