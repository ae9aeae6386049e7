#include <hashflood/detail/survey/survey.hpp>
#include <hashflood/error.hpp>

#include "commands/commands.hpp"
#include "options/result_output.hpp"
#include "options/seed_option.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

/// Beside this program in a build tree, and under share when installed.
std::filesystem::path driver_folder() {
  const std::filesystem::path own_folder = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  for (const char* relative : {HASHFLOOD_BIN_TO_DRIVERS, "hashflood-drivers"}) {
    if (is_directory(own_folder / relative)) {
      return own_folder / relative;
    }
  }
  throw measurement_error(
      "the folder of drivers, share/hashflood/drivers, is missing; install hashflood again");
}

std::vector<std::string> survey_subject_names() {
  std::vector<std::string> names;
  for (const detail::survey_subject& subject : detail::survey_subjects()) {
    names.emplace_back(subject.name);
  }
  return names;
}

exit_code run_survey_command(const arguments& given) {
  detail::survey_request request{.drivers = driver_folder(),
                                 .seed = seed_from(given),
                                 .key_folder = given.text("--save-keys").value_or("")};
  request.subjects = given.names("--subject");
  result_output output(given);
  if (!request.key_folder.empty()) {
    detail::make_folder(request.key_folder);
  }
  request.progress = terminal_progress();
  const detail::record result = detail::run_survey(request);
  clear_progress();
  return output.deliver(result, detail::survey_text(result));
}

}  // namespace

command survey_command() {
  return {.name = "survey",
          .summary = "Check each installed runtime and library that has a driver, and show what resists.",
          .examples = {"hashflood survey", "hashflood survey --subject perl,php-string --save-keys found"},
          .options =
              std::vector<option>{
                  {"--subject", "NAMES", "Check only these subjects, separated by commas.",
                   survey_subject_names()},
                  {"--save-keys", "DIR", "Keep each subject's driver there, with any keys that flood it."},
                  seed_option()} +
              result_options(),
          .run = run_survey_command};
}

}  // namespace hashflood::cli
