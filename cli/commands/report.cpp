#include <hashflood/detail/record/baseline.hpp>
#include <hashflood/detail/record/saved_results.hpp>

#include "commands/commands.hpp"
#include "options/result_output.hpp"

namespace hashflood::cli {
namespace {

/// A result that was saved with a comparison in it is compared afresh.
detail::record without_comparison(detail::record result) {
  std::erase_if(result.sections, [](const detail::section& part) { return part.id == "baseline"; });
  return result;
}

exit_code run_report(const arguments& given) {
  result_output output(given);
  detail::record result = detail::load_results({given.operands.begin(), given.operands.end()});
  const std::optional<std::string> baseline = given.text("--baseline");
  if (!baseline) {
    output.deliver(result);
    return exit_code::done;
  }
  result = without_comparison(std::move(result));
  const detail::section comparison =
      detail::compare_with_baseline(result, without_comparison(detail::load_results({*baseline})));
  const detail::finding& conclusion = comparison.findings.front();
  result.sections.insert(result.sections.begin(), comparison);
  result.summary = conclusion.message + (result.summary.empty() ? "" : " " + result.summary);
  if (conclusion.status == detail::finding_status::failed) {
    result.verdict = "regression";
  }
  output.deliver(result);
  return exit_code_for(conclusion.status);
}

}  // namespace

command report_command() {
  return {.name = "report",
          .summary = "Render saved results, merge shards, and compare with a baseline.",
          .examples = {"hashflood report results.json --format html --output report.html",
                       "hashflood report shard-1.json shard-2.json --format junit",
                       "hashflood report new.json --baseline old.json"},
          .operands = {"FILE...", "Result records, or Google Benchmark's JSON; - is standard input.", 1,
                       any_number},
          .options =
              std::vector<option>{
                  {"--baseline", "FILE",
                   "An earlier result. Exit 1 when a count is higher now, or a time is beyond the noise."}} +
              result_options(),
          .run = run_report};
}

}  // namespace hashflood::cli
