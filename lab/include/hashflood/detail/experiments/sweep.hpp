#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <hashflood/detail/experiments/table_attacks.hpp>
#include <hashflood/detail/progress.hpp>

// An experiment: ordinary keys, crafted keys and the same crafted keys defended, over rising sizes.
namespace hashflood::detail {

/// Crafted keys cost the square of this.
inline constexpr std::uint64_t most_experiment_keys = 131'072;
inline constexpr std::uint64_t most_experiment_buckets = std::uint64_t{1} << 20;
/// One seed, or a mean, would make a flaky verdict: linear families have heavy tails.
inline constexpr unsigned default_family_seeds = 31;

struct experiment {
  const table_entry* table = nullptr;
  /// Unset: a container's own hash, or the one that shows the attack best. Its `buckets` fix the table's
  /// size.
  std::optional<hash_choice> hash{};
  key_kind keys = key_kind::integer;  ///< Applies when there is no `hash`.
  /// From the table attacks or the attacks on hashes. Empty: `collide`.
  std::string attack{};
  std::vector<const defense_entry*> defenses{};
  std::vector<std::uint64_t> sizes{};  ///< Empty: a range that suits the attack.
  std::optional<double> load{};        ///< Unset: 1 for chaining, 1/2 for probing.
  key_rules rules{};
  experiment_seed seed{1};
  unsigned family_seeds = default_family_seeds;
  progress_listener progress{};
};

struct seeded_cost {
  experiment_seed seed;
  double cost;
};

/// Medians over the trials of one size.
struct sweep_point {
  std::uint64_t keys = 0;
  trial_costs costs{};
  double cost = 0;  ///< The steps of the judged operation.
  std::optional<double> theory{};
  std::vector<seeded_cost> trials{};

  double best() const;
  double worst() const;
};

enum class series_role { ordinary, crafted, defended, remedied };

struct sweep_series {
  series_role role;
  std::string label;
  std::vector<sweep_point> points{};
  std::optional<double> exponent{};
};

struct sweep {
  const table_entry* table = nullptr;
  const table_attack* attack = nullptr;
  std::string hash;    ///< Empty for a container's own.
  std::string method;  ///< How the largest set of keys was found.
  /// Ordinary, crafted, each defense in order, and last any remedy.
  std::vector<sweep_series> series{};

  /// Cost at the largest size, as a multiple of that of ordinary keys.
  double slowdown(const sweep_series& measured) const;
  /// Both much more costly than ordinary keys, and growing.
  bool floods(const sweep_series& measured) const;
};

/// The counts depend on the seed alone, not on the number of threads.
sweep run_sweep(const experiment& wanted);

/// The table attack of that name; `collide` for an empty name or an attack on hashes. Throws for any other.
const table_attack& table_attack_for(std::string_view name);

}  // namespace hashflood::detail
