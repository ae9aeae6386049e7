#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <fmt/format.h>

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/experiments/sweep_plan.hpp>
#include <hashflood/detail/live_table.hpp>
#include <hashflood/detail/modular.hpp>
#include <hashflood/detail/ordinary_keys.hpp>

namespace hashflood::detail {
namespace {

constexpr unsigned control_draws = 5;

void require_defense_fits(const defense_entry& defense, const table_entry& table, key_kind kind) {
  if (!table.takes_defense) {
    throw input_error(fmt::format("the table {} has no fixed hash for --defense to replace", table.name));
  }
  if (table.design == table_design::container && defense.name != "seeded-hash") {
    throw input_error(
        fmt::format("the table {} takes the defense seeded-hash, not {}", table.name, defense.name));
  }
  if (!defense.takes(kind)) {
    std::vector<defense_entry> fitting;
    std::copy_if(defense_catalogue().begin(), defense_catalogue().end(), std::back_inserter(fitting),
                 [&](const defense_entry& other) { return other.takes(kind); });
    throw input_error(fmt::format("the defense {} does not take these keys; valid names: {}", defense.name,
                                  join(names_in(fitting))));
  }
}

/// As many ordinary keys to store and to miss as the attack stores, with no churn and no telling order.
workload control_for(const workload& crafted, const key_rules& rules, experiment_seed seed) {
  key_list pattern = crafted.keys;
  std::visit(
      [&](auto& list) {
        list.resize(2 * crafted.stored);
        std::copy_n(list.begin(), crafted.stored, list.begin() + static_cast<std::ptrdiff_t>(crafted.stored));
      },
      pattern);
  return {.keys = matched_control(pattern, rules, seed),
          .stored = crafted.stored,
          .absent = crafted.stored,
          .copy = crafted.copy == copy_order::none ? copy_order::none : copy_order::shuffled};
}

}  // namespace

const table_attack& table_attack_for(std::string_view name) {
  const std::span<const table_attack> models = textbook_models();
  if (name.empty()) {
    return models.front();
  }
  const std::vector<attack_entry> attacks = attacks_for(attack_use::run);
  const attack_entry& attack = find_attack(attacks, name);
  const auto model = std::find_if(models.begin(), models.end(),
                                  [&](const table_attack& each) { return attack.is_called(each.name); });
  return model == models.end() ? models.front() : *model;
}

sweep_plan::sweep_plan(const experiment& wanted)
    : attack(table_attack_for(wanted.attack)),
      hash(wanted.hash.value_or(hash_choice{std::string(attack.default_hash), {.keys = wanted.keys}})),
      attacks_own_hash(!wanted.hash && wanted.table->own_attack != nullptr),
      sizes(wanted.sizes),
      wanted_(wanted) {
  const table_entry& table = *wanted.table;
  if (table.measure == nullptr) {
    throw measurement_error(
        fmt::format("skipped: this build has no {}, because its library was not installed", table.name));
  }
  if (!attack.fits(table)) {
    throw input_error(fmt::format("the attack {} does not apply to the table {}; try --table {}", attack.name,
                                  table.name, attack.default_table));
  }
  if (attacks_own_hash && !wanted.attack.empty() && wanted.attack != attack.name) {
    throw input_error("--attack " + wanted.attack + " needs the --hash that it is to attack");
  }
  const std::unique_ptr<fixed_hash> sample = hash.with_buckets(hash.parameters.buckets.value_or(2));
  const unsigned widest = table.design == table_design::container ? 64 : 128;
  rules = with_key_bits(wanted.rules, std::min(table.key_bits.value_or(widest), sample->key_bits()));
  plan_sizes();
  plan_series(sample->kind());
}

void sweep_plan::plan_sizes() {
  if (sizes.empty()) {
    const bool is_plain = &attack == textbook_models().data();
    sizes = is_plain ? std::vector<std::uint64_t>{256, 512, 1024, 2048, 4096, 8192}
                     : std::vector<std::uint64_t>{128, 256, 512, 1024, 2048};
  }
  std::sort(sizes.begin(), sizes.end());
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  if (sizes.front() == 0 || sizes.back() > most_experiment_keys) {
    throw input_error("--sizes must be from 1 to " + with_commas(most_experiment_keys));
  }
  const std::uint64_t buckets = buckets_for(sizes.back(), nullptr);
  const std::uint64_t most =
      hash.parameters.buckets ? std::min(most_experiment_buckets, attack.most_buckets) : attack.most_buckets;
  if (buckets > most) {
    throw input_error(fmt::format("{} are past the limit of {} for the attack {}", counted(buckets, "bucket"),
                                  with_commas(most), attack.name));
  }
  if (wanted_.table->probes && sizes.back() > buckets) {
    throw input_error(fmt::format("the table would be full: {} do not fit in {}",
                                  counted(sizes.back(), "key"), counted(buckets, "slot")));
  }
}

void sweep_plan::plan_series(key_kind kind) {
  const table_entry* table = wanted_.table;
  series = {{series_role::ordinary, "ordinary keys", table, nullptr, attack.options, control_draws},
            {series_role::crafted, "crafted keys", table, nullptr, attack.options, 1}};
  for (const defense_entry* defense : wanted_.defenses) {
    require_defense_fits(*defense, *table, kind);
    series.push_back({series_role::defended, "crafted + " + std::string(defense->name), table, defense,
                      attack.options, wanted_.family_seeds});
  }
  if (const auto& remedy = attack.remedy) {
    const table_entry* other =
        remedy->table.empty() ? table : &find_named(table_catalogue(), remedy->table, "table");
    if (table->probes || table->design == table_design::unhashed) {
      const unsigned trials = table->design == table_design::unhashed ? wanted_.family_seeds : 1;
      series.push_back({series_role::remedied, "crafted + " + std::string(remedy->label), other, nullptr,
                        remedy->options, trials});
    }
  }
}

std::uint64_t sweep_plan::buckets_for(std::uint64_t keys, const defense_entry* defense) const {
  const double load = wanted_.load.value_or(wanted_.table->probes ? 0.5 : 1);
  const std::uint64_t least = hash.parameters.buckets.value_or(
      static_cast<std::uint64_t>(std::ceil(static_cast<double>(keys) / load)));
  // A prime suits division and double hashing. A defense keeps that size if it can.
  const std::uint64_t chosen =
      hash.parameters.buckets.value_or(prime_at_least(std::min(least, attack.most_buckets + 1)));
  return defense == nullptr || defense->fit_buckets(chosen) == chosen ? chosen : defense->fit_buckets(least);
}

workload sweep_plan::craft(std::uint64_t keys) const {
  if (attacks_own_hash) {
    return wanted_.table->own_attack(wanted_.keys, keys, rules, wanted_.seed);
  }
  const bool names_a_construction =
      !wanted_.attack.empty() && find_attack(attack_catalogue(), wanted_.attack).for_hash;
  const craft_request request{.count = keys,
                              .rules = rules,
                              .attack = names_a_construction ? wanted_.attack : "",
                              .seed = wanted_.seed,
                              .progress = wanted_.progress};
  const bool sizes_itself = wanted_.table->design == table_design::container && !hash.parameters.buckets;
  const std::uint64_t buckets = sizes_itself
                                    ? live_bucket_counts<std::unordered_map<std::uint64_t, bool>>(keys).back()
                                    : buckets_for(keys, nullptr);
  return attack.craft({*wanted_.table, hash, buckets, request});
}

experiment_seed sweep_plan::trial_seed(const series_plan& planned, std::uint64_t keys,
                                       unsigned number) const {
  // The crafted series alone runs under the seed that the adversary knows.
  return planned.role == series_role::crafted ? wanted_.seed : wanted_.seed.derive(keys).derive(number);
}

trial_costs sweep_plan::run_trial(const series_plan& planned, const workload& crafted,
                                  unsigned number) const {
  const experiment_seed seed = trial_seed(planned, crafted.stored, number);
  const auto run = [&](const workload& work) {
    return planned.table->measure({work,
                                   {&hash, planned.defense, seed},
                                   buckets_for(work.stored, planned.defense),
                                   planned.options,
                                   *rules.key_bits});
  };
  return planned.role == series_role::ordinary ? run(control_for(crafted, rules, seed)) : run(crafted);
}

}  // namespace hashflood::detail
