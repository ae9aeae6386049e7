#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/check/program_check.hpp>
#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/survey/survey.hpp>
#include <hashflood/error.hpp>

#include "check/process/temporary_folder.hpp"
#include "survey/installed_driver.hpp"

namespace hashflood::detail {
namespace {

std::vector<survey_subject> chosen_subjects(const survey_request& request) {
  std::vector<survey_subject> chosen(survey_subjects().begin(), survey_subjects().end());
  for (const std::string& name : request.subjects) {
    find_named(survey_subjects(), name, "subject");
  }
  std::erase_if(chosen, [&](const survey_subject& each) {
    return !request.subjects.empty() && std::ranges::count(request.subjects, each.name) == 0;
  });
  return chosen;
}

program_digest check_subject(const survey_subject& subject, const survey_request& request,
                             const progress_listener& progress) {
  const checking::temporary_folder scratch;
  const std::filesystem::path folder =
      std::filesystem::absolute(request.key_folder.empty() ? scratch.path() : request.key_folder) /
      subject.name;
  try {
    const std::vector<std::string> command = prepare_driver(subject, request.drivers, folder);
    std::vector<std::string> hash_command = command;
    hash_command.emplace_back("hashes");
    return check_program({.command = command,
                          .schema = schema_of_lines(subject.keys, {}),
                          .hash_command = subject.buckets ? hash_command : std::vector<std::string>(),
                          .buckets = subject.buckets,
                          .seed = request.seed,
                          .key_folder = folder,
                          .may_widen_alphabet = true,
                          .progress = progress})
        .digest;
  } catch (const measurement_error& error) {
    return {.basis = error.what()};
  } catch (const input_error& error) {
    return {.basis = error.what()};
  }
}

data_table empty_survey_table() {
  return {"subjects",
          "What resists",
          {{"name", "name", column_role::key},
           {"subject", "subject"},
           {"version", "version"},
           {"keys", "keys"},
           {"verdict", "verdict"},
           {"basis", "rests on"},
           {"slowdown", "slowdown"},
           {"size", "at n"},
           {"cause", "likely cause"},
           {"own_word", "its own word"}}};
}

std::string summary_of(const std::vector<finding>& findings) {
  const auto count = [&](finding_status status) {
    return std::ranges::count(findings, status, &finding::status);
  };
  return fmt::format("Of {}, {} failed, {} resisted, {} could not be measured, and {} {} not installed.",
                     counted(findings.size(), "subject"), count(finding_status::failed),
                     count(finding_status::passed), count(finding_status::unmeasured),
                     count(finding_status::skipped), count(finding_status::skipped) == 1 ? "is" : "are");
}

std::string describe_subject(const data_table& subjects, std::size_t row) {
  const auto field = [&](const char* id) { return subjects.at(row, id).exact(); };
  std::string text = rendering::wrap(fmt::format("{}: {}", field("name"), field("verdict")), 0) + "\n";
  const std::string slowdown = field("slowdown").empty() ? ""
                                                         : fmt::format("Slowdown: {} at n = {}",
                                                                       subjects.at(row, "slowdown").display(),
                                                                       subjects.at(row, "size").display());
  for (const std::string& words :
       {fmt::format("{} {}, with {} keys", field("subject"), field("version"), field("keys")),
        "Rests on: " + field("basis"), slowdown,
        field("cause").empty() ? "" : "Likely cause: " + field("cause"), field("own_word")}) {
    text += words.empty() ? "" : "  " + rendering::wrap(words, 2) + "\n";
  }
  return text;
}

}  // namespace

std::string survey_text(const record& result) {
  const section& part = result.find_section("survey");
  const data_table& subjects = part.table("subjects");
  std::string text = result.title + "\n";
  std::vector<std::string> skipped;
  for (const finding_status status : {finding_status::failed, finding_status::unmeasured,
                                      finding_status::passed, finding_status::skipped}) {
    for (std::size_t row = 0; row < subjects.rows.size(); ++row) {
      if (part.findings[row].status == status && status == finding_status::skipped) {
        skipped.push_back(part.findings[row].name);
      } else if (part.findings[row].status == status) {
        text += "\n" + describe_subject(subjects, row);
      }
    }
  }
  text += skipped.empty()
              ? ""
              : "\n" + rendering::wrap("Not installed, so skipped: " + join(skipped) + ".", 0) + "\n";
  return fmt::format("{}\n{}\nExperiment seed: {} (replay with --seed)\n\n{}\n", text,
                     rendering::wrap(part.paragraphs.front(), 0), result.seed->value(),
                     rendering::wrap(result.summary, 0));
}

record run_survey(const survey_request& request) {
  const std::vector<survey_subject> subjects = chosen_subjects(request);
  section part{
      .id = "survey",
      .title = "Subjects",
      .paragraphs = {"A pass is no proof. Most of these tables never claimed to resist crafted keys."},
      .tables = {empty_survey_table()}};
  std::vector<std::vector<cell>>& rows = part.tables.front().rows;
  for (const survey_subject& subject : subjects) {
    const auto progress = [&](std::string_view step, std::uint64_t /*done*/, std::uint64_t /*total*/) {
      if (request.progress) {
        request.progress(fmt::format("{}: {}", subject.name, step), rows.size(), subjects.size());
      }
    };
    progress("preparing", 0, 0);
    const std::optional<std::string> version = installed_version(subject.driver);
    const program_digest found =
        version ? check_subject(subject, request, progress) : program_digest{.basis = "not installed"};
    const finding_status status = version ? status_of(found.result) : finding_status::skipped;
    rows.push_back({subject.name, subject.title, version, subject.keys,
                    version ? to_string(found.result) : "skipped", found.basis, found.slowdown, found.keys,
                    found.likely_cause, status == finding_status::failed ? subject.own_word : ""});
    part.findings.push_back(
        {std::string(subject.name), status, found.basis, version ? failure_word(found.result) : ""});
  }
  record made = start_record("survey", "Survey of installed runtimes and libraries", request.seed);
  made.summary = summary_of(part.findings);
  if (std::ranges::count(part.findings, finding_status::skipped, &finding::status) == std::ssize(subjects)) {
    part.findings.push_back({"survey", finding_status::unmeasured, "no subject is installed"});
  }
  made.sections = {std::move(part)};
  return made;
}

}  // namespace hashflood::detail
