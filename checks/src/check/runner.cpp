#include "check/runner.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>

#include <fmt/format.h>

#include <hashflood/detail/check/judge_constants.hpp>
#include <hashflood/detail/text.hpp>

#include "check/shared_look.hpp"

namespace hashflood::detail::checking {
namespace {

constexpr std::string_view ordinary_keys = "ordinary-keys";

outcome outcome_of(run_end end) {
  switch (end) {
    case run_end::crashed:
      return outcome::crashed;
    case run_end::out_of_memory:
      return outcome::out_of_memory;
    case run_end::refused:
      return outcome::refused_cleanly;
    case run_end::lost_keys:
      return outcome::could_not_measure;
    default:
      return outcome::floods;
  }
}

/// Up to a factor. The milder a slowdown is, the more instances have to show it.
double work_to_confirm(const std::optional<sample>& largest, double slowdown) {
  return largest
             ? largest->cost * static_cast<double>(largest->keys) / std::log(slowdown / sound_mean_slowdown)
             : 0;
}

/// Learned keys are one large group, and evenly spread ones are none.
bool may_form_small_groups(const attack_variant& variant) {
  return !variant.is_learned && !variant.spreads_evenly;
}

/// A variant, with its runs so far.
struct open_variant {
  open_variant(attack_variant tried, std::size_t result_index, subject& target, control_runs& controls)
      : variant(std::move(tried)), result(result_index), runs(target, variant, controls) {}

  attack_variant variant;
  std::size_t result;
  sampler runs;
  double work_to_confirm = 0;  ///< Set when it is put off. The least goes first.
};

// Keys that fall into many small groups make the cost grow for long, even in a table that bounds its chains.
// Only keys in one large group show that bound. So a growing slowdown that is still mild is put off until all
// attacks have run, and must then be well past the slowdown at which any of them levelled off.
class runner {
 public:
  runner(adversary& attacker, const runner_options& options)
      : target_(attacker.target()), options_(options), attacker_(attacker) {}

  std::vector<attack_result> run(const std::vector<const attack_entry*>& attacks) && {
    for (const attack_entry* attack : attacks) {
      if (options_.progress) {
        options_.progress(attack->name, results_.size() + 1, attacks.size() + 1);
      }
      results_.push_back({attack});
      with_a_steady_meter(results_.size() - 1, [&] { try_attack(results_.size() - 1); });
      if (should_stop()) {
        break;
      }
    }
    try_long_keys();
    std::stable_sort(put_off_.begin(), put_off_.end(),
                     [](const auto& a, const auto& b) { return a->work_to_confirm < b->work_to_confirm; });
    for (const std::unique_ptr<open_variant>& open : put_off_) {
      if (should_stop() || results_[open->result].failed()) {
        results_[open->result].was_left_open = true;
      } else {
        with_a_steady_meter(open->result, [&] { judge_workloads(*open, false); });
      }
    }
    return std::move(results_);
  }

 private:
  bool should_stop() const {
    const attack_result& ordinary = results_.front();
    return ordinary.failed() || !ordinary.error.empty() ||
           (!options_.keeps_going &&
            std::any_of(results_.begin(), results_.end(), std::mem_fn(&attack_result::failed)));
  }

  void with_a_steady_meter(std::size_t result, const std::function<void()>& work) {
    for (;;) {
      try {
        return work();
      } catch (const meter_changed&) {
        for (const std::unique_ptr<open_variant>& open : put_off_) {
          open->runs.forget_measurements();
        }
      } catch (const measurement_error& error) {
        results_[result].error = error.what();
        return;
      }
    }
  }

  void try_attack(std::size_t index) {
    attack_result& result = results_[index] = {results_[index].attack};
    const subject_test& test = *result.attack->for_subject;
    if (!test.needs.is_met_by(target_.can())) {
      result.not_tried = fmt::format("it needs {}", test.needs.description);
      return;
    }
    attack_plan plan = test.plan(attacker_);
    result.found_nothing = plan.found_nothing;
    result.caveat = plan.caveat;
    result.not_tried = plan.gave_up.empty() ? plan.left_out : plan.gave_up;
    result.gave_up = !plan.gave_up.empty();
    // A program may take a hundred times as long to read them, so all short keys go first.
    result.has_keys_waiting = target_.can().is_program &&
                              std::erase_if(plan.variants, std::mem_fn(&attack_variant::has_long_keys)) > 0;
    try_variants(std::move(plan.variants), index);
  }

  void try_long_keys() {
    for (std::size_t index = 0; index < results_.size() && !should_stop(); ++index) {
      attack_result& result = results_[index];
      if (!std::exchange(result.has_keys_waiting, false) || !result.error.empty()) {
        continue;
      }
      if (options_.progress) {
        options_.progress(fmt::format("{}, long keys", result.attack->name), results_.size(),
                          results_.size() + 1);
      }
      with_a_steady_meter(index, [&, before = result, waiting = put_off_.size()] {
        result = before;
        put_off_.resize(waiting);
        attack_plan plan = result.attack->for_subject->plan(attacker_);
        std::erase_if(plan.variants, std::not_fn(&attack_variant::has_long_keys));
        try_variants(std::move(plan.variants), index);
      });
    }
  }

  void try_variants(std::vector<attack_variant> variants, std::size_t index) {
    attack_result& result = results_[index];
    const auto is_open = [&] { return !result.failed() || result.found->judged.result == ruling::unsettled; };
    for (std::span<attack_variant> rest = variants; !rest.empty() && is_open();) {
      std::vector<std::unique_ptr<open_variant>> batch = take_batch(rest, index);
      if (batch.size() > 1) {
        drop_cleared(batch);
      }
      for (std::unique_ptr<open_variant>& open : batch) {
        const bool is_due = !open->variant.is_follow_up || last_variant_slowed_;
        last_variant_slowed_ = false;
        if (is_due && is_open()) {
          try_variant(std::move(open));
        }
      }
    }
    if (!result.ran() && result.not_tried.empty() && !result.has_keys_waiting) {
      result.not_tried = "it has no keys of this type within the rules";
    }
  }

  /// Takes the next variant off `rest`, and those after it that can share its first look.
  std::vector<std::unique_ptr<open_variant>> take_batch(std::span<attack_variant>& rest, std::size_t index) {
    std::vector<std::unique_ptr<open_variant>> batch;
    const std::size_t size = rest.front().sizes.screening;
    const std::size_t room = rest.front().may_share_a_look ? target_.sets_per_look(size) : 1;
    for (std::size_t sets = 0;
         batch.empty() || (sets < room && !rest.empty() && rest.front().may_share_a_look);
         rest = rest.subspan(1)) {
      batch.push_back(std::make_unique<open_variant>(std::move(rest.front()), index, target_, controls_));
      sets += room <= 1 || batch.back()->runs.first_trial() != nullptr ? 1U : 0U;
    }
    return batch;
  }

  /// The variants that stay need a look of their own.
  void drop_cleared(std::vector<std::unique_ptr<open_variant>>& batch) {
    const auto shares = [](const std::unique_ptr<open_variant>& open) {
      const trial* first = open->runs.first_trial();
      return first != nullptr && can_share_a_look(*first, open->variant.sizes.screening);
    };
    std::vector<const trial*> trials;
    for (const std::unique_ptr<open_variant>& open : batch) {
      trials.resize(trials.size() + (shares(open) ? 1 : 0), open->runs.first_trial());
    }
    std::optional<screening> look =
        trials.size() > 1 ? clear_together(target_, trials, controls_) : std::nullopt;
    for (const std::unique_ptr<open_variant>& open : batch) {
      if (look && shares(open)) {
        look->variant = open->variant.label;
        results_[open->result].screened.push_back(*look);
      }
    }
    std::erase_if(batch, [&](const std::unique_ptr<open_variant>& open) { return look && shares(open); });
  }

  void try_variant(std::unique_ptr<open_variant> open) {
    if (const std::optional<screening> first_look = open->runs.take_first_look()) {
      results_[open->result].screened.push_back(*first_look);
      if (!judge_workloads(*open, may_form_small_groups(open->variant))) {
        put_off_.push_back(std::move(open));
      }
    } else if (open->runs.lacks_control()) {
      results_[open->result].not_tried =
          "the subject rejects some of its keys, or has no ordinary keys like them";
    }
  }

  /// False if it was put off.
  bool judge_workloads(open_variant& open, bool may_put_off) {
    for (const workload work : open.runs.workloads()) {
      judgement judged = sample_until_judged(open, work, may_put_off);
      if (judged.result == ruling::more_samples) {
        return is_past_a_known_cap(open);
      }
      last_variant_slowed_ = last_variant_slowed_ || judged.slowdown > 1;
      // Learned keys collide more under some seeds than under others. Another workload may vary less.
      const bool goes_on =
          judged.result < ruling::floods || (open.variant.is_learned && judged.result == ruling::unsettled);
      record(open, {.variant = open.variant.label,
                    .work = work,
                    .unit = open.runs.unit_of(work),
                    .judged = std::move(judged)});
      if (!goes_on) {
        break;
      }
    }
    return true;
  }

  /// One confirmed refusal settles that the subject has a cap.
  bool is_past_a_known_cap(const open_variant& open) const {
    return attacker_.has_met_a_cap() && open.runs.was_refused();
  }

  /// Still asks for more samples if the variant is put off, or is past a known cap.
  judgement sample_until_judged(open_variant& open, workload work, bool may_put_off) {
    const double plateau = may_form_small_groups(open.variant) ? plateau_ : 1;
    for (;;) {
      judgement judged = open.runs.judge_so_far(work, plateau);
      if (judged.result != ruling::more_samples || is_past_a_known_cap(open)) {
        return judged;
      }
      const double highest_plateau = diluted(longest_bounded_chain, target_.table_share());
      if (may_put_off && judged.is_confirming && judged.slowdown < highest_plateau) {
        open.work_to_confirm = work_to_confirm(open.runs.last_sample(work), judged.slowdown);
        // It need not wait if it gets past any plateau that another attack could show. But waiting costs less
        // than a run at the reserve.
        judgement strict = open.runs.judge_so_far(work, highest_plateau);
        if (strict.result != ruling::more_samples || strict.size == open.variant.sizes.reserve) {
          return strict.result == ruling::floods ? strict : judged;
        }
        judged = std::move(strict);
      }
      open.runs.take(judged.size, judged.instance, work);
    }
  }

  void record(const open_variant& open, evidence seen) {
    attack_result& result = results_[open.result];
    if (seen.judged.result >= ruling::floods) {
      result.found = explain(std::move(seen), open.runs, open.variant);
      if (!result.failed()) {
        attacker_.note_cap();
      } else if (result.found->result != outcome::could_not_measure) {
        result.found->blame = diagnose(attacker_, *result.attack, open.variant,
                                       open.runs.trial_at(result.found->judged.size), *result.found);
      }
    } else if (seen.judged.result == ruling::bounded_slowdown && seen.work != workload::hit_time) {
      plateau_ = std::max(plateau_, seen.work != workload::memory ? seen.judged.plateau : 1);
      result.slowdowns.push_back(std::move(seen));
    }
  }

  evidence explain(evidence found, const sampler& runs, const attack_variant& variant) const {
    const trial& deciding = runs.trial_at(found.judged.size);
    found.keys = deciding.keys;
    found.key_set = deciding.crafted.keys;
    found.result = found.work == workload::memory ? outcome::out_of_memory : outcome::floods;
    if (found.judged.result == ruling::keeps_failing) {
      const run_result& failed = runs.last_failure();
      found.result = outcome_of(failed.end);
      found.remark = failed.ending + "; ";
      found.judged.curve.resize(found.work == failed.last_workload ? found.judged.curve.size() : 0);
      found.work = failed.last_workload;
    } else if (found.judged.result == ruling::unsettled) {
      found.result = outcome::could_not_measure;
      found.remark = "the cost seems to grow, but it varies too much to be sure; ";
    } else if (found.work == workload::hit_time) {
      found.result = outcome::could_not_measure;
      found.remark = "the time of a hit grows with the table, in code that the meter misses; ";
    }
    const process_origin origin = target_.origin();
    found.remark += fmt::format("confirmed in {} {}", found.judged.instance,
                                origin == process_origin::fresh ? "processes" : "processes, forks only");
    if (variant.is_learned && origin == process_origin::forks_for_want_of_fresh &&
        found.result != outcome::refused_cleanly) {
      found.result = outcome::could_not_measure;
      found.remark +=
          ", which share a seed per process. A second run of this program did not reach this check";
    }
    return found;
  }

  subject& target_;
  const runner_options& options_;
  adversary& attacker_;
  control_runs controls_;
  std::vector<attack_result> results_;
  std::vector<std::unique_ptr<open_variant>> put_off_;
  double plateau_ = 1;
  bool last_variant_slowed_ = false;
};

std::string describe_slowdown(const attack_entry& attack, const evidence& seen) {
  const judgement& judged = seen.judged;
  const std::string what =
      fmt::format("slowdown was {:.1f} times, by the attack {} ({}, n = {}).", judged.slowdown, attack.name,
                  name_of(seen.work), with_commas(judged.size));
  return judged.exponent
             ? fmt::format("The worst {} It still grew, as n^{:.1f}, but too little to count as a flood.",
                           what, *judged.exponent)
             : "The worst bounded " + what;
}

}  // namespace

std::vector<attack_result> run_attacks(adversary& attacker, std::span<const attack_entry> attacks,
                                       const runner_options& options) {
  if (attacks.empty()) {
    return {};
  }
  const bool adds_ordinary = attacks.front().name != ordinary_keys;
  std::vector<const attack_entry*> all(adds_ordinary ? 1 : 0,
                                       &find_attack(attack_catalogue(), ordinary_keys));
  for (const attack_entry& attack : attacks) {
    all.push_back(&attack);
  }
  std::vector<attack_result> results = runner(attacker, options).run(all);
  if (adds_ordinary && !results.front().failed() && results.front().error.empty()) {
    results.erase(results.begin());
  }
  return results;
}

const attack_result* deciding_result(std::span<const attack_result> results) {
  const auto weight = [](const attack_result& each) {
    if (each.failed()) {
      return each.found->result == outcome::could_not_measure ? 2 : 3;
    }
    return each.error.empty() ? static_cast<int>(each.found.has_value()) : 2;
  };
  const auto first =
      std::max_element(results.begin(), results.end(),
                       [&](const attack_result& a, const attack_result& b) { return weight(a) < weight(b); });
  return first == results.end() || weight(*first) == 0 ? nullptr : &*first;
}

std::string describe_worst_slowdown(std::span<const attack_result> results) {
  std::string sentence;
  double worst = 0;
  for (const attack_result& result : results) {
    for (const evidence& each : result.slowdowns) {
      if (each.judged.slowdown > worst) {
        worst = each.judged.slowdown;
        sentence = describe_slowdown(*result.attack, each);
      }
    }
  }
  return sentence;
}

}  // namespace hashflood::detail::checking
