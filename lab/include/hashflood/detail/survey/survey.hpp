#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/progress.hpp>
#include <hashflood/detail/record/record.hpp>

// A check of each installed runtime and library that has a driver.
namespace hashflood::detail {

/// A driver, and how to run it. In a command, @ stands for the folder that holds a copy of the driver.
struct survey_driver {
  std::string_view file;
  std::string_view version_command;
  std::string_view run_command;
  std::string_view build_script{};  ///< For sh, in that folder.
};

struct survey_subject {
  std::string_view name;
  std::string_view title;
  std::string_view keys;  ///< As for `check --keys`.
  survey_driver driver;
  std::string_view argument{};
  std::string_view own_word{};  ///< What its own documentation says about crafted keys.
  /// Set where the hash is fixed but in no catalogue: the buckets at 1,000 keys. With the argument `hashes`,
  /// the driver is then the hash command.
  std::optional<std::uint64_t> buckets{};
};

std::span<const survey_subject> survey_subjects();

struct survey_request {
  std::filesystem::path drivers;
  std::vector<std::string> subjects{};  ///< Empty: all of them.
  experiment_seed seed{1};
  std::string key_folder{};  ///< If set, each subject gets a folder there, with its driver and any keys that
                             ///< flood it.
  progress_listener progress{};
};

/// Throws `input_error` for an unknown subject.
record run_survey(const survey_request& request);

/// For a terminal: the long columns of the table stand below each row.
std::string survey_text(const record& result);

}  // namespace hashflood::detail
