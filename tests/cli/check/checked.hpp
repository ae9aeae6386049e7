#pragma once

#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "support/run_hashflood.hpp"
#include "support/scratch_folder.hpp"

namespace hashflood::test {

using check_words = std::vector<std::string>;

inline program_result run_check(const scratch_folder& keys, check_words options, const check_words& program) {
  options.insert(options.begin(), {"check", "--save-keys", keys.path()});
  options.emplace_back("--");
  options.insert(options.end(), program.begin(), program.end());
  return run_hashflood(options);
}

inline testing::AssertionResult has_verdict(const program_result& run, const std::string& verdict,
                                            int status) {
  return testing::AssertionResult(run.status == status &&
                                  run.out.find("Verdict: " + verdict + "\n") != std::string::npos)
         << "exit " << run.status << "\n"
         << run.out << run.err;
}

}  // namespace hashflood::test
