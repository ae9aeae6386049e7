#include "check/bug_report.hpp"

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

std::string amount(double value) {
  return value < 99.5 ? fmt::format("{:.1f}", value)
                      : with_commas(static_cast<std::uint64_t>(std::round(value)));
}

}  // namespace

std::string bug_report(const attack_entry& attack, const evidence& found) {
  std::string text = fmt::format("attack:   {}{}\nworkload: {}, n = {}\n", attack.name,
                                 found.variant.empty() ? "" : " (" + found.variant + ")", name_of(found.work),
                                 with_commas(found.keys));
  const std::vector<sample>& curve = found.judged.curve;
  for (const sample& point : curve) {
    text += fmt::format("{:<10}{} {} per key at n = {}; control {}; slowdown {}\n",
                        &point == curve.data() ? "cost:" : "", amount(point.cost), found.unit,
                        with_commas(point.keys), amount(point.control), amount(point.slowdown()));
  }
  if (found.judged.exponent) {
    text += fmt::format("exponent: {:.2f} (the extra cost per key grows as n to this power)\n",
                        *found.judged.exponent);
  }
  text += fmt::format("seen:     {}\n", found.remark);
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
  constexpr std::size_t room = 100;
  std::string text;
  do {
    const std::size_t end =
        words.size() <= room ? words.size() : std::min(words.rfind(' ', room), words.size());
    text += fmt::format("{:<{}}{}\n", text.empty() ? label : "", indent, words.substr(0, end));
    words.remove_prefix(std::min(end + 1, words.size()));
  } while (!words.empty());
  return text;
}

}  // namespace detail::checking
}  // namespace hashflood
