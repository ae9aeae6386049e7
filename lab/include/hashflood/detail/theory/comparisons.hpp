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

  /// Fails if any comparison does, and has measured nothing if there is none.
  finding verdict() const;

  /// The paragraph, a table "comparisons" and the verdict.
  section as_section(std::string paragraph) const;

 private:
  void add(std::string quantity, const cell& measured, relation wanted, const cell& theory, bool holds);

  std::vector<std::vector<cell>> rows_;
  std::vector<std::string> failures_;
  bool has_means_ = false;
};

}  // namespace hashflood::detail
