#pragma once

#include <string>
#include <utility>
#include <vector>

#include <hashflood/detail/experiments/sweep.hpp>
#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

/// A sweep under the name that its panel and rows carry.
struct named_sweep {
  std::string name;
  sweep result;
};

/// Every point of the sweeps, as the table "costs". The column "case" is there only for several sweeps.
data_table cost_table(const std::vector<named_sweep>& sweeps, const std::string& cost_label);

/// Log-log curves of `cost_table` beside the theory, one panel per sweep.
chart cost_chart(const std::vector<named_sweep>& sweeps, std::string title);

/// Each series' exponent, slowdown and verdict, as the table "growth".
data_table growth_table(const std::vector<named_sweep>& sweeps);

/// The record of `hashflood run`.
record sweep_record(const experiment& wanted, const sweep& result);

}  // namespace hashflood::detail
