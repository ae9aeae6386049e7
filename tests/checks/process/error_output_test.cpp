#include "check/process/error_output.hpp"

#include <gtest/gtest.h>

namespace hashflood::detail::checking {
namespace {

TEST(ErrorOutput, ACrashIsQuotedByItsCauseInEachRuntime) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"/a.js:1\nthrow new Error('full');\n^\n\nError: full\n    at main (/a.js:1:7) {\n  code: "
       "'X'\n}\n\nNode.js v20.1.0\n",
       "Error: full"},
      {"/a.js:1\nthrow 'full';\n^\nfull\n(Use `node --trace-uncaught ...` to show where)\n\nNode.js "
       "v20.1.0\n",
       "full"},
      {"Traceback (most recent call last):\n  File \"a.py\", line 1\n    f()\nValueError: full\n",
       "ValueError: full"},
      {"panic: full\n\ngoroutine 1 [running]:\nmain.main()\n\t/a.go:4 +0x27\nexit status 2\n", "panic: full"},
      {"thread 'main' panicked at a.rs:2:5:\nfull\nnote: run with `RUST_BACKTRACE=1`\n",
       "thread 'main' panicked at a.rs:2:5: full"},
      {"lua: a.lua:1: full\nstack traceback:\n\t[C]: in ?\n", "lua: a.lua:1: full"},
      {"PHP Fatal error:  full in a.php:1\nStack trace:\n#0 {main}\n  thrown in a.php on line 1\n",
       "PHP Fatal error:  full in a.php:1"},
      {"terminate called after throwing an instance of 'std::length_error'\n  what():  full\n",
       "what():  full"},
      {"==1==ERROR: overflow\nSUMMARY: AddressSanitizer: overflow\n==1==ABORTING\n",
       "SUMMARY: AddressSanitizer: overflow"},
      {"loaded, 0 errors\ntable is full\n", "table is full"}};
  for (const auto& [errors, cause] : cases) {
    EXPECT_EQ(telling_line(errors), cause);
  }
}

}  // namespace
}  // namespace hashflood::detail::checking
