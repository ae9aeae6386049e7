#include "render/findings.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/render/layout.hpp>

namespace hashflood::detail::rendering {
namespace {

constexpr std::size_t most_listed = 4;

bool repeats_the_verdict(const record& result, const section& part, const finding& tested) {
  if (tested.message.empty()) {
    return result.sections.size() == 1 && part.findings.size() == 1 && !result.summary.empty();
  }
  return part.findings.size() == 1 && result.summary.starts_with(tested.message);
}

std::string as_sentence(std::string text) { return text.ends_with('.') ? text : std::move(text) + "."; }

std::string describe_skips(const std::string& reason, const std::vector<std::string>& names) {
  const std::string which = names.size() <= most_listed ? join(names, "; ") : counted(names.size(), "test");
  return as_sentence(reason.empty() ? "Skipped: " + which : fmt::format("Skipped ({}): {}", which, reason));
}

}  // namespace

bool is_judged(const record& result) {
  return std::any_of(result.sections.begin(), result.sections.end(),
                     [](const section& part) { return !part.findings.empty(); });
}

std::vector<finding> problems_of(const record& result) {
  std::vector<finding> problems;
  for (const finding_status status : {finding_status::failed, finding_status::unmeasured}) {
    for (const section& part : result.sections) {
      std::copy_if(part.findings.begin(), part.findings.end(), std::back_inserter(problems),
                   [&](const finding& tested) {
                     return tested.status == status && !repeats_the_verdict(result, part, tested);
                   });
    }
  }
  return problems;
}

std::string problem_word(const finding& problem) {
  if (problem.status == finding_status::unmeasured) {
    return "NOT MEASURED";
  }
  std::string word = problem.word.empty() ? "failed" : problem.word;
  std::transform(word.begin(), word.end(), word.begin(),
                 [](unsigned char byte) { return std::toupper(byte); });
  return word;
}

std::vector<std::string> passes_and_skips(const record& result, const section& part) {
  std::vector<std::string> lines;
  std::map<std::string, std::vector<std::string>> skipped_for;
  for (const finding& tested : part.findings) {
    if (tested.status == finding_status::skipped) {
      skipped_for[tested.message].push_back(tested.name);
    } else if (tested.status == finding_status::passed && !repeats_the_verdict(result, part, tested)) {
      const std::string detail =
          tested.message.empty() ? "" : " " + as_sentence(join(lines_of(tested.message), " "));
      lines.push_back("Passed: " + as_sentence(tested.name) + detail);
    }
  }
  if (lines.size() > most_listed) {
    lines = {"Passed: " + counted(lines.size(), "test") + "."};
  }
  for (const auto& [reason, names] : skipped_for) {
    lines.push_back(describe_skips(reason, names));
  }
  return lines;
}

}  // namespace hashflood::detail::rendering
