#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/experiments/table_catalogue.hpp>

#include "trace/traced_tables.hpp"

namespace hashflood::detail::tracing {
namespace {

bool is_skip_list(const table_entry& table) { return table.name == "skip-list"; }

table_trace trace_on(const table_entry& table, const trace_request& request, const script& played,
                     const trace_hashing& hashing) {
  if (is_skip_list(table)) {
    return hashing.is_secret() ? trace_skip_list(played, {}, request.seed.derive(1))
                               : trace_skip_list(played, request.heights, request.seed);
  }
  if (table.probes) {
    return trace_probing(*table.probes, request, played, hashing);
  }
  return table.name == "perfect" ? trace_perfect(request, played, hashing)
                                 : trace_chains(request, played, hashing);
}

std::string how_it_works(const table_entry& table) {
  if (table.probes == probing::linear) {
    return "A key tries its home slot h, and then h + 1, h + 2 and so on. Each try is a probe.";
  }
  if (table.probes == probing::quadratic) {
    return "A key tries its home slot h, and then h + 1, h + 3, h + 6 and so on. Each try is a probe. To "
           "reach every slot, it counts modulo the next power of two and passes over slots that do not "
           "exist.";
  }
  if (table.probes) {
    return "A key tries its home slot, and then moves on by a step that a second hash gives. Each try is a "
           "probe.";
  }
  if (is_skip_list(table)) {
    return "The keys are sorted, and each has a height. A search moves right while the next key is smaller, "
           "and else moves down.";
  }
  return table.name == "perfect" ? "The keys are first put in buckets. Then each bucket gets a table of its "
                                   "own, with no collision."
                                 : "Each bucket holds a chain of keys, and a new key goes to its end.";
}

cell mean_cost(const table_trace& trace) {
  const std::size_t total =
      std::accumulate(trace.lookup_costs.begin(), trace.lookup_costs.end(), std::size_t{0});
  return static_cast<double>(total) / static_cast<double>(trace.lookup_costs.size());
}

std::size_t worst_cost(const table_trace& trace) {
  return trace.lookup_costs.empty() ? 0
                                    : *std::max_element(trace.lookup_costs.begin(), trace.lookup_costs.end());
}

void require_drawable(const table_trace& trace) {
  std::size_t boxes = 0;
  for (const traced_step& step : trace.steps) {
    for (const diagram_line& line : step.picture.lines) {
      boxes += line.boxes.size();
    }
  }
  if (boxes > most_boxes) {
    throw input_error(fmt::format("the pictures would have {} boxes, past the limit of {}; trace fewer keys",
                                  with_commas(boxes), with_commas(most_boxes)));
  }
}

section section_of(const table_entry& table, const script& played, const trace_hashing& hashing,
                   const table_trace& trace) {
  section part{.id = hashing.is_secret() ? "defended" : "trace",
               .title = hashing.is_secret() ? "The same keys, defended" : "Step by step"};
  if (is_skip_list(table)) {
    part.paragraphs = {hashing.is_secret() ? "A skip list has no hash. Its defense is heights that nobody "
                                             "can predict, so they are drawn again here."
                                           : how_it_works(table)};
  } else {
    part.paragraphs = {hashing.is_secret()
                           ? "The hash is now drawn at random, and whoever chose the keys does not know it."
                           : how_it_works(table)};
    part.facts = {{"hash", "Hash", hashing.description()},
                  {"buckets", table.probes ? "Slots, m" : "Buckets, m", trace.buckets}};
  }
  require_drawable(trace);
  data_table steps{.id = "steps",
                   .title = "The steps",
                   .columns = {{"step", "Step", column_role::key},
                               {"operation", "Operation"},
                               {"key", "Key"},
                               {"hash", "Hash"},
                               {"path", "Path"},
                               {"cost", "Length of the path", column_role::count},
                               {"outcome", "Outcome"}},
                   .bulky = true};
  for (const traced_step& step : trace.steps) {
    const std::size_t number = steps.rows.size() + 1;
    const std::string key = step.key ? played.names[*step.key] : "";
    steps.rows.push_back(
        {number, step.operation, key, step.home, join(step.path), step.path.size(), step.outcome});
    diagram& picture = part.diagrams.emplace_back(step.picture);
    picture.title = trim(fmt::format("{}. {} {}", number, step.operation, key));
    picture.role = hashing.is_secret() ? std::optional(key_role::defended) : std::nullopt;
  }
  part.tables = {std::move(steps)};
  return part;
}

std::string describe_costs(const table_entry& table, const table_trace& trace) {
  if (trace.second_level_slots) {
    return fmt::format("a lookup reads at most 2 places, and the second level takes {}",
                       counted(*trace.second_level_slots, "slot"));
  }
  return fmt::format("finding a stored key {} {} {} on average, and {} at worst",
                     table.probes ? "reads" : "compares", mean_cost(trace).display(),
                     table.probes ? "slots" : "keys", worst_cost(trace));
}

}  // namespace

std::vector<std::string> traced_table_names() {
  return {"chained", "linear-probing", "quadratic-probing", "double-hashing", "perfect", "skip-list"};
}

record trace_record(const trace_request& request, const script& played) {
  const table_entry& table = find_named(table_catalogue(), request.table, "table");
  const trace_hashing fixed(request, played, nullptr);
  const table_trace trace = trace_on(table, request, played, fixed);
  record result = start_record("trace", fmt::format("Trace of the table {}", table.name), request.seed);
  result.sections = {section_of(table, played, fixed, trace)};
  const bool is_empty = trace.lookup_costs.empty();
  result.summary = is_empty ? "The table ends empty."
                            : fmt::format("With {} stored, {}.", counted(trace.lookup_costs.size(), "key"),
                                          describe_costs(table, trace));
  if (request.defense != nullptr) {
    const trace_hashing secret(request, played, request.defense);
    const table_trace defended = trace_on(table, request, played, secret);
    result.sections.push_back(section_of(table, played, secret, defended));
    result.summary +=
        is_empty ? ""
                 : fmt::format(" With {}, {}.", is_skip_list(table) ? "new heights" : request.defense->name,
                               describe_costs(table, defended));
  }
  return result;
}

}  // namespace hashflood::detail::tracing
