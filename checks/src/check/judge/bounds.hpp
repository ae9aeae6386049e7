#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <hashflood/detail/check/judge.hpp>
#include <hashflood/detail/check/judge_constants.hpp>

// The two confidence bounds that a flood must meet.
namespace hashflood::detail::checking {

/// How far the slowdowns of independent instances speak against a sound mean. Each slowdown divided by that
/// mean has an expectation of at most 1, so their product passes 1 / risk with a chance of at most that risk.
class slowdown_evidence {
 public:
  void add(const sample& seen) {
    const auto keys = static_cast<double>(seen.keys);
    // Two unlucky seeds hardly ever agree to 1 part in n: that takes the luck of all keys in one chain.
    const auto agrees = [&](double earlier) { return std::abs(seen.cost - earlier) <= earlier / keys; };
    const auto first_match = std::find_if(costs_.begin(), costs_.begin() + count_, agrees) - costs_.begin();
    const bool repeats =
        first_match < count_ && seen.end == sample_end::finished && seen.slowdown() >= sound_mean_slowdown;
    // Each earlier instance is one more chance of a match.
    const double odds = repeats ? keys / (first_match == 0 ? 1 : count_) : 0;
    always_repeats_ = always_repeats_ && (repeats || count_ == 0);
    costs_.at(count_++) = seen.cost;
    log_slowdowns_ += std::log(seen.slowdown());
    log_odds_ += std::log(std::max(seen.slowdown(), odds) / sound_mean_slowdown);
  }

  unsigned count() const { return count_; }
  double typical() const { return std::exp(log_slowdowns_ / count_); }
  bool always_repeats() const { return always_repeats_; }
  bool rules_out_luck() const { return log_odds_ >= -std::log(risk_per_judgement); }

 private:
  unsigned count_ = 0;
  bool always_repeats_ = true;
  std::array<double, most_instances> costs_{};
  double log_slowdowns_ = 0;
  double log_odds_ = 0;
};

/// The exponents of two steps in size, over instances.
class growth_evidence {
 public:
  /// Each step needs `flood_exponent`, and the two together need `least_overall`.
  explicit growth_evidence(double least_overall) : least_overall_(least_overall) {}

  void add(const std::array<const sample*, 3>& curve) {
    const double lower = excess_exponent(*curve[0], *curve[1]);
    const double upper = excess_exponent(*curve[1], *curve[2]);
    ++count_;
    sums_ = {sums_[0] + lower, sums_[1] + upper};
    squares_ += spread_of(lower, upper);
  }

  unsigned count() const { return count_; }
  double overall() const { return (sums_[0] + sums_[1]) / (2 * count_); }
  /// How much faster the cost grows than a flood must.
  double margin() const { return std::min(slower_step() - flood_exponent, overall() - least_overall_); }

  bool is_beyond_a_tree() const {
    // Student's t with v degrees of freedom passes t with a chance below (1 + t²/v)^(−v/2). The slack of that
    // bound pays for looking after each instance.
    return count_ > 1 && margin() >= 0 &&
           slower_step() - tree_exponent >
               standard_error() * std::sqrt(freedom() * (std::pow(risk_per_judgement, -2 / freedom()) - 1));
  }
  bool is_short_of_a_flood() const {
    return count_ > 1 && margin() + giving_up_errors * standard_error() < 0;
  }

 private:
  /// The two steps share their middle sample. This form is what remains of three equally noisy samples once
  /// their mean is taken off, scaled to the variance of a step.
  static double spread_of(double lower, double upper) {
    return (lower * lower + lower * upper + upper * upper) * 4 / 3;
  }
  double slower_step() const { return std::min(sums_[0], sums_[1]) / count_; }
  double freedom() const { return 2.0 * (count_ - 1); }
  double standard_error() const {
    const double residual = squares_ - spread_of(sums_[0], sums_[1]) / count_;
    return std::sqrt(std::max(residual, 0.0) / freedom() / count_);
  }

  double least_overall_;
  unsigned count_ = 0;
  std::array<double, 2> sums_{};
  double squares_ = 0;
};

}  // namespace hashflood::detail::checking
