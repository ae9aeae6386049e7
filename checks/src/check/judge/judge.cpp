#include <algorithm>
#include <array>
#include <cmath>

#include <hashflood/detail/check/judge.hpp>
#include <hashflood/detail/check/judge_constants.hpp>

#include "check/judge/bounds.hpp"

namespace hashflood::detail::checking {
namespace {

constexpr unsigned first_instance = screening_instance + 1;

judgement ask_for(std::size_t size, unsigned instance) { return {ruling::more_samples, size, instance}; }

bool passes(const judgement& found) {
  return found.result == ruling::flat || found.result == ruling::bounded_slowdown;
}

bool agree(const sample& one, const sample& other) {
  return std::abs(one.excess() / other.excess() - 1) < least_excess;
}

class hearing {
 public:
  hearing(std::span<const sample> samples, const judge_context& context)
      : samples_(samples),
        plan_(context.plan),
        least_reach_(plateau_margin * std::min(context.plateau, longest_bounded_chain)),
        least_flood_(std::max(diluted(flood_slowdown, context.table_share), sound_mean_slowdown)),
        ample_(std::max(diluted(ample_slowdown, context.table_share), sound_mean_slowdown * flood_slowdown)),
        mild_(diluted(longest_bounded_chain, context.table_share)),
        stopping_(diluted(stopping_slowdown, context.table_share)),
        usual_levels_(plan_.sizes.size()),
        is_noisy_(context.looks != 1 || context.has_noisy_attack) {
    if (plan_.reserve != 0) {
      plan_.sizes.push_back(plan_.reserve);
    }
  }

  judgement screen(unsigned looks) const {
    for (const sample& look : samples_) {
      if (look.instance != screening_instance) {
        continue;
      }
      if (look.end == sample_end::failed) {
        return follow_failure(look.size);
      }
      if (looks > 0 && !look.is_noticeable()) {
        return {};
      }
      if (looks-- <= 1 || look.end == sample_end::cut) {
        return climb();
      }
    }
    return ask_for(plan_.screening, screening_instance);
  }

 private:
  const sample* find(std::size_t size, unsigned instance) const {
    const auto found = std::find_if(samples_.begin(), samples_.end(), [&](const sample& each) {
      return each.size == size && each.instance == instance;
    });
    return found == samples_.end() ? nullptr : &*found;
  }

  const sample* first_at(std::size_t level) const { return find(plan_.sizes[level], first_instance); }

  /// The first of the usual levels that has this many keys, or else the last.
  std::size_t level_of(std::size_t size) const {
    const std::span<const std::size_t> usual(plan_.sizes.data(), usual_levels_);
    return static_cast<std::size_t>(std::lower_bound(usual.begin(), usual.end() - 1, size) - usual.begin());
  }

  std::size_t first_level() const {
    const std::size_t below_the_look = std::max<std::size_t>(level_of(plan_.screening), 1) - 1;
    return plan_.start == 0 ? below_the_look : std::min(below_the_look, level_of(plan_.start));
  }

  bool needs_no_larger_size(std::size_t level) const {
    return first_at(level)->slowdown() >=
           std::max(stopping_, level + 1 < usual_levels_ ? ample_ : least_flood_);
  }

  /// Starts small, where even a quadratic table is quick, and goes on while the cost grows.
  judgement climb() const {
    if (usual_levels_ == 0) {
      return {};
    }
    const std::size_t screened = level_of(plan_.screening);
    const std::size_t start = first_level();
    for (std::size_t level = start;; ++level) {
      const sample* seen = first_at(level);
      if (seen == nullptr) {
        return ask_for_level(level);
      }
      if (seen->end != sample_end::finished) {
        return end_at_failure(start, level);
      }
      if (level >= screened && !seen->is_noticeable()) {
        return no_flood();
      }
      if (level > start && first_at(level - 1)->has_excess()) {
        if (std::optional<judgement> ended = end_if_levelled_off(level)) {
          return *ended;
        }
      }
      if (cannot_pass_plateau(level)) {
        return no_flood();
      }
      if (level + 1 >= usual_levels_ && !is_in_doubt(level)) {
        return choose_sizes(start, level + 1);
      }
      if (needs_no_larger_size(level)) {
        if (judgement found = choose_sizes(start, level + 1); !passes(found)) {
          return found;
        }
      }
    }
  }

  judgement ask_for_level(std::size_t level) const {
    const judgement request = ask_for(plan_.sizes[level], first_instance);
    const bool is_confirming = level == usual_levels_ && first_at(level - 1)->slowdown() >= flood_slowdown;
    return is_confirming ? confirming(request, level) : request;
  }

  /// Even if it grew like a chain from here to the largest size.
  bool cannot_pass_plateau(std::size_t level) const {
    const auto room = static_cast<double>(plan_.sizes.back()) / static_cast<double>(plan_.sizes[level]);
    return first_at(level)->has_excess() && 1 + (first_at(level)->slowdown() - 1) * room < least_reach_;
  }

  /// A mild slowdown may be the start of a flood, or of a curve that levels off.
  bool is_in_doubt(std::size_t level) const {
    const double slowdown = first_at(level)->slowdown();
    return level + 1 < plan_.sizes.size() && slowdown < std::max(ample_, least_reach_) &&
           (slowdown >= flood_slowdown || plan_.sizes[level] <= plan_.screening);
  }

  /// A run that was cut has shown growth. The reserve is past what the user asked for, so a subject may fail
  /// there.
  judgement end_at_failure(std::size_t start, std::size_t level) const {
    if (level == usual_levels_) {
      return choose_sizes(start, level);
    }
    const judgement below =
        first_at(level)->end == sample_end::cut ? choose_sizes(start, level) : judgement{};
    return passes(below) ? follow_failure(plan_.sizes[level]) : below;
  }

  /// Nothing, if the cost grew from the level below to this one. Noise or an unlucky seed can slow the
  /// smaller table and hide the growth, so a large slowdown passes only once another instance agrees. A first
  /// look is none, since it may share its seed with the first instance.
  std::optional<judgement> end_if_levelled_off(std::size_t level) const {
    double exponents = 0;
    for (unsigned instance = first_instance;; ++instance) {
      const sample* smaller = find(plan_.sizes[level - 1], instance);
      const sample* larger = find(plan_.sizes[level], instance);
      if (smaller == nullptr) {
        return ask_for(plan_.sizes[level - 1], instance);
      }
      if (instance > first_instance && !is_noisy_ && agree(*smaller, *first_at(level - 1))) {
        return levelled_off();
      }
      if (larger == nullptr) {
        return ask_for(plan_.sizes[level], instance);
      }
      exponents += excess_exponent(*smaller, *larger);
      // A subject that has levelled off before is likely to do so again.
      if (exponents >=
          instance * (least_reach_ > plateau_margin * flood_slowdown ? flood_exponent : tree_exponent)) {
        return std::nullopt;
      }
      if (instance == noisy_looks || !needs_more_instances(level)) {
        return levelled_off();
      }
    }
  }

  judgement levelled_off() const {
    judgement found = no_flood();
    found.plateau = found.result == ruling::bounded_slowdown ? found.slowdown : 1;
    return found;
  }

  bool needs_more_instances(std::size_t level) const {
    const double slowdown = std::max(first_at(level - 1)->slowdown(), first_at(level)->slowdown());
    return slowdown >= (is_noisy_ ? flood_slowdown : ample_slowdown);
  }

  /// Takes the smallest three sizes that show a flood clearly. The cost grew at each level from `start` to
  /// `end`.
  judgement choose_sizes(std::size_t start, std::size_t end) const {
    for (std::size_t top = std::max<std::size_t>(start, 2); top < end && reach(end) >= least_reach_; ++top) {
      if (first_at(top)->slowdown() < (top + 1 < std::min(end, usual_levels_) ? ample_ : least_flood_)) {
        continue;
      }
      // Where larger sizes have been run, they are a better choice than a first step that hardly grew.
      const sample* smallest = first_at(top - 2);
      if (top + 1 < end && smallest != nullptr && first_at(top - 1) != nullptr &&
          excess_exponent(*smallest, *first_at(top - 1)) < clear_exponent) {
        continue;
      }
      judgement found = confirm(top, least_exponent(end));
      if (found.result != ruling::flat && (found.result != ruling::unsettled || top + 1 == end)) {
        return found.result == ruling::more_samples ? confirming(found, end) : found;
      }
    }
    return no_flood();
  }

  /// The slowdown at the last level before `end`, or at `end` if the run there was cut.
  double reach(std::size_t end) const {
    const sample* beyond = end < usual_levels_ ? first_at(end) : nullptr;
    return (beyond != nullptr && beyond->end == sample_end::cut ? beyond : first_at(end - 1))->slowdown();
  }

  /// Growth like √n, as in a cluster under quadratic probing, lies right at `flood_exponent`, where chance
  /// would decide. A chain that is still mild after the usual sizes shows clear growth, so that is required.
  /// Plans without a reserve are exempt: their sizes are few or small, and fixed costs bend their curves.
  double least_exponent(std::size_t end) const {
    return plan_.reserve != 0 && reach(end) < mild_ ? clear_exponent : flood_exponent;
  }

  judgement confirming(judgement request, std::size_t end) const {
    request.is_confirming = true;
    request.slowdown = reach(end);
    return request;
  }

  judgement confirm(std::size_t top, double least_overall) const {
    slowdown_evidence slowness;
    growth_evidence growth(least_overall);
    for (unsigned instance = first_instance; instance <= most_instances; ++instance) {
      // Once the growth is sure, only the largest size is needed.
      std::array<const sample*, 3> curve{};
      const bool needs_growth = !growth.is_beyond_a_tree();
      for (std::size_t i = 0; i < (needs_growth ? 3 : 1); ++i) {
        curve[2 - i] = find(plan_.sizes[top - i], instance);
        if (curve[2 - i] == nullptr) {
          return ask_for(plan_.sizes[top - i], instance);
        }
      }
      slowness.add(*curve[2]);
      if (needs_growth) {
        growth.add(curve);
      }
      if (slowness.typical() < (slowness.always_repeats() ? least_flood_ : flood_slowdown) ||
          growth.is_short_of_a_flood()) {
        return {};
      }
      if (slowness.rules_out_luck() && growth.is_beyond_a_tree()) {
        return flood_up_to(top, ruling::floods, slowness, growth);
      }
    }
    return growth.margin() < 0 ? judgement{} : flood_up_to(top, ruling::unsettled, slowness, growth);
  }

  judgement flood_up_to(std::size_t top, ruling result, const slowdown_evidence& slowness,
                        const growth_evidence& growth) const {
    return {result,           plan_.sizes[top],
            slowness.count(), {*first_at(top - 2), *first_at(top - 1), *first_at(top)},
            growth.overall(), slowness.typical()};
  }

  /// An unlucky seed can make one run fail, as it can make one slow.
  judgement follow_failure(std::size_t size) const {
    slowdown_evidence failures;
    for (unsigned instance = first_instance; instance <= most_instances; ++instance) {
      const sample* seen = find(size, instance);
      if (seen == nullptr) {
        return ask_for(size, instance);
      }
      failures.add(seen->end == sample_end::finished ? sample{} : *seen);
      if (failures.typical() < flood_slowdown) {
        break;
      }
      if (failures.rules_out_luck()) {
        return {ruling::keeps_failing, size, instance, first_curve(), std::nullopt, failures.typical()};
      }
    }
    return no_flood();
  }

  std::vector<sample> first_curve() const {
    std::vector<sample> curve;
    for (std::size_t level = 0; level < plan_.sizes.size(); ++level) {
      if (const sample* seen = first_at(level); seen != nullptr && seen->end == sample_end::finished) {
        curve.push_back(*seen);
      }
    }
    return curve;
  }

  /// A slowdown counts if it showed at two sizes, and in every instance that was tried.
  judgement no_flood() const {
    const std::vector<sample> curve = first_curve();
    const auto is_noticeable = [](const sample& each) { return each.is_noticeable(); };
    if (std::count_if(curve.begin(), curve.end(), is_noticeable) < 2) {
      return {.slowdown = !curve.empty() && curve.back().is_noticeable() ? curve.back().slowdown() : 1};
    }
    const sample& worst = *std::max_element(curve.begin(), curve.end(), [](const sample& a, const sample& b) {
      return a.slowdown() < b.slowdown();
    });
    const bool was_luck = std::any_of(samples_.begin(), samples_.end(), [&](const sample& each) {
      return each.size == worst.size && !each.is_noticeable();
    });
    if (was_luck) {
      return {};
    }
    return {ruling::bounded_slowdown, worst.size,      first_instance, curve,
            last_growth(curve),       worst.slowdown()};
  }

  /// The exponent of the last two steps, if both grew faster than a tree.
  static std::optional<double> last_growth(std::span<const sample> curve) {
    if (curve.size() < 3) {
      return std::nullopt;
    }
    const auto last = curve.last<3>();
    const bool grew =
        std::min(excess_exponent(last[0], last[1]), excess_exponent(last[1], last[2])) > tree_exponent;
    return grew ? std::optional(excess_exponent(last[0], last[2])) : std::nullopt;
  }

  std::span<const sample> samples_;
  size_plan plan_;  ///< Its sizes end with the reserve.
  double least_reach_;
  // These four are less where the table is a small share of the cost.
  double least_flood_;
  double ample_;
  double mild_;
  double stopping_;
  std::size_t usual_levels_;
  bool is_noisy_;
};

}  // namespace

judgement judge(std::span<const sample> samples, const judge_context& context) {
  return hearing(samples, context).screen(context.looks);
}

}  // namespace hashflood::detail::checking
