// Programs whose hash is in no catalogue, and programs that are slow to read a key.
#include <algorithm>
#include <iterator>
#include <sstream>

#include "checked.hpp"

namespace hashflood::test {
namespace {

using testing::HasSubstr;

constexpr const char* text_subject = HASHFLOOD_TEXT_SUBJECT;

class UnlistedProgramUnsanitized : public testing::Test {
 protected:
  program_result check(const std::string& attack, const check_words& arguments,
                       check_words options = {"--keys", "string"}) {
    check_words program{text_subject};
    program.insert(program.end(), arguments.begin(), arguments.end());
    options.insert(options.end(), {"--attack", attack});
    return run_check(folder_, options, program);
  }

  static check_words with_hash_command(const std::string& keys, const std::string& hash) {
    return {"--keys", keys, "--hash-command", "'" + std::string(text_subject) + "' " + hash + " print"};
  }

  scratch_folder folder_;
};

TEST_F(UnlistedProgramUnsanitized, AConstantIsReadFromItsFile) {
  const program_result run = check("zero-product", {"product"});
  EXPECT_TRUE(has_verdict(run, "floods", 1));
  EXPECT_THAT(run.out, HasSubstr("0xb7e4c95d3a61f28b"));
  EXPECT_TRUE(has_verdict(check("zero-product", {"secret"}), "resists", 0));
}

TEST_F(UnlistedProgramUnsanitized, TheElfHashActsAsAPolynomial) {
  EXPECT_TRUE(has_verdict(check("blocks-16", {"elf"}), "floods", 1));
}

TEST_F(UnlistedProgramUnsanitized, AFewKeysAreRepeatedUntilTheirFloodShows) {
  EXPECT_TRUE(
      has_verdict(check("blocks-16", {"elf"}, {"--keys", "string", "--max-keys", "512"}), "floods", 1));
}

TEST_F(UnlistedProgramUnsanitized, AHashCommandGivesWholeCollisionsThatASlowProgramCannotHide) {
  const program_result run =
      check("hash-structure", {"narrow", "slow"}, with_hash_command("string", "narrow"));
  EXPECT_TRUE(has_verdict(run, "floods", 1));
  EXPECT_THAT(run.out, HasSubstr("state of about 32 bits"));
}

TEST_F(UnlistedProgramUnsanitized, ASlowProgramWithASecretPasses) {
  EXPECT_TRUE(has_verdict(check("blocks-31,blocks-33", {"secret", "slow"}), "resists", 0));
}

TEST_F(UnlistedProgramUnsanitized, APassSaysWhenThereWereTooFewKeysForASlowProgram) {
  const program_result run =
      check("blocks-31", {"secret", "slow"}, {"--keys", "string", "--max-keys", "256"});
  EXPECT_TRUE(has_verdict(run, "resists", 0));
  EXPECT_THAT(run.out, HasSubstr("--max-keys"));
}

TEST_F(UnlistedProgramUnsanitized, AHashCommandLetsAFieldBeSolvedFor) {
  const program_result run = check("solved-field", {"pair"}, with_hash_command("int,int", "pair"));
  EXPECT_TRUE(has_verdict(run, "floods", 1));
  EXPECT_THAT(run.out, HasSubstr("solved-field (field 2)"));
  EXPECT_TRUE(
      has_verdict(check("solved-field", {"secret"}, with_hash_command("int,int", "secret")), "resists", 0));
}

TEST_F(UnlistedProgramUnsanitized, KeySetsShareARunWithinTheLimitOfKeys) {
  const auto runs_with = [&](const check_words& limit) {
    check_words options{"--keys", "string", "--attack", "other-crc-kernels", "--meter", "cpu-time"};
    options.insert(options.end(), limit.begin(), limit.end());
    const std::string log = folder_.write("keys-per-run", "");
    const char* script = R"(tee "$1.input" | "$0"; sort -u "$1.input" | wc -l >>"$1")";
    EXPECT_TRUE(
        has_verdict(run_check(folder_, options, {"sh", "-c", script, text_subject, log}), "resists", 0));
    std::istringstream lines(folder_.read("keys-per-run"));
    return std::ranges::max(std::vector<std::size_t>(std::istream_iterator<std::size_t>(lines), {}));
  };
  EXPECT_EQ(runs_with({}), 65'536);
  EXPECT_LE(runs_with({"--max-keys", "20000"}), 20'000);
}

}  // namespace
}  // namespace hashflood::test
