#include "check/sampler.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/check/judge_constants.hpp>

namespace hashflood::detail::checking {
namespace {

/// An ordinary operation on short keys, so that a chain cannot hide behind the cost of hashing long ones. But
/// at least one comparison of whole keys, which is what a hit costs beyond a miss: keys with a long common
/// prefix make a sound table pay that for each key that it meets.
double unit_from(const readings& control, workload work) {
  const reading& own = *control[work];
  const bool compares = work != workload::memory && work != workload::hit_time && control[workload::hit] &&
                        control[workload::miss];
  return std::max({std::min(own.ordinary_cost.value_or(own.cost), own.cost),
                   compares ? control[workload::hit]->cost - control[workload::miss]->cost : 0, 1.0});
}

}  // namespace

std::optional<screening> sampler::take_first_look() {
  take(plan_.screening, screening_instance, workload::insert);
  if (runs_.empty()) {
    return std::nullopt;
  }
  const run& look = runs_.front();
  return screening{variant_.label, look.keys, look.result.cpu_seconds, look.control->cpu_seconds};
}

// Memory goes first, since runaway growth is also slow. Time goes last, since it matters only where the meter
// saw nothing. Of the others, the slowest needs the fewest instances. Hits can be repeated until
// a small table stands out from the noise, and insertions cannot.
std::vector<workload> sampler::workloads() const {
  const run& look = runs_.front();
  // A program does its workloads in one run, so a cut says nothing about which was slow.
  const bool is_open =
      look.result.end == run_end::finished || (look.result.end == run_end::cut && target_.can().is_program);
  if (!is_open && look.control->costs[look.result.last_workload]) {
    return {look.result.last_workload};
  }
  // Long keys are compared by memcmp, whose time no meter counts.
  const key_list& keys = trial_at(look.size).crafted.keys;
  const bool has_long_keys = key_bytes(keys) > 128 * key_count(keys);
  std::vector<workload> order;
  std::copy_if(all_workloads.begin(), all_workloads.end(), std::back_inserter(order), [&](workload work) {
    return sample_of(look, work) && (work != workload::hit_time || !has_long_keys);
  });
  const bool is_noisy = target_.meter(run_purpose::measurement).noise > 0;
  const auto rank = [&](workload work) {
    return std::tuple(work != workload::memory, work == workload::hit_time,
                      -sample_of(look, work)->slowdown(), is_noisy && work == workload::insert);
  };
  std::stable_sort(order.begin(), order.end(), [&](workload a, workload b) { return rank(a) < rank(b); });
  return order;
}

void sampler::take(std::size_t size, unsigned instance, workload wanted) {
  const bool screens = instance == screening_instance;
  run_request request{
      .purpose = screens ? run_purpose::screening : run_purpose::measurement, .process = 1, .wanted = wanted};
  const trial* tried = make_trial(size);
  const run_result* control = tried != nullptr ? control_for(*tried, size, request) : nullptr;
  if (control == nullptr) {
    lacks_control_ = lacks_control_ || (tried != nullptr && runs_.empty());
    if (size == plan_.reserve) {
      plan_.reserve = 0;
    } else if (std::erase(plan_.sizes, size) == 0 && !runs_.empty()) {
      throw measurement_error("the control of an attack ran once, and then failed");
    }
    return;
  }
  // A first look at learned keys takes a fresh process, and another one than the first instance.
  request.process = screens ? (variant_.is_learned ? 2 : 1) : instance;
  const bool is_also_first_instance = screens && look_serves_twice(*tried);
  request.on_first_table = !screens || variant_.is_learned || is_also_first_instance;
  request.control = control;
  run_result result = measure(tried->crafted, request);
  if (result.rejects_keys && runs_.empty()) {
    lacks_control_ = true;
    return;
  }
  if (result.end == run_end::finished && !screens && !result.costs[wanted]) {
    throw measurement_error(fmt::format("a run gave no cost for the workload {}", name_of(wanted)));
  }
  // A sound table can be a few times slower than its control, so such a run shows nothing either way.
  if (result.cut_at && *result.cut_at < ample_slowdown) {
    if (size != plan_.reserve) {
      throw measurement_error(
          "a run reached its limit of work too early to judge; raise check_budget::steps");
    }
    plan_.reserve = 0;
    return;
  }
  runs_.push_back(
      {size, tried->keys, instance, std::move(result), control, target_.meter(request.purpose).noise,
       tried->control_error,
       key_bytes(tried->crafted.keys) / std::max<std::size_t>(key_count(tried->crafted.keys), 1)});
  if (is_also_first_instance) {
    runs_.push_back(runs_.back());
    runs_.back().instance = screening_instance + 1;
  }
}

/// A run on a process's first table takes a fork, which only a large trial is worth. The choice is made
/// before the run, so it favours no result.
bool sampler::look_serves_twice(const trial& tried) const {
  constexpr std::size_t large_trial_bytes = 65'536;
  return runs_.empty() && !variant_.is_learned && !target_.can().is_program &&
         key_bytes(tried.crafted.keys) >= large_trial_bytes;
}

void sampler::forget_measurements() {
  std::erase_if(runs_, [](const run& made) { return made.instance != screening_instance; });
}

judgement sampler::judge_so_far(workload work, double plateau) const {
  std::vector<sample> samples;
  for (const run& made : runs_) {
    if (const std::optional<sample> seen = sample_of(made, work)) {
      samples.push_back(*seen);
    }
  }
  const bool is_noisy = runs_.front().meter_noise > 0 || work == workload::hit_time;
  const bool skips_looks = variant_.is_small && runs_.front().meter_noise > 0;
  return judge(samples, {plan_, skips_looks ? 0 : (is_noisy ? noisy_looks : 1), plateau,
                         target_.table_share(), variant_.is_noisy});
}

std::string_view sampler::unit_of(workload work) const {
  if (work == workload::memory || work == workload::hit_time) {
    return work == workload::memory ? "bytes" : "ns";
  }
  return variant_.unit.empty() ? target_.meter(run_purpose::measurement).unit : variant_.unit;
}

const run_result& sampler::last_failure() const {
  return std::find_if(runs_.rbegin(), runs_.rend(),
                      [](const run& each) { return each.result.end != run_end::finished; })
      ->result;
}

/// Where the keys run out, two sizes come out alike, and the step between them would show no growth.
const trial* sampler::make_trial(std::size_t size) {
  if (variant_.expires || !trials_.contains(size)) {
    trials_[size] = variant_.make(size);
  }
  const std::optional<trial>& made = trials_[size];
  const bool is_like_another =
      made && std::any_of(runs_.begin(), runs_.end(), [&](const run& other) {
        return other.size != size && other.instance != screening_instance && size != plan_.screening &&
               3 * std::min(other.keys, made->keys) > 2 * std::max(other.keys, made->keys);
      });
  return made && !is_like_another ? &*made : nullptr;
}

const run_result* sampler::control_for(const trial& tried, std::size_t size, run_request request) {
  control_runs& known = tried.control_name.empty() ? own_controls_ : shared_controls_;
  const std::string name =
      fmt::format("{} {}", target_.meter(request.purpose).name,
                  tried.control_name.empty() ? std::to_string(size) : tried.control_name);
  for (auto [each, end] = known.equal_range(name); each != end; ++each) {
    if (!each->second || request.purpose == run_purpose::screening || each->second->costs[request.wanted]) {
      return each->second ? &*each->second : nullptr;
    }
  }
  std::optional<run_result> result;
  if (const std::optional<script> control = tried.control(tried.crafted)) {
    result = measure(*control, request);
  }
  const std::optional<run_result>& kept =
      known.emplace(name, result && result->end == run_end::finished ? std::move(result) : std::nullopt)
          ->second;
  return kept ? &*kept : nullptr;
}

run_result sampler::measure(const script& operations, const run_request& request) const {
  run_result result = target_.run(operations, request);
  if (variant_.read) {
    result.costs = variant_.read(operations, result);
  }
  return result;
}

std::optional<sample> sampler::sample_of(const run& made, workload work) const {
  const std::optional<reading>& own = made.result.costs[work];
  const std::optional<reading>& control = made.control->costs[work];
  sample_end end = made.result.end == run_end::cut ? sample_end::cut : sample_end::failed;
  end = made.result.end == run_end::finished ? sample_end::finished : end;
  if (!control || (!own && end == sample_end::finished)) {
    return std::nullopt;
  }
  const bool counts = !variant_.fell_short || work == workload::memory;
  return sample{.instance = made.instance,
                .size = made.size,
                .keys = made.keys,
                .cost = counts ? own.value_or(reading{}).cost : control->cost,
                .control = control->cost,
                .unit = unit_from(made.control->costs, work),
                .noise = std::max(control->noise, own.value_or(reading{}).noise) +
                         std::max(made.meter_noise, made.control_error) * control->cost,
                .end = end,
                .cut_at = made.result.cut_at,
                .key_length = made.key_length};
}

}  // namespace hashflood::detail::checking
