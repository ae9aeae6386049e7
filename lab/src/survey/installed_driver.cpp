#include "survey/installed_driver.hpp"

#include <hashflood/detail/check/program_check.hpp>
#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

#include "check/process/child.hpp"

namespace hashflood::detail {
namespace {

checking::child_result run_tool(checking::launch tool) {
  return checking::child(std::move(tool))
      .finish("", {.wall_seconds = 300, .memory_bytes = std::size_t{4} << 30, .keeps_output = true});
}

/// The first number with a dot in it.
std::string version_in(std::string_view text) {
  constexpr std::string_view digits = "0123456789";
  for (std::size_t start = 0; (start = text.find_first_of(digits, start)) != std::string_view::npos;) {
    const std::string_view number = text.substr(start, text.find_first_not_of(".0123456789", start) - start);
    if (number.find('.') < number.find_last_of(digits)) {
      return std::string(number.substr(0, number.find_last_of(digits) + 1));
    }
    start += number.size();
  }
  return "unknown";
}

}  // namespace

std::optional<std::string> installed_version(const survey_driver& driver) {
  try {
    const checking::child_result run = run_tool({split_command(driver.version_command)});
    return run.succeeded() ? std::optional(version_in(run.output + run.errors)) : std::nullopt;
  } catch (const input_error&) {
    return std::nullopt;
  }
}

std::vector<std::string> prepare_driver(const survey_subject& subject, const std::filesystem::path& drivers,
                                        const std::filesystem::path& folder) {
  const survey_driver& driver = subject.driver;
  make_folder(folder);
  std::error_code failure;
  copy_file(drivers / driver.file, folder / driver.file, std::filesystem::copy_options::overwrite_existing,
            failure);
  if (failure) {
    throw measurement_error("cannot copy " + quote((drivers / driver.file).string()) + ": " +
                            failure.message());
  }
  if (!driver.build_script.empty()) {
    const checking::child_result built =
        run_tool({.words = {"sh", "-c", std::string(driver.build_script)}, .folder = folder});
    if (!built.succeeded()) {
      throw measurement_error("the build of its driver " + built.failure());
    }
  }
  std::vector<std::string> words =
      split_command(std::string(driver.run_command) + " " + std::string(subject.argument));
  for (std::string& word : words) {
    word = word.starts_with('@') ? folder.string() + word.substr(1) : word;
  }
  return words;
}

}  // namespace hashflood::detail
