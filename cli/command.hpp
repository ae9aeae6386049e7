#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Commands describe their options as data. The parser, the help, the manual page and the shell completion
// are all made from it, and only main.cpp pays for compiling CLI11.
namespace hashflood::cli {

enum class exit_code { done = 0, found = 1, bad_input = 2, unmeasured = 3 };

struct option {
  std::string name;        ///< With its dashes.
  std::string value_name;  ///< Empty for a switch. FILE and DIR complete as paths.
  std::string help;
  std::vector<std::string> choices{};  ///< For help and completion; the command does the checking.
  std::string value_if_bare{};         ///< If set, the option may come with no value, and then has this one.
};

/// The words that are no options.
struct operand_list {
  std::string name{};
  std::string help{};
  std::size_t least = 0;
  std::size_t most = 0;
  std::vector<std::string> choices{};
};

inline constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();

/// What the user typed. Accessors throw `input_error`, naming the option.
struct arguments {
  std::map<std::string, std::string, std::less<>> options;
  std::vector<std::string> operands;

  bool has(std::string_view name) const { return options.contains(name); }
  std::optional<std::string> text(std::string_view name) const;
  std::string required_text(std::string_view name) const;
  std::optional<std::uint64_t> number(std::string_view name, std::uint64_t least = 0,
                                      std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) const;
  std::optional<unsigned> small_number(std::string_view name, unsigned least, unsigned most) const;
  /// Numbers between commas or spaces; none when the option is absent.
  std::vector<std::uint64_t> numbers(std::string_view name, std::uint64_t least, std::uint64_t most) const;
  /// Names between commas; none when the option is absent.
  std::vector<std::string> names(std::string_view name) const;
  std::optional<double> real(std::string_view name, double least, double most) const;
  std::optional<std::string> choice(std::string_view name, const std::vector<std::string>& valid) const;
};

struct command {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;
  operand_list operands{};
  std::vector<option> options{};
  exit_code (*run)(const arguments&) = nullptr;
};

/// Every command, in the order of the help.
std::vector<command> command_catalogue();

/// Joins groups of options.
std::vector<option> operator+(std::vector<option> first, const std::vector<option>& second);

}  // namespace hashflood::cli
