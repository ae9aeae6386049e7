// Two-level perfect hashing as a textbook draws it. The first level is the trace's hash. A bucket of k keys
// gets k² slots, and a hash that is drawn again until it gives each key its own.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/modular.hpp>
#include <hashflood/families/carter_wegman.hpp>

#include "trace/traced_tables.hpp"

namespace hashflood::detail::tracing {
namespace {

/// Each draw from a universal family is good enough half of the time. The negative example may never be.
constexpr unsigned most_first_level_draws = 100;

struct second_level {
  std::vector<std::size_t> keys{};
  std::vector<std::uint64_t> slot_of{};  ///< For every key of the script. Empty until it is built.
  std::string formula{};

  std::uint64_t slot_count() const { return keys.size() * keys.size(); }
};

class traced_perfect {
 public:
  traced_perfect(const trace_request& request, const script& played, const trace_hashing& hashing)
      : request_(request), played_(played), hashing_(hashing), buckets_(hashing.fit(request.buckets)) {}

  table_trace run() {
    trace_.buckets = buckets_;
    const std::vector<std::size_t> stored = stored_keys();
    choose_first_level(stored);
    for (const std::size_t key : stored) {
      place(key);
    }
    for (auto& [bucket, level] : levels_) {
      build(bucket, level);
    }
    for (const operation_step& step : played_.steps) {
      if (step.action == verb::find) {
        look_up(step);
      }
    }
    trace_.second_level_slots = slots_needed(stored);
    trace_.lookup_costs.assign(stored.size(), 2);
    return std::move(trace_);
  }

 private:
  std::vector<std::size_t> stored_keys() const {
    std::vector<std::size_t> stored;
    bool has_looked = false;
    for (const operation_step& step : played_.steps) {
      if (step.action == verb::erase || (step.action == verb::insert && has_looked)) {
        throw input_error(
            fmt::format("a perfect table is built once, so it cannot {} {}; give all keys first, and then "
                        "any 'find' lines",
                        name_of(step.action), played_.names[step.key]));
      }
      has_looked = step.action == verb::find;
      if (!has_looked && step.key == stored.size()) {
        stored.push_back(step.key);
      }
    }
    return stored;
  }

  std::uint64_t slots_needed(const std::vector<std::size_t>& stored) const {
    std::map<std::uint64_t, std::uint64_t> sizes;
    std::uint64_t needed = 0;
    for (const std::size_t key : stored) {
      needed += 2 * sizes[placed_.homes[key]]++ + 1;
    }
    return needed;
  }

  /// A secret hash is drawn until the slots are below twice their mean, which is under 4n for m = n.
  void choose_first_level(const std::vector<std::size_t>& stored) {
    const std::uint64_t count = stored.size();
    const std::uint64_t twice_the_mean = 2 * count + 2 * count * count / buckets_;
    unsigned draw = 0;
    do {
      placed_ = hashing_.homes(buckets_, draw);
    } while (hashing_.is_secret() && slots_needed(stored) >= twice_the_mean &&
             ++draw < most_first_level_draws);
  }

  void place(std::size_t key) {
    const std::uint64_t home = placed_.homes[key];
    levels_[home].keys.push_back(key);
    add_step({.operation = "insert", .key = key, .home = home, .outcome = "stored"}, key, std::nullopt,
             fmt::format("{}. The key goes to bucket {}, which now has {}.", placed_.workings[key], home,
                         counted(levels_[home].keys.size(), "key")));
  }

  /// Carter–Wegman with a small prime can be checked by hand, but takes only integers below its prime.
  void draw_second_level(second_level& level) {
    const experiment_seed seed = request_.seed.derive(2 * most_first_level_draws + second_level_draws_++);
    const auto* integers = std::get_if<integer_keys>(&played_.keys);
    const uint128 largest = integers == nullptr ? 0 : *std::max_element(integers->begin(), integers->end());
    if (integers == nullptr || largest >> 32 != 0) {
      level.slot_of = find_named(defense_catalogue(), "seeded-hash", "defense")
                          .buckets_of(played_.keys, level.slot_count(), seed);
      level.formula = "a draw of seeded-hash";
      return;
    }
    const std::uint64_t given =
        request_.member ? std::min(request_.member->prime, std::uint64_t{1} << 32) : 0;
    const std::uint64_t prime =
        prime_at_least(std::max({low_half(largest) + 1, level.slot_count() + 1, given}));
    replay_source source(seed);
    const std::uint64_t multiplier = 1 + uniform_below(source, prime - 1);
    const std::uint64_t offset = uniform_below(source, prime);
    const carter_wegman hash(multiplier, offset, level.slot_count(), prime);
    level.slot_of.clear();
    for (const uint128 key : *integers) {
      level.slot_of.push_back(hash(low_half(key)));
    }
    level.formula = fmt::format("(({}·k + {}) mod {}) mod {}", multiplier, offset, prime, level.slot_count());
  }

  static bool has_collision(const second_level& level) {
    std::vector<std::uint64_t> taken(level.keys.size());
    std::transform(level.keys.begin(), level.keys.end(), taken.begin(),
                   [&](std::size_t key) { return level.slot_of[key]; });
    std::sort(taken.begin(), taken.end());
    return std::adjacent_find(taken.begin(), taken.end()) != taken.end();
  }

  void build(std::uint64_t bucket, second_level& level) {
    if (level.keys.size() == 1) {
      level.slot_of.assign(played_.names.size(), 0);
      return;
    }
    unsigned draws = 0;
    do {
      draw_second_level(level);
      ++draws;
    } while (has_collision(level));
    add_step({.operation = fmt::format("build bucket {}", bucket),
              .home = bucket,
              .outcome = counted(level.slot_count(), "slot")},
             std::nullopt, std::nullopt,
             fmt::format("Its {0} keys get {0}² = {1} slots. A second hash is drawn until no two keys "
                         "collide, which took {2}.",
                         level.keys.size(), level.slot_count(), counted(draws, "draw")));
  }

  void look_up(const operation_step& step) {
    const std::uint64_t home = placed_.homes[step.key];
    const auto level = levels_.find(home);
    std::optional<std::size_t> occupant;
    std::vector<std::string> path{fmt::format("bucket {}", home)};
    if (level != levels_.end()) {
      path.push_back(fmt::format("slot {}", level->second.slot_of[step.key]));
      occupant = key_in(level->second, level->second.slot_of[step.key]);
    }
    traced_step told = start_step(step, occupant == step.key);
    told.home = home;
    told.path = path;
    add_step(told, step.key, occupant,
             fmt::format("{}. Reads {}. The key is {}.", placed_.workings[step.key],
                         join(path, ", and then its "), told.outcome));
  }

  static std::optional<std::size_t> key_in(const second_level& level, std::uint64_t slot) {
    const auto found = std::find_if(level.keys.begin(), level.keys.end(),
                                    [&](std::size_t key) { return level.slot_of[key] == slot; });
    return found == level.keys.end() ? std::nullopt : std::optional(*found);
  }

  diagram_line row_of(std::uint64_t bucket, std::optional<std::size_t> chosen,
                      std::optional<std::size_t> visited) const {
    const second_level& level = levels_.at(bucket);
    const auto box_of = [&](std::optional<std::size_t> key) {
      return key ? key_box(played_, *key, chosen, key == visited) : diagram_box{"", box_look::empty};
    };
    diagram_line row{
        to_decimal(bucket),
        {},
        level.formula.empty() ? "" : fmt::format("slots 0 to {}: {}", level.slot_count() - 1, level.formula)};
    if (level.slot_of.empty()) {
      std::transform(level.keys.begin(), level.keys.end(), std::back_inserter(row.boxes), box_of);
      return row;
    }
    std::vector<std::uint64_t> in_use(level.keys.size());
    std::transform(level.keys.begin(), level.keys.end(), in_use.begin(),
                   [&](std::size_t key) { return level.slot_of[key]; });
    for (const std::optional<std::uint64_t> slot : buckets_to_draw(level.slot_count(), in_use)) {
      row.boxes.push_back(slot ? box_of(key_in(level, *slot)) : diagram_box{"", box_look::omitted});
    }
    return row;
  }

  void add_step(traced_step told, std::optional<std::size_t> chosen, std::optional<std::size_t> visited,
                std::string caption) {
    std::vector<std::uint64_t> in_use;
    in_use.reserve(levels_.size());
    for (const auto& [bucket, level] : levels_) {
      in_use.push_back(bucket);
    }
    told.picture = {
        .layout = diagram_layout::arrays, .title = "", .caption = std::move(caption), .label_name = "bucket"};
    for (const std::optional<std::uint64_t> bucket : buckets_to_draw(buckets_, in_use)) {
      const diagram_line unused{bucket ? to_decimal(*bucket) : "…"};
      told.picture.lines.push_back(bucket && levels_.contains(*bucket) ? row_of(*bucket, chosen, visited)
                                                                       : unused);
    }
    trace_.steps.push_back(std::move(told));
  }

  const trace_request& request_;
  const script& played_;
  const trace_hashing& hashing_;
  std::uint64_t buckets_;
  placement placed_;
  std::map<std::uint64_t, second_level> levels_;
  unsigned second_level_draws_ = 0;
  table_trace trace_;
};

}  // namespace

table_trace trace_perfect(const trace_request& request, const script& played, const trace_hashing& hashing) {
  return traced_perfect(request, played, hashing).run();
}

}  // namespace hashflood::detail::tracing
