#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hashflood::test {

struct program_result {
  int status = 0;  ///< The exit code, or 128 plus the signal.
  std::string out;
  std::string err;
  long peak_kilobytes = 0;

  std::vector<std::string> lines() const;
};

/// Runs a program from PATH, with no shell, in an empty scratch folder.
program_result run_program(const std::vector<std::string>& words, std::string_view input = "");

bool is_installed(std::string_view program);

}  // namespace hashflood::test
