#pragma once

#include <optional>

#include <hashflood/detail/survey/survey.hpp>

namespace hashflood::detail {

/// The version of the runtime or library. Empty if it is not installed.
std::optional<std::string> installed_version(const survey_driver& driver);

/// Copies the driver into `folder`, builds it there, and gives the words that run it. Throws
/// `measurement_error` if it cannot be built.
std::vector<std::string> prepare_driver(const survey_subject& subject, const std::filesystem::path& drivers,
                                        const std::filesystem::path& folder);

}  // namespace hashflood::detail
