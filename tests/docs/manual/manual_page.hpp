#pragma once

#include <filesystem>
#include <string>
#include <vector>

// A page of the manual, as its tests read it. docs/installing.md gives the rules.
namespace hashflood::test {

struct code_block {
  std::string language;
  std::string directive;  ///< From a comment on the line before.
  std::vector<std::string> lines{};
};

struct shown_command {
  std::string command;
  std::vector<std::string> output{};
  bool figures_vary = false;
};

struct manual_page {
  explicit manual_page(std::filesystem::path file);

  /// Those of its `console` blocks.
  std::vector<shown_command> commands() const;

  std::filesystem::path path;
  std::vector<code_block> blocks;
  std::vector<std::string> anchors;
  std::vector<std::string> links;
  std::vector<std::string> needed_programs;
};

/// The README and each page of docs/, relative to the root of the source.
std::vector<std::string> manual_page_names();

/// In `shown`, a line "..." stands for any lines, and "..." within a line for any text. If figures vary, any
/// number stands for any other, and any spaces for any others.
bool output_matches(const shown_command& shown, const std::vector<std::string>& actual);

}  // namespace hashflood::test
