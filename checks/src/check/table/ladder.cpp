#include "check/table/ladder.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

namespace hashflood::detail::checking {
namespace {

constexpr double suspicious_time = 4;
/// A tree's excess grows with an exponent near 0.2. Below this a larger table would show nothing new.
constexpr double flat_exponent = 0.3;

struct suspicion {
  evidence found;
  const observation* witness;  ///< The cheapest run that shows it.
};

class ladder {
 public:
  ladder(test_bench& bench, const ladder_rules& rules) : bench_(bench), rules_(rules) {}

  ladder_result run(const trial_maker& make) {
    for (const std::size_t size : bench_.sizes()) {
      std::optional<trial> next = make(size);
      if (!next || (!rungs_.empty() && 2 * next->keys < 3 * rungs_.back().tried.keys)) {
        break;
      }
      observation seen = bench_.observe(std::move(*next));
      // Keys that the table takes for equal are one key, and no attack.
      if (seen.result.figures.phantoms > 0 && seen.result.figures.lost == 0) {
        break;
      }
      rungs_.push_back(std::move(seen));
      steady_rung_below();
      if (!worth_climbing()) {
        break;
      }
    }
    if (rungs_.empty()) {
      return {};
    }
    ladder_result result{.ran = true, .highest_ratio = rungs_.back().ratio(rungs_.back().dearest())};
    if (std::optional<suspicion> suspected = judge();
        suspected && (is_known_refusal(*suspected) || is_confirmed(*suspected))) {
      note_confirmation(bench_, suspected->found, rules_.learned);
      result.found = std::move(suspected->found);
    }
    if (result.found && result.found->result == outcome::refused_cleanly) {
      bench_.note_refusal();
    } else if (!result.found && !rules_.learned && rungs_.size() > 1 &&
               rungs_.front().ratio(workload::hit) >= 2) {
      bench_.note_levelling_off();
    }
    return result;
  }

 private:
  /// Keys that fall on a few values cost more under some seeds, and a dear smaller table hides the growth. So
  /// before a dear table passes as flat, the smaller one is built again, and its cheapest run counts.
  void steady_rung_below() {
    const observation& last = rungs_.back();
    if (rungs_.size() < 2 || rules_.thins || !last.tried.may_refuse || last.shown != symptom::none) {
      return;
    }
    const workload work = last.dearest();
    observation& below = rungs_.end()[-2];
    for (int tries = 0; tries < 3 && last.ratio(work) >= rules_.least_ratio && !flood_at(rungs_.size() - 1);
         ++tries) {
      observation again = bench_.observe(below.tried);
      if (again.shown != symptom::none || again.ratio(work) == below.ratio(work)) {
        return;
      }
      if (again.ratio(work) < below.ratio(work)) {
        below = std::move(again);
      }
    }
  }

  bool worth_climbing() {
    const observation& last = rungs_.back();
    const std::size_t rung = rungs_.size() - 1;
    thinned_.reset();
    if (last.shown != symptom::none || rungs_.size() < rules_.least_rungs) {
      return last.shown == symptom::none;
    }
    if (last.ratio(last.dearest()) < rules_.suspicious_ratio) {
      return last.unexplained_time() >= suspicious_time;
    }
    if (rules_.saturated_ratio > 0) {
      return !flood_at(rung);
    }
    if (rules_.thins) {
      thin_last();
    }
    if (std::none_of(all_workloads.begin(), all_workloads.end(),
                     [&](workload work) { return grows(work); })) {
      return false;
    }
    // Learning costs n^2, so it stops as soon as it convicts, unless the table is known to put a bound on its
    // chains. Other keys always go on, to see whether it does.
    if (rules_.is_search() && !early_flood_) {
      early_flood_ = flood_at(rung);
    }
    return !early_flood_ || bench_.has_defended();
  }

  /// Whether the last rung is dear, and might be dearer in a larger table.
  bool grows(workload work) const {
    const std::optional<cost_point> point = rungs_.back().point(work);
    if (!point || point->ratio() < rules_.suspicious_ratio) {
      return false;
    }
    const auto rises_from = [&](const std::optional<cost_point>& smaller) {
      return !smaller || excess_exponent(*smaller, *point).value_or(1) >= flat_exponent;
    };
    return rises_from(thinned_point(work)) &&
           (rungs_.size() == 1 || rises_from(rungs_.end()[-2].point(work)));
  }

  void thin_last() {
    trial thin = rungs_.back().tried;
    if (const auto control = control_for(bench_.space(), thin.task.keys, bench_.seed().derive(3000))) {
      thin.task.keys = thinned(thin.task.keys, *control, thin.keys);
      thinned_ = bench_.observe(std::move(thin));
    }
  }

  std::optional<cost_point> thinned_point(workload work) const {
    const std::optional<cost_point> point = thinned_ ? thinned_->point(work) : std::nullopt;
    // Churn takes every fourth key, which are just those that stay.
    return point ? std::optional(crafted_share(*point, work == workload::churn ? workload::miss : work))
                 : point;
  }

  bool convicts(const cost_point& smaller, const cost_point& larger, workload work) const {
    if (rules_.saturated_ratio > 0 && larger.ratio() >= rules_.saturated_ratio) {
      return true;
    }
    if (!thinned_) {
      return is_flood(smaller, larger, rules_.least_ratio);
    }
    // A search succeeds better at one size than at another, so thinning may be the fairer test of growth. But
    // it would convict a table that bounds its chains.
    const std::optional<cost_point> thin = thinned_point(work);
    const bool thins_linearly = thin && excess_exponent(*thin, larger).value_or(1) >= flood_exponent;
    return grows(work) && larger.ratio() >= rules_.least_ratio &&
           (is_replay() || is_flood(smaller, larger) || (thins_linearly && !bench_.has_defended()));
  }

  bool is_replay() const { return rules_.thins && !rules_.learned; }

  /// The first workload that floods at this rung.
  std::optional<evidence> flood_at(std::size_t rung) const {
    for (const workload work : all_workloads) {
      const std::optional<cost_point> larger = rungs_[rung].point(work);
      const std::optional<cost_point> below = rung > 0 ? rungs_[rung - 1].point(work) : std::nullopt;
      const std::optional<cost_point> smaller = is_replay() ? thinned_point(work) : below;
      if (larger && smaller && convicts(*smaller, *larger, work)) {
        return evidence{.work = work,
                        .keys = larger->keys,
                        .costs = {*smaller, *larger},
                        .exponent = excess_exponent(*smaller, *larger),
                        .key_set = rungs_[rung].tried.task.keys};
      }
    }
    return std::nullopt;
  }

  std::optional<suspicion> judge() {
    observation& last = rungs_.back();
    if (last.shown == symptom::none && rungs_.size() == bench_.sizes().size() &&
        last.unexplained_time() >= unseen_time) {
      last.shown = symptom::unseen_work;
    }
    std::optional<evidence> flood;
    if (last.shown == symptom::none) {
      flood = flood_at(rungs_.size() - 1);
    } else if (last.shown == symptom::unfinished && rungs_.size() > 1) {
      flood = flood_at(rungs_.size() - 2);
    }
    // A larger search may run out of work, and acquits only if the cost stopped rising.
    if (!flood && early_flood_ && last.shown == symptom::none &&
        last.ratio(early_flood_->work) > 1.2 * early_flood_->costs.back().ratio()) {
      flood = early_flood_;
    }
    if (flood) {
      const auto cheapest = std::find_if(rungs_.begin(), rungs_.end(), [&](const observation& rung) {
        return rules_.is_search() ? rung.tried.keys == flood->keys
                                  : rung.ratio(flood->work) >= rules_.least_ratio;
      });
      return suspicion{std::move(*flood), cheapest == rungs_.end() ? &last : &*cheapest};
    }
    return last.shown == symptom::none ? std::nullopt : std::optional(suspicion{describe(last), &last});
  }

  evidence describe(const observation& seen) const {
    const job_figures& figures = seen.result.figures;
    evidence found{.work = figures.running, .keys = seen.tried.keys, .key_set = seen.tried.task.keys};
    found.remark = "the run " + seen.result.death;
    switch (seen.shown) {
      case symptom::refusal:
        found.result = outcome::refused_cleanly;
        found.work = workload::insert;
        found.remark = fmt::format("the table turned away {} and kept the rest",
                                   counted(figures.refused > 0 ? figures.refused : figures.declined, "key"));
        break;
      case symptom::lost_keys:
        found.result = outcome::could_not_measure;
        found.work = workload::hit;
        found.remark =
            fmt::format("the table silently lost {} that it had taken", counted(figures.lost, "key"));
        break;
      case symptom::unseen_work:
        found.result = outcome::could_not_measure;
        found.work = workload::hit;
        found.remark =
            fmt::format("hits took {:.0f} times as long as the control's, in code that the meter misses",
                        seen.unexplained_time());
        break;
      case symptom::runaway_memory:
        found.result = outcome::out_of_memory;
        found.work = workload::insert;
        found.remark =
            fmt::format("the table took {} bytes, where the control took {}",
                        with_commas(figures.table_bytes), with_commas(seen.tried.control.table_bytes));
        break;
      case symptom::unfinished:
        add_partial_costs(found);
        break;
      default:
        found.result = seen.shown == symptom::crash ? outcome::crashed : outcome::out_of_memory;
    }
    return found;
  }

  void add_partial_costs(evidence& found) const {
    found.work = rungs_.back().ratio(found.work) >= rules_.least_ratio ? found.work : rungs_.back().dearest();
    for (const observation& rung : rungs_) {
      if (const std::optional<cost_point> point = rung.point(found.work)) {
        found.costs.push_back(*point);
      }
    }
    if (found.costs.size() > 1) {
      found.exponent = excess_exponent(found.costs.end()[-2], found.costs.back());
    }
    found.remark += ", so the last cost may be too low";
  }

  bool is_known_refusal(const suspicion& suspected) const {
    return suspected.found.result == outcome::refused_cleanly && bench_.has_refused();
  }

  /// A smaller table that passed the bar only by luck is no fair witness, so the largest has the last word.
  bool is_confirmed(const suspicion& suspected) {
    const bool has_larger = suspected.witness != &rungs_.back() && suspected.found.result == outcome::floods;
    return recurs(bench_, rules_, suspected.found, *suspected.witness) ||
           (has_larger && recurs(bench_, rules_, suspected.found, rungs_.back()));
  }

  test_bench& bench_;
  const ladder_rules& rules_;
  std::vector<observation> rungs_;
  std::optional<observation> thinned_;
  std::optional<evidence> early_flood_;
};

}  // namespace

ladder_result climb(test_bench& bench, const trial_maker& make, const ladder_rules& rules) {
  return ladder(bench, rules).run(make);
}

}  // namespace hashflood::detail::checking
