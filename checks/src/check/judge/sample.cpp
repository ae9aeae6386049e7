#include <algorithm>
#include <cmath>

#include <hashflood/detail/check/judge.hpp>
#include <hashflood/detail/check/judge_constants.hpp>

namespace hashflood::detail::checking {

double sample::excess() const {
  const double least = end == sample_end::finished ? least_excess : cut_at.value_or(stopping_slowdown) - 1;
  return std::max({cost - control, noise, least * unit});
}

double sample::slowdown() const {
  return 1 + excess() / std::max(unit, end == sample_end::finished ? noise : 0);
}

bool sample::has_excess() const { return excess() == cost - control; }

bool sample::is_noticeable() const {
  return end != sample_end::finished || cost - control - noise >= (noticeable_slowdown - 1) * unit;
}

double excess_exponent(const sample& smaller, const sample& larger) {
  // Keys that get longer make every comparison cost more, which is no growth of the table's.
  // Any other change of the unit is one of load.
  const bool have_lengthened =
      larger.key_length > smaller.key_length && larger.unit > plateau_margin * smaller.unit;
  const double lengthening = static_cast<double>(larger.key_length) /
                             static_cast<double>(std::max<std::size_t>(smaller.key_length, 1));
  const double longer_keys = have_lengthened ? std::min(larger.unit / smaller.unit, lengthening) : 1;
  return std::log(larger.excess() / smaller.excess() / longer_keys) /
         std::log(static_cast<double>(larger.keys) / static_cast<double>(smaller.keys));
}

}  // namespace hashflood::detail::checking
