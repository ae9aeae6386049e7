#pragma once

#include <span>
#include <string>
#include <vector>

#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

enum class relation { equals, at_most, below, at_least, above };

/// Measurements beside what the theory says of them, and the finding that they add up to.
class comparisons {
 public:
  /// For a count, which is allowed no slack.
  void exact(std::string quantity, double measured, relation wanted, double theory);

  /// For an expectation, from two or more independent trials. The true mean may lie on a bound, so the
  /// measured one may miss by 3%, or by six standard errors where that is more.
  void mean_of(std::string quantity, std::span<const double> trials, relation wanted, double theory);

  /// For a worked value.
  void same_text(std::string quantity, const std::string& computed, const std::string& stated);

  /// A failed finding for each comparison that failed. Without one, a finding called `claim`, which has
  /// measured nothing if there was no comparison.
  std::vector<finding> findings(std::string claim) const;

  /// The paragraph, a table "comparisons" and the findings.
  section as_section(std::string paragraph) const;

 private:
  void add(std::string quantity, const cell& measured, relation wanted, const cell& theory, bool holds);

  std::vector<std::vector<cell>> rows_;
  std::vector<finding> failures_;
  bool has_means_ = false;
};

}  // namespace hashflood::detail
