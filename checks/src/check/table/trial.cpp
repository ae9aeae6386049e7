#include "check/table/trial.hpp"

#include <algorithm>

#include <hashflood/error.hpp>

namespace hashflood::detail::checking {
namespace {

bool took_every_key(const job_result& run) {
  return run.end == job_end::finished && run.figures.refused == 0 && run.figures.lost == 0;
}

symptom symptom_of(const trial& tried, const job_result& run) {
  if (run.end == job_end::crashed || run.end == job_end::out_of_memory) {
    return run.end == job_end::crashed ? symptom::crash : symptom::no_memory;
  }
  // The floor leaves room for a table that had set some memory aside, or for a small arena.
  constexpr std::size_t least_control_bytes = 8192;
  if (tried.may_refuse && tried.control.table_bytes > 0 &&
      run.figures.table_bytes >= runaway_ratio * std::max(tried.control.table_bytes, least_control_bytes)) {
    return symptom::runaway_memory;
  }
  if (run.figures.lost > 0) {
    return symptom::lost_keys;
  }
  // A few refused keys are reserved values, not a defense. A run cut short has no lookups to tell a refusal
  // from a table that answers every insertion with `false`, so the control does.
  constexpr std::size_t fewest_refused = 4;
  const bool cut = run.end != job_end::finished && tried.control.declined == 0;
  if (tried.may_refuse && std::max(run.figures.refused, cut ? run.figures.declined : 0) >= fewest_refused) {
    return symptom::refusal;
  }
  return run.end == job_end::finished ? symptom::none : symptom::unfinished;
}

std::vector<std::size_t> ladder_to(std::size_t largest) { return {largest / 16, largest / 4, largest}; }

}  // namespace

std::optional<cost_point> observation::point(workload work) const {
  const workload_cost& cost = result.figures.of(work);
  const workload_cost& control = tried.control.of(work);
  if (!cost.measured || !control.measured ||
      std::find(tried.judged.begin(), tried.judged.end(), work) == tried.judged.end()) {
    return std::nullopt;
  }
  // In a trie an ordinary miss ends after a few bytes. One that reads the whole key, as a hit does, is no
  // flood.
  const double whole_key = tried.control.of(workload::hit).mean;
  const bool ends_early = work == workload::miss && whole_key > 3 * control.mean;
  // The control of long keys can vary by more than a whole operation on short ones costs.
  const double unit = std::max(tried.unit.of(work).mean, 4 * control.standard_error);
  return cost_point{tried.keys, cost.mean, ends_early ? whole_key : control.mean,
                    std::max(std::min(unit, control.mean), 1.0)};
}

workload observation::dearest() const {
  return *std::max_element(tried.judged.begin(), tried.judged.end(),
                           [&](workload a, workload b) { return ratio(a) < ratio(b); });
}

double observation::unexplained_time() const {
  // Long keys are compared by memcmp, whose time no meter counts.
  const bool short_keys = key_bytes(tried.task.keys) <= 128 * key_count(tried.task.keys);
  const bool comparable = short_keys && tried.may_refuse && tried.control.hit_seconds > 0;
  return comparable && ratio(workload::hit) < 2 ? result.figures.hit_seconds / tried.control.hit_seconds : 0;
}

test_bench::test_bench(const table_setup& setup, const check_settings& settings, const check_call& call)
    : setup_(setup), settings_(settings), team_(setup, settings, call) {}

void test_bench::calibrate() {
  // A small key type must leave room for absent keys, and for chains that grow with the table.
  const std::size_t available = key_count(ordinary_keys(settings_.budget.keys));
  if (available < 256 + absent_keys) {
    throw measurement_error("the key type and the key rules allow too few keys");
  }
  sizes_ = ladder_to(available - absent_keys);
  meter_ = choose_meter();
  ordinary_.clear();
  fit_sizes_to_capacity();
  sees_parser_ = can().parses && varies_between_inputs();
  if (meter_ == table_meter::blocks && !sees_table() && can().sizes_buckets) {
    meter_ = table_meter::buckets;
    ordinary_.clear();
  }
}

table_meter test_bench::choose_meter() {
  if (!can().finds && !can().parses) {
    return table_meter::model;
  }
  if (settings_.counter.read) {
    return table_meter::counter;
  }
  const job_result& run = ordinary(sizes_[0]);
  if (run.end != job_end::finished || run.figures.of(workload::insert).mean > 0) {
    return table_meter::blocks;
  }
  if (!can().sizes_buckets) {
    throw measurement_error(
        "there is no meter. Call hashflood_count_steps() in CMake on the targets that compile this test and "
        "the "
        "table, or pass a hashflood::work_counter");
  }
  return table_meter::buckets;
}

/// A table of fixed capacity may refuse ordinary keys once it is full.
void test_bench::fit_sizes_to_capacity() {
  for (const std::size_t size : ladder_to(sizes_.back())) {
    const job_result& run = ordinary(size);
    if (run.figures.refused > 0) {
      const std::size_t fitting = can().parses ? size / 4 : (size - run.figures.refused) * 3 / 4;
      if (fitting < 256) {
        throw measurement_error("the table refuses ordinary keys; pass key_rules that say which it takes");
      }
      sizes_ = ladder_to(fitting);
    }
    if (!took_every_key(run)) {
      return;
    }
  }
}

/// A parser's loop costs the same for all inputs of one shape; the table under it does not.
bool test_bench::varies_between_inputs() {
  const double usual = ordinary(sizes_[1]).figures.of(workload::insert).mean;
  for (std::uint64_t attempt = 1; attempt <= 3; ++attempt) {
    const key_list keys =
        distinct_keys(space(), key_classes(space()).front(), sizes_[1] + absent_keys, seed().derive(attempt));
    if (run(host_team::first_victim, {{}, keys}).figures.of(workload::insert).mean != usual) {
      return true;
    }
  }
  return false;
}

// An adapter round uncounted code costs the same for every lookup; a table with collisions or a tree does
// not.
bool test_bench::sees_table() const {
  return std::any_of(ordinary_.begin(), ordinary_.end(), [&](const auto& entry) {
    const job_figures& figures = entry.second.figures;
    return meter_ == table_meter::blocks ? sees_parser_ || figures.unusual_lookups >= 2 : figures.steps > 0;
  });
}

const std::vector<rehash_point>& test_bench::rehashes() {
  if (!rehashes_) {
    const job_result survey =
        run(host_team::adversary, {{.kind = job_kind::growth}, ordinary_keys(sizes_.back())});
    rehashes_.emplace();
    for (std::size_t i = 0; i + 1 < survey.values.size(); i += 2) {
      rehashes_->push_back({survey.values[i], survey.values[i + 1]});
    }
  }
  return *rehashes_;
}

job_result test_bench::run(std::size_t member, job task) const {
  task.order.meter = meter_;
  task.order.seed = task.order.seed == 0 ? seed().derive(1000).value() : task.order.seed;
  return team_.run(member, std::move(task));
}

key_list test_bench::ordinary_keys(std::size_t stored, std::size_t group) const {
  return distinct_keys(space(), key_classes(space()).at(group), stored + absent_keys, seed());
}

const job_result& test_bench::ordinary(std::size_t stored) {
  auto known = ordinary_.find(stored);
  if (known == ordinary_.end()) {
    // Work that grows 25 times faster than the keys has said all that there is to say.
    const auto smaller = ordinary_.find(stored / 4);
    const std::uint64_t limit =
        smaller == ordinary_.end() ? 0 : work_allowance * smaller->second.figures.steps;
    known = ordinary_
                .emplace(stored, run(host_team::first_victim, {{.step_limit = limit}, ordinary_keys(stored)}))
                .first;
  }
  return known->second;
}

std::optional<trial> test_bench::trial_of(key_list keys, std::optional<key_list> control) {
  const std::size_t stored = key_count(keys) - absent_keys;
  const std::string signature = control ? "" : control_signature(keys);
  if (signature.empty() || !controls_.contains(signature)) {
    control = control ? std::move(control) : control_for(space(), keys, seed().derive(2000));
    if (!control || key_count(*control) <= absent_keys) {
      return std::nullopt;
    }
    controls_[signature] = run(host_team::first_victim, {{}, *control});
  }
  const job_result& reference = controls_[signature];
  if (!took_every_key(reference)) {
    return std::nullopt;
  }
  const auto nearest =
      std::find_if(sizes_.begin(), sizes_.end() - 1, [&](std::size_t size) { return stored <= 2 * size; });
  const std::uint64_t limit = work_allowance * (reference.figures.steps + key_bytes(keys));
  return trial{.task = {{.step_limit = limit}, std::move(keys)},
               .keys = stored,
               .control = reference.figures,
               .unit = ordinary(*nearest).figures};
}

observation test_bench::observe(trial tried, std::size_t member) const {
  job_result result = run(member, tried.task);
  const symptom shown = symptom_of(tried, result);
  return {std::move(tried), std::move(result), shown};
}

}  // namespace hashflood::detail::checking
