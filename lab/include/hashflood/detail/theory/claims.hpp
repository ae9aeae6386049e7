#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <hashflood/detail/progress.hpp>
#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

/// One field a flag of `verify`. Unset ones take the claim's defaults.
struct claim_settings {
  using number = std::optional<std::uint64_t>;

  number prime{};
  number buckets{};
  number word_bits{};
  number key_bits{};
  number universe{};
  number digits{};
  number draw_bits{};
  number length{};
  number character_bits{};
  number independence{};
  number count{};
  number seeds{};
  std::optional<double> load{};
  bool sample = false;
  /// Builds in the claim's `fault`, to show that its check can fail.
  bool broken = false;
  experiment_seed seed{1};
};

struct claim_entry {
  std::string_view name;
  std::string_view statement;
  /// Gives the evidence and the findings; `verify_claim` adds the id and the title.
  section (*check)(const claim_settings&);
  /// The flags that it reads, but for --broken and --seed.
  std::vector<std::string_view> flags;
  /// What --broken does; empty where there is no such variant.
  std::string_view fault;
  /// The theory says that the statement is false.
  bool negative_example = false;
};

std::span<const claim_entry> claim_catalogue();

/// Has a failed finding when the statement is refuted. Throws `input_error` for settings that are out of
/// range, break an assumption without `broken`, or would take too long.
section verify_claim(const claim_entry& claim, const claim_settings& settings);

/// Whether the evidence is as the theory says: for a negative example, a refutation.
finding against_theory(const claim_entry& claim, const section& evidence);

/// A section "claims" with one finding for each claim, and then the evidence of each, on its defaults.
std::vector<section> verify_all_claims(experiment_seed seed, const progress_listener& progress = {});

}  // namespace hashflood::detail
