#include "benchmarks/google_json.hpp"

#include <algorithm>
#include <array>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/limits.hpp>
#include <hashflood/detail/record/environment.hpp>

#include "record/json_input.hpp"

namespace hashflood::detail {
namespace {

using nlohmann::json;

struct time_unit {
  std::string_view name;
  double nanoseconds;
};

constexpr std::array<time_unit, 4> time_units{{{"ns", 1}, {"us", 1e3}, {"ms", 1e6}, {"s", 1e9}}};

constexpr std::array<std::string_view, 11> bookkeeping_fields{
    "defense_ratio",    "family_index",     "per_family_instance_index",
    "repetitions",      "repetition_index", "threads",
    "iterations",       "real_time",        "cpu_time",
    "items_per_second", "bytes_per_second"};

std::optional<double> positive_field(const json& row, std::string_view name) {
  const auto found = row.find(name);
  const bool usable = found != row.end() && found->is_number() && *found > 1e-30 && *found < 1e30;
  return usable ? std::optional(found->get<double>()) : std::nullopt;
}

std::string text_or(const json& row, std::string_view name, const std::string& fallback) {
  return row.contains(name) ? text_field(row, name) : fallback;
}

double iteration_nanoseconds(const json& row) {
  const json& time = field_of(row, "real_time");
  if (!time.is_number() || time < 0 || time > 1e30) {
    refuse_field("real_time", "must be a time");
  }
  return time.get<double>() *
         find_named(time_units, text_or(row, "time_unit", "ns"), "time unit").nanoseconds;
}

void add_sample(benchmark_samples& samples, const json& row) {
  const std::optional<double> rate = positive_field(row, "items_per_second");
  samples.nanoseconds.push_back(rate ? 1e9 / *rate : iteration_nanoseconds(row));
  if (const std::optional<double> ratio = positive_field(row, "defense_ratio")) {
    samples.defense_ratios.push_back(*ratio);
  }
  for (const auto& [name, value] : row.items()) {
    if (value.is_number() &&
        std::find(bookkeeping_fields.begin(), bookkeeping_fields.end(), name) == bookkeeping_fields.end()) {
      samples.counters[printable(name)] = value.get<double>();
    }
  }
}

/// Google Benchmark ends a name with how it was timed, which says nothing of what was.
std::string benchmark_name(const json& row) {
  std::string name = text_field(row, row.contains("run_name") ? "run_name" : "name");
  for (const std::string_view setting : {"/min_time:", "/min_warmup_time:", "/iterations:", "/repeats:"}) {
    if (const std::size_t at = name.find(setting); at != std::string::npos) {
      name.erase(at, name.find('/', at + 1) - at);
    }
  }
  for (const std::string_view clock : {"/real_time", "/manual_time", "/process_time"}) {
    name.resize(name.size() - (name.ends_with(clock) ? clock.size() : 0));
  }
  return name;
}

/// For a file written with --benchmark_report_aggregates_only.
void adopt_aggregates(benchmark_samples& samples, const std::map<std::string, const json*>& aggregates) {
  const auto centre = aggregates.find(aggregates.contains("median") ? "median" : "mean");
  if (centre == aggregates.end()) {
    samples.error = samples.error.value_or("there is neither a repetition nor a median");
    return;
  }
  add_sample(samples, *centre->second);
  const double time = iteration_nanoseconds(*centre->second);
  if (const auto deviation = aggregates.find("stddev"); deviation != aggregates.end() && time > 0) {
    samples.stated_spread = samples.nanoseconds.front() * iteration_nanoseconds(*deviation->second) / time;
  }
}

/// hashflood's suites add their environment to the context, under the ids of a record's.
std::vector<fact> environment_from(const json& context) {
  std::vector<fact> facts;
  for (fact known : describe_environment()) {
    if (const std::string name = "hashflood_" + known.id; context.contains(name)) {
      known.value = text_field(context, name);
      facts.push_back(known);
    }
  }
  if (facts.empty() && context.contains("date")) {
    facts.push_back({"date", "Date", text_field(context, "date")});
    facts.push_back(
        {"cores", "Cores",
         static_cast<std::uint64_t>(std::min(positive_field(context, "num_cpus").value_or(0), 1e9))});
    facts.push_back({"megahertz", "Clock, MHz", positive_field(context, "mhz_per_cpu")});
  }
  return facts;
}

}  // namespace

benchmark_run benchmark_run_from(const json& document) {
  benchmark_run run{.environment = environment_from(document.value("context", json::object()))};
  std::map<std::string, std::map<std::string, const json*>> aggregates;
  for (const json& row : list_field(document, "benchmarks", limits::record_rows)) {
    const std::string name = benchmark_name(row);
    // A fit of times follows the caches and the other work of the machine, so it is not reported.
    if (row.contains("big_o") || row.contains("rms")) {
      continue;
    }
    if (switch_field(row, "error_occurred")) {
      run.benchmarks[name].error = text_or(row, "error_message", "failed");
    } else if (switch_field(row, "skipped")) {
      run.benchmarks[name].error = "skipped: " + text_or(row, "skip_message", "");
    } else if (text_or(row, "run_type", "iteration") == "aggregate") {
      aggregates[name][text_field(row, "aggregate_name")] = &row;
    } else {
      add_sample(run.benchmarks[name], row);
    }
  }
  for (const auto& [name, rows] : aggregates) {
    if (benchmark_samples& samples = run.benchmarks[name]; samples.nanoseconds.empty()) {
      adopt_aggregates(samples, rows);
    }
  }
  if (run.benchmarks.empty()) {
    throw input_error("it holds no benchmark");
  }
  return run;
}

}  // namespace hashflood::detail
