#include "analysis/search.hpp"

#include <atomic>
#include <iterator>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/parallel.hpp>

#include "analysis/hash_trial.hpp"
#include "analysis/integer_patterns.hpp"

namespace hashflood::detail::analyzing {
namespace {

/// Among floods of like strength: a sign of intent, then a whole value, then a real table, then a hash in
/// real use.
void put_best_first(std::vector<collision>& floods) {
  double most_steps = 0;
  for (const collision& flood : floods) {
    most_steps = std::max(most_steps, flood.shows_intent ? flood.found.steps : 0);
  }
  const auto rank = [most_steps](const collision& flood) {
    const bool shares_value = flood.found.shares == crowd::sharing::value;
    return std::tuple(flood.shows_intent, flood.found.steps > most_steps / 2, shares_value,
                      !shares_value && flood.table->has_hash(flood.hash), use_of(flood.hash) != nullptr,
                      flood.found.shares != crowd::sharing::cluster,
                      flood.shows_intent ? 0 : flood.found.steps);
  };
  std::stable_sort(floods.begin(), floods.end(),
                   [&rank](const collision& a, const collision& b) { return rank(a) > rank(b); });
}

struct search_plan {
  const table_model* named_table = nullptr;
  std::optional<std::uint64_t> buckets{};
  /// The hashes give buckets themselves, each in its own way.
  bool hashes_reduce = false;
  std::vector<std::uint64_t> guessed_sizes{};

  std::vector<const table_model*> tables_for(const suspect_hash& suspect) const {
    if (named_table != nullptr) {
      return {named_table};
    }
    std::vector<const table_model*> tables;
    for (const table_model& table : table_models()) {
      if (buckets ? table.is_always_tried && table.hashes.empty()
                  : table.is_always_tried || table.has_hash(suspect.name)) {
        tables.push_back(&table);
      }
    }
    return tables;
  }

  std::vector<slot_rule> rules_of(const table_model& table) const {
    if (!buckets) {
      return table.rules;
    }
    slot_rule rule = hashes_reduce ? slot_rule{slot_choice::remainder} : table.rules.front();
    rule.sizes = {*buckets};
    rule.is_fixed = true;
    return {rule};
  }
};

search_plan plan_search(const dump_keys& keys, const analysis_request& request) {
  search_plan plan{.buckets = request.parameters.buckets};
  if (request.table) {
    plan.named_table = &find_named(table_models(), *request.table, "table");
  } else if (!plan.buckets) {
    plan.guessed_sizes = unusual_steps(keys);
  }
  plan.hashes_reduce = plan.buckets && (plan.named_table == nullptr || plan.named_table->hashes.empty());
  if (plan.hashes_reduce && request.table == "double-hashing") {
    // As in `hashflood run`: the hash into m·(m − 1) buckets gives both the first slot and the step.
    plan.buckets =
        low_half(std::clamp<uint128>(uint128{*plan.buckets} * (*plan.buckets - 1), 1, low_mask(64)));
  }
  return plan;
}

std::vector<suspect_hash> suspects_in(const search_plan& plan, const dump_keys& keys,
                                      const analysis_request& request) {
  if (plan.named_table != nullptr && plan.named_table->has_hash("seeded-hash")) {
    return {seeded_suspect(request.seed)};
  }
  std::vector<suspect_hash> suspects =
      suspects_for(keys, request, plan.hashes_reduce ? plan.buckets : std::nullopt);
  if (plan.named_table != nullptr && !plan.named_table->hashes.empty() && !request.knows_hash()) {
    std::erase_if(suspects,
                  [&plan](const suspect_hash& suspect) { return !plan.named_table->has_hash(suspect.name); });
  }
  return suspects;
}

search_result try_hash(const suspect_hash& suspect, const search_plan& plan, const dump_keys& keys,
                       const analysis_request& request, hashed_keys& hashed) {
  search_result result{.hashes_tried = {suspect.name}};
  hashed.values.clear();
  hashed.places.clear();
  suspect.hash(keys, hashed);
  hash_trial trial(keys, suspect, request, hashed);
  for (const table_model* table : plan.tables_for(suspect)) {
    result.tables_tried.emplace_back(table->name);
    for (const slot_rule& rule : plan.rules_of(*table)) {
      trial.try_in(*table, rule);
    }
  }
  for (const std::uint64_t size :
       suspect.name == "identity" ? plan.guessed_sizes : std::vector<std::uint64_t>()) {
    trial.try_in(table_of_guessed_size(), {slot_choice::remainder, {size}});
  }
  put_best_first(trial.floods);
  trial.floods.resize(std::min<std::size_t>(trial.floods.size(), 1));
  result.floods = std::move(trial.floods);
  result.collapses = std::move(trial.collapses);
  return result;
}

template <class Item>
void move_all(std::vector<Item>& from, std::vector<Item>& to) {
  std::move(from.begin(), from.end(), std::back_inserter(to));
}

}  // namespace

search_result search_for_floods(const dump_keys& keys, const analysis_request& request) {
  const search_plan plan = plan_search(keys, request);
  const std::vector<suspect_hash> suspects = suspects_in(plan, keys, request);
  std::vector<search_result> results(suspects.size());
  std::atomic<std::size_t> started = 0;
  // Each thread holds a value for every key.
  constexpr unsigned most_threads = 4;
  parallel_for(std::min(available_cores(), most_threads), [&](std::size_t /*thread*/) {
    hashed_keys hashed;
    for (std::size_t number = started++; number < suspects.size(); number = started++) {
      if (request.progress) {
        request.progress("trying " + suspects[number].name, number, suspects.size());
      }
      results[number] = try_hash(suspects[number], plan, keys, request, hashed);
    }
  });

  search_result all;
  for (search_result& result : results) {
    move_all(result.floods, all.floods);
    move_all(result.collapses, all.collapses);
    move_all(result.hashes_tried, all.hashes_tried);
    std::copy_if(result.tables_tried.begin(), result.tables_tried.end(), std::back_inserter(all.tables_tried),
                 [&all](const std::string& table) {
                   return std::count(all.tables_tried.begin(), all.tables_tried.end(), table) == 0;
                 });
  }
  put_best_first(all.floods);
  const auto slowdown = [](const collision& slowed) { return slowed.cost ? slowed.cost->slowdown() : 0; };
  std::stable_sort(all.collapses.begin(), all.collapses.end(),
                   [&slowdown](const collision& a, const collision& b) { return slowdown(a) > slowdown(b); });
  return all;
}

}  // namespace hashflood::detail::analyzing
