#include <algorithm>
#include <cmath>

#include <hashflood/detail/experiments/table_attacks.hpp>
#include <hashflood/detail/ordinary_keys.hpp>
#include <hashflood/detail/skip_list/height.hpp>
#include <hashflood/detail/tables/placed_keys.hpp>

namespace hashflood::detail {
namespace {

using prediction = std::optional<double>;

/// Colliding keys to store and, if the rules leave room for more, some to miss.
workload colliding_workload(const fixed_hash& hash, const attack_target& target) {
  const std::size_t stored = target.request.count;
  const auto craft = [&](std::size_t absent) {
    craft_request request = target.request;
    request.count += absent;
    crafted_keys crafted = craft_keys(hash, request);
    return workload{
        .keys = std::move(crafted.keys), .stored = stored, .absent = absent, .method = crafted.attack};
  };
  try {
    return craft(stored / 4 + 1);
  } catch (const input_error&) {
    return craft(0);
  }
}

workload share_a_home(const attack_target& target) {
  // A container's buckets are its own affair, but one whole value fills one of them.
  if (target.table.design == table_design::container && !target.hash.parameters.buckets) {
    try {
      return colliding_workload(*target.hash.with_buckets(std::nullopt), target);
    } catch (const input_error&) {
      return colliding_workload(*target.hash.with_buckets(target.buckets), target);
    }
  }
  return colliding_workload(*target.hash.with_buckets(target.buckets), target);
}

workload share_both_functions(const attack_target& target) {
  return colliding_workload(
      *target.hash.with_buckets(target.buckets * std::max<std::uint64_t>(target.buckets - 1, 1)), target);
}

key_pool pool_for(const attack_target& target) {
  if (target.request.count >= target.buckets) {
    throw input_error("this attack gives each key a bucket of its own, so it needs more buckets than keys");
  }
  return {*target.hash.with_buckets(target.buckets), target.request.rules, target.request.seed};
}

workload fill_adjacent_homes(const attack_target& target) {
  const std::size_t count = target.request.count;
  key_pool pool = pool_for(target);
  for (std::uint64_t home = 0; home < count; ++home) {
    pool.choose_at(home);
  }
  pool.choose_any(count);
  return {.keys = pool.chosen(),
          .stored = count,
          .absent = count,
          .method = "one key for each of n adjacent homes"};
}

template <probing Kind>
void choose_along(key_pool& pool, probe_start start, const attack_target& target) {
  probe_sequence<Kind> path(start, target.buckets);
  for (std::size_t placed = 0; placed < target.request.count; ++placed, path.advance()) {
    pool.choose_at(path.slot());
  }
}

workload fill_one_path(const attack_target& target) {
  key_pool pool = pool_for(target);
  pool.choose_at(0);
  const probe_start start(0, table_hashing{&target.hash}.steps(pool.chosen(), target.buckets, 0).front());
  switch (target.table.probes.value_or(probing::linear)) {
    case probing::linear:
      choose_along<probing::linear>(pool, start, target);
      break;
    case probing::quadratic:
      choose_along<probing::quadratic>(pool, start, target);
      break;
    case probing::double_hashing:
      choose_along<probing::double_hashing>(pool, start, target);
      break;
  }
  key_list keys = pool.chosen();
  // The key to miss was chosen first, and belongs last.
  std::visit([](auto& list) { std::rotate(list.begin(), list.begin() + 1, list.end()); }, keys);
  return {
      .keys = keys, .stored = target.request.count, .absent = 1, .method = "one key for each slot of a path"};
}

workload ordinary_workload(const attack_target& target, std::size_t absent, std::size_t churned) {
  const craft_request& request = target.request;
  return {.keys = ordinary_keys(target.hash.with_buckets(target.buckets)->kind(),
                                request.count + absent + churned, request.rules, request.seed),
          .stored = request.count,
          .absent = absent,
          .method = "ordinary keys"};
}

workload pile_up_markers(const attack_target& target) {
  // Enough to reach every slot by chance, so the attack needs no knowledge of the hash.
  const auto slots = static_cast<double>(target.buckets);
  return ordinary_workload(target, target.request.count,
                           static_cast<std::size_t>(slots * (std::log(slots) + 4)));
}

workload copy_in_iteration_order(const attack_target& target) {
  workload work = ordinary_workload(target, target.request.count, 0);
  work.copy = copy_order::iteration;
  return work;
}

workload flatten_skip_list(const attack_target& target) {
  replay_source known(target.request.seed);
  std::vector<unsigned> heights(target.request.count);
  std::generate(heights.begin(), heights.end(), [&] { return skip_list_height(known); });
  workload work = ordinary_workload(target, 0, 0);
  work.keys = flattening_order(std::move(work.keys), heights);
  work.method = "ordinary keys, the smallest for the tallest nodes";
  return work;
}

prediction one_chain(const table_entry& table, double keys, double /*buckets*/) {
  const bool has_one_path = table.design == table_design::textbook && table.probes != probing::double_hashing;
  return has_one_path ? prediction((keys + 1) / 2) : std::nullopt;
}

prediction one_path(const table_entry& /*table*/, double keys, double /*buckets*/) { return (keys + 1) / 2; }

/// A miss that starts in the cluster walks to its end.
prediction one_cluster(const table_entry& table, double keys, double buckets) {
  return table.probes == probing::linear ? prediction(1 + keys * (keys + 1) / (2 * buckets)) : std::nullopt;
}

prediction whole_path(const table_entry& table, double keys, double /*buckets*/) {
  return table.probes ? prediction(keys + 1) : std::nullopt;
}

prediction whole_table(const table_entry& table, double /*keys*/, double buckets) {
  return table.probes ? prediction(buckets) : std::nullopt;
}

prediction no_formula(const table_entry& /*table*/, double /*keys*/, double /*buckets*/) {
  return std::nullopt;
}

bool any_table(const table_entry& /*table*/) { return true; }
bool textbook_table(const table_entry& table) { return table.design == table_design::textbook; }
bool is_skip_list(const table_entry& table) { return table.name == "skip-list"; }

}  // namespace

std::span<const table_attack> textbook_models() {
  using enum operation;
  constexpr table_remedy second_function{"double hashing", "double-hashing"};
  static const std::vector<table_attack> rows{
      {"collide", "chained", hit, share_a_home, one_chain, any_table},
      {"primary-clustering", "linear-probing", miss, fill_adjacent_homes, one_cluster, textbook_table,
       second_function},
      {"secondary-clustering", "quadratic-probing", hit, share_a_home, one_chain, textbook_table,
       second_function},
      {"both-functions", "double-hashing", hit, share_both_functions, one_path, textbook_table},
      {"probe-path", "linear-probing", miss, fill_one_path, whole_path, textbook_table},
      {.name = "deletion-markers",
       .default_table = "linear-probing",
       .judged = miss,
       .craft = pile_up_markers,
       .predict = whole_table,
       .fits = textbook_table,
       .remedy = table_remedy{"rehash when markers pile up"},
       .options = {.keeps_markers = true},
       .most_buckets = 20'000},
      {.name = "iteration-copy",
       .default_table = "linear-probing",
       .judged = insert,
       .craft = copy_in_iteration_order,
       .predict = no_formula,
       .fits = textbook_table,
       .remedy = table_remedy{.label = "reserve first", .options = {.reserves_for_copy = true}},
       .default_hash = "multiplication"},
      {"flatten", "skip-list", hit, flatten_skip_list, one_path, is_skip_list,
       table_remedy{"secret heights"}},
  };
  return rows;
}

}  // namespace hashflood::detail
