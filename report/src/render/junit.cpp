#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/render/render.hpp>

#include "render/findings.hpp"
#include "render/markup.hpp"

namespace hashflood::detail::rendering {
namespace {

constexpr std::size_t longest_repeated_text = 1000;

/// A result that tests nothing still shows in CI: each section is one case, which carries the verdict.
std::vector<finding> test_cases_of(const record& result, const section& part) {
  if (is_judged(result)) {
    return part.findings;
  }
  const std::string verdict = result.verdict.empty() ? "" : "Verdict: " + whole_verdict(result) + ". ";
  return {{part.title, finding_status::passed,
           cut_in_the_middle(verdict + result.summary, longest_repeated_text)}};
}

std::string case_totals(const std::vector<finding>& cases) {
  const auto count = [&](finding_status status) {
    return std::count_if(cases.begin(), cases.end(), [&](const auto& each) { return each.status == status; });
  };
  return fmt::format(R"(tests="{}" failures="{}" errors="{}" skipped="{}")", cases.size(),
                     count(finding_status::failed), count(finding_status::unmeasured),
                     count(finding_status::skipped));
}

/// Many CI systems show only this attribute, on one line.
std::string short_message(const std::string& message) {
  constexpr std::size_t most_lines = 3;
  std::vector<std::string> lines = lines_of(message);
  lines.resize(std::min(lines.size(), most_lines));
  std::string text;
  for (const std::string& line : lines) {
    const bool continues = text.ends_with('.') || line.starts_with(' ');
    const std::string_view separator = continues ? " " : "; ";
    text.append(text.empty() ? "" : separator).append(line);
  }
  text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
             text.end());
  return text;
}

std::string test_case(const record& result, const finding& tested, const std::string& suite) {
  const std::string& fallback =
      result.summary.empty() || result.summary.size() > longest_repeated_text ? tested.name : result.summary;
  const std::string& words =
      tested.message.empty() && tested.status > finding_status::passed ? fallback : tested.message;
  const std::string message = escape_markup(words);
  const std::string attribute = escape_markup(short_message(words));
  std::string body;
  switch (tested.status) {
    case finding_status::failed:
      body = fmt::format(R"(<failure message="{}">{}</failure>)", attribute, message);
      break;
    case finding_status::unmeasured:
      body = fmt::format(R"(<error message="{}">{}</error>)", attribute, message);
      break;
    case finding_status::skipped:
      body = fmt::format(R"(<skipped message="{}"/>)", attribute);
      break;
    case finding_status::passed:
      body = message.empty() ? "" : "<system-out>" + message + "</system-out>";
      break;
  }
  return fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", suite,
                     escape_markup(tested.name), body);
}

std::string test_suite(const record& result, const section& part) {
  const std::string name = escape_markup("hashflood." + result.command + "." + part.id);
  const std::vector<finding> cases = test_cases_of(result, part);
  std::vector<fact> properties = part.facts;
  if (result.seed) {
    properties.push_back({"seed", "", result.seed->value()});
  }
  std::string xml = fmt::format("  <testsuite name=\"{}\" {}>\n    <properties>\n", name, case_totals(cases));
  for (const fact& known : properties) {
    xml += fmt::format("      <property name=\"{}\" value=\"{}\"/>\n", escape_markup(known.id),
                       escape_markup(known.value.exact()));
  }
  xml += "    </properties>\n";
  for (const finding& tested : cases) {
    xml += test_case(result, tested, name);
  }
  std::string tables;
  for (const data_table& table : part.tables) {
    tables += table.bulky ? "" : table.title + "\n" + tabulate(table);
  }
  return xml + "    <system-out>" + escape_markup(tables) + "</system-out>\n  </testsuite>\n";
}

}  // namespace

std::string render_junit(const record& result) {
  std::vector<finding> all_cases;
  std::string suites;
  for (const section& part : result.sections) {
    const std::vector<finding> cases = test_cases_of(result, part);
    all_cases.insert(all_cases.end(), cases.begin(), cases.end());
    suites += test_suite(result, part);
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"{}\" {}>\n{}</testsuites>\n",
      escape_markup(result.title), case_totals(all_cases), suites);
}

}  // namespace hashflood::detail::rendering
