#include "checked.hpp"

namespace hashflood::test {
namespace {

using testing::HasSubstr;

class RealProgramUnsanitized : public testing::Test {
 protected:
  static std::string source(const std::string& name) { return HASHFLOOD_DRIVERS "/" + name; }

  /// Without site packages, which can take most of the time of a run.
  program_result check_python(const check_words& options, const std::string& kind) {
    return run_check(folder_, options, {"python3", "-I", "-S", source("dict.py"), kind});
  }

  program_result check_java(check_words options, const std::string& map) {
    const program_result compiled = run_program({"javac", "-d", folder_.path(), source("Fill.java")});
    EXPECT_EQ(compiled.status, 0) << compiled.err;
    options.insert(options.end(), {"--keys", "string"});
    return run_check(
        folder_, options,
        {"java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", folder_.path(), "Fill", map});
  }

  scratch_folder folder_;
};

TEST_F(RealProgramUnsanitized, CPythonFloodsOnWideIntegers) {
  if (!is_installed("python3")) {
    GTEST_SKIP() << "python3 is not installed";
  }
  const program_result run = check_python({"--keys", "int"}, "int");
  EXPECT_TRUE(has_verdict(run, "floods", 1));
  EXPECT_THAT(run.out, HasSubstr("multiples of 2^61-1"));
}

TEST_F(RealProgramUnsanitized, CPythonResistsOnStrings) {
  if (!is_installed("python3")) {
    GTEST_SKIP() << "python3 is not installed";
  }
  EXPECT_TRUE(has_verdict(check_python({"--keys", "string"}, "string"), "resists", 0));
}

TEST_F(RealProgramUnsanitized, CPythonFloodsOnTuplesOfNarrowIntegers) {
  if (!is_installed("python3")) {
    GTEST_SKIP() << "python3 is not installed";
  }
  const program_result run = check_python({"--keys", "int,int", "--key-bits", "60", "--attack",
                                           "cancelling-fields", "--meter", "cpu-time", "--max-keys", "8192"},
                                          "tuple");
  EXPECT_TRUE(has_verdict(run, "floods", 1));
  EXPECT_THAT(run.out, HasSubstr("CPython's hash of tuples"));
}

TEST_F(RealProgramUnsanitized, BashFloodsThoughItIsSlowToReadAKey) {
  if (!is_installed("valgrind")) {
    GTEST_SKIP() << "valgrind is not installed";
  }
  const program_result run =
      run_check(folder_, {"--keys", "string", "--attack", "known-hashes"}, {"bash", source("array.bash")});
  EXPECT_TRUE(has_verdict(run, "floods", 1));
  EXPECT_THAT(run.out, HasSubstr("fnv1-32"));
}

TEST_F(RealProgramUnsanitized, NodeFloodsOnSmallIntegers) {
  if (!is_installed("node")) {
    GTEST_SKIP() << "Node.js is not installed";
  }
  const program_result run =
      run_check(folder_, {"--keys", "int", "--key-bits", "31", "--attack", "known-hashes"},
                {"node", source("map.js"), "int"});
  EXPECT_TRUE(has_verdict(run, "floods", 1));
  EXPECT_THAT(run.out, HasSubstr("wang32"));
}

TEST_F(RealProgramUnsanitized, PhpFloods) {
  if (!is_installed("php")) {
    GTEST_SKIP() << "php is not installed";
  }
  const program_result run = run_check(folder_, {"--keys", "string", "--attack", "blocks-31,blocks-33"},
                                       {"php", "-n", source("array.php")});
  EXPECT_TRUE(has_verdict(run, "floods", 1));
  EXPECT_THAT(run.out,
              testing::AllOf(HasSubstr("Passed: blocks-31: insert"), HasSubstr("FLOOD  blocks-33: insert")));
  EXPECT_TRUE(fits_a_terminal(run.out));
}

TEST_F(RealProgramUnsanitized, JavaHashtableFloods) {
  if (!is_installed("java") || !is_installed("javac")) {
    GTEST_SKIP() << "a Java development kit is not installed";
  }
  EXPECT_TRUE(has_verdict(check_java({"--attack", "blocks-31"}, "Hashtable"), "floods", 1));
}

TEST_F(RealProgramUnsanitized, JavaHashMapResistsTheKeysThatCollideInIt) {
  if (!is_installed("java") || !is_installed("javac")) {
    GTEST_SKIP() << "a Java development kit is not installed";
  }
  EXPECT_TRUE(has_verdict(check_java({"--attack", "blocks-31,thue-morse-32"}, "HashMap"), "resists", 0));
}

TEST_F(RealProgramUnsanitized, LuaFloodsOnItsRemainder) {
  if (!is_installed("lua5.4")) {
    GTEST_SKIP() << "Lua 5.4 is not installed";
  }
  const program_result run =
      run_check(folder_, {"--keys", "int", "--attack", "multiples"}, {"lua5.4", source("table.lua"), "int"});
  EXPECT_TRUE(has_verdict(run, "floods", 1));
  EXPECT_THAT(run.out, HasSubstr("multiples of 2^j-1"));
}

TEST_F(RealProgramUnsanitized, JqFloodsOnUtf8) {
  if (!is_installed("jq")) {
    GTEST_SKIP() << "jq is not installed";
  }
  EXPECT_TRUE(has_verdict(run_check(folder_,
                                    {"--keys", "string", "--attack", "utf8-differentials", "--meter",
                                     "cpu-time", "--max-keys", "8192"},
                                    {"jq", "-nRf", source("object.jq")}),
                          "floods", 1));
}

TEST_F(RealProgramUnsanitized, PerlResists) {
  if (!is_installed("perl")) {
    GTEST_SKIP() << "perl is not installed";
  }
  EXPECT_TRUE(
      has_verdict(run_check(folder_, {"--keys", "string"}, {"perl", source("hash.pl")}), "resists", 0));
}

}  // namespace
}  // namespace hashflood::test
