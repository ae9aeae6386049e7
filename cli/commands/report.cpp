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
  const detail::finding_status status = comparison.findings.front().status;
  result.sections.insert(result.sections.begin(), comparison);
  result.summary = detail::comparison_summary(comparison);
  if (status == detail::finding_status::failed) {
    result.verdict = "regression";
    result.verdict_detail.clear();
  } else if (!result.verdict.empty()) {
    result.verdict_detail =
        status == detail::finding_status::passed ? "(no regression)" : "(the comparison is incomplete)";
  }
  output.deliver(result);
  return exit_code_for(status);
}

}  // namespace

command report_command() {
  return {.name = "report",
          .summary = "Show saved results in any format, join them, or compare them with a baseline.",
          .examples = {"hashflood report results.json --format html --output report.html",
                       "hashflood report shard-1.json shard-2.json --format junit",
                       "hashflood report new.json --baseline old.json"},
          .operands = {"FILE...", "Result records, or Google Benchmark's JSON; - is standard input.", 1,
                       any_number},
          .options = std::vector<option>{{"--baseline", "FILE",
                                          "Compare with this earlier result. Exit 1 if a count has risen, or "
                                          "a time has risen by more than its noise."}} +
                     result_options(),
          .run = run_report};
}

}  // namespace hashflood::cli
