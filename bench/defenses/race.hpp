#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

namespace hashflood::bench {

/// One subject's work, ready to be run any number of times.
struct job {
  /// False if the subject gave a wrong answer.
  std::function<bool()> run;
  std::size_t items = 1;
  std::optional<double> bytes_per_element{};
};

using job_maker = std::function<job()>;

/// Times `subject`. With `defense`, it runs the two in turn and also reports the median of their ratios, as
/// the counter `defense_ratio`. A shared machine changes its speed within a second, and this cancels that.
void register_race(const std::string& name, const job_maker& subject, const job_maker& defense = {});

void register_missing_peer(const std::string& name, const std::string& reason);

}  // namespace hashflood::bench
