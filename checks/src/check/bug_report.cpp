#include "check/bug_report.hpp"

#include <algorithm>
#include <cmath>
#include <ostream>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

namespace hashflood {

std::string_view to_string(outcome result) {
  constexpr std::array<std::string_view, 7> words{
      "resists", "floods", "refused cleanly", "crashed", "out of memory", "could not measure", "no defense"};
  return words.at(static_cast<std::size_t>(result));
}

std::ostream& operator<<(std::ostream& stream, outcome result) { return stream << to_string(result); }

std::ostream& operator<<(std::ostream& stream, const check_report& report) { return stream << report.text; }

namespace detail::checking {
namespace {

/// The sum behind the slowdown, since the cost ÷ the control is another number for long keys and for
/// programs.
std::string describe_slowdown(const sample& last) {
  if (last.end != sample_end::finished) {
    return fmt::format("at least {} (the last run did not finish)", amount(last.slowdown()));
  }
  return fmt::format("{} = 1 + {} ÷ {} (the extra ÷ a typical operation)", amount(last.slowdown()),
                     amount(last.excess()), amount(last.unit));
}

/// The variant may hold a formula, which is easier to read on one line.
std::string describe_attack(const attack_entry& attack, const evidence& found) {
  const std::string variant = found.variant.empty() ? "" : "(" + found.variant + ")";
  std::string together = labelled("attack:", trim(std::string(attack.name) + " " + variant));
  const bool fits = together.find('\n') + 1 == together.size();
  return fits ? together : labelled("attack:", attack.name) + labelled("", variant);
}

std::string describe_costs(const evidence& found) {
  const std::vector<sample>& curve = found.judged.curve;
  if (curve.empty()) {
    return "";
  }
  const auto row = [](const std::string& keys, const std::string& cost, const std::string& control,
                      const std::string& extra) {
    return fmt::format("{:10}{:>9} {:>13} {:>13} {:>13}\n", "", keys, cost, control, extra);
  };
  std::string text = labelled("cost:", fmt::format("{} per key; ordinary keys are the control", found.unit)) +
                     row("n", "crafted", "ordinary", "extra");
  for (const sample& point : curve) {
    text += row(with_commas(point.keys), amount(point.cost), amount(point.control),
                amount(std::max(point.cost - point.control, 0.0)));
  }
  return text + labelled("slowdown:", describe_slowdown(curve.back()));
}

}  // namespace

std::string amount(double value) {
  return value < 99.5 ? fmt::format("{:.1f}", value)
                      : with_commas(static_cast<std::uint64_t>(std::round(value)));
}

std::string bug_report(const attack_entry& attack, const evidence& found) {
  std::string text =
      describe_attack(attack, found) +
      labelled("workload:", fmt::format("{}, n = {}", name_of(found.work), with_commas(found.keys))) +
      describe_costs(found);
  if (found.judged.exponent) {
    text += fmt::format("exponent: {:.2f} (the extra cost per key grows as n to this power)\n",
                        *found.judged.exponent);
  }
  text += labelled("seen:", found.remark);
  const diagnosis& blame = found.blame;
  if (!blame.seen.empty()) {
    text += labelled("", blame.seen);
  }
  if (!blame.remedy.empty()) {
    const std::string guess = blame.likely_cause.empty() ? "not known" : "probably " + blame.likely_cause;
    text += labelled("cause:", blame.cause.empty() ? guess : blame.cause) + labelled("remedy:", blame.remedy);
  }
  return text;
}

std::string labelled(std::string_view label, std::string_view words) {
  constexpr std::size_t indent = 10;
  // With the label, and the indent of a finding, a line has 80 columns.
  constexpr std::size_t room = 68;
  std::string text;
  do {
    const std::size_t end = words.size() <= room
                                ? words.size()
                                : std::min({words.rfind(' ', room), words.find(' ', room), words.size()});
    text += fmt::format("{:<{}}{}\n", text.empty() ? label : "", indent, words.substr(0, end));
    words.remove_prefix(std::min(end + 1, words.size()));
  } while (!words.empty());
  return text;
}

}  // namespace detail::checking
}  // namespace hashflood
