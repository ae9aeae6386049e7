#include <cmath>

#include <hashflood/detail/theory/scaled_seeded_hash.hpp>

#include "theory/claim_checks.hpp"
#include "theory/families/models.hpp"
#include "theory/settings.hpp"

namespace hashflood::detail::claim {
namespace {

constexpr auto integer_kind = hashflood::key_kind::integer;
constexpr auto string_kind = hashflood::key_kind::string;

finding_status passed_if(bool holds) { return holds ? finding_status::passed : finding_status::failed; }

/// Adds a verdict's facts, under ids that start with `id`, and its finding.
void report(section& evidence, const std::string& id, const pair_verdict& verdict) {
  const bool sampled = verdict.confidence.has_value();
  evidence.facts.insert(
      evidence.facts.end(),
      {{id + "family", sampled ? "Sampled" : "Enumerated", verdict.definition},
       {id + "members", sampled ? "  members drawn" : "  members", verdict.members},
       {id + "pairs", "  pairs of keys", verdict.pairs},
       {id + "worst_pair", "  worst pair", verdict.worst_pair},
       {id + "probability", "  its collision probability", verdict.probability()},
       {id + "bound", "  bound",
        verdict.bound.text() + (sampled ? fmt::format(" = {:.3g}", verdict.bound.value()) : "")}});
  finding tested{fmt::format("{} {}: {}", sampled ? "No sampled pair is shown above" : "No pair is above",
                             verdict.bound.text(), verdict.definition),
                 passed_if(!verdict.refuted())};
  if (verdict.refuted()) {
    tested.message =
        fmt::format("Counterexample: keys {} collide under {} of {} members.", verdict.worst_pair,
                    with_commas(verdict.collisions), with_commas(verdict.members));
  }
  evidence.findings.push_back(std::move(tested));
  if (sampled) {
    evidence.facts.push_back(
        {id + "confidence", "  confidence",
         fmt::format("{:.7f}% that no pair tried is above that range", 100 * (1 - sampling_risk))});
  }
}

std::uint64_t sampled_members(const claim_settings& given) {
  return setting_within("--seeds", given.seeds, 20'000, 1'000, 1'000'000);
}

void sample_defense(section& evidence, const defense_entry& defense, hashflood::key_kind kind,
                    const claim_settings& given) {
  const std::uint64_t buckets = given.buckets.value_or(defense.fit_buckets(64));
  report(evidence, kind == string_kind ? "sampled_string_" : "sampled_",
         sample_pairs(defense, kind, buckets, sampled_members(given), given.seed));
}

bool has_shape(const claim_settings& given) {
  return given.prime || given.word_bits || given.key_bits || given.universe || given.digits ||
         given.draw_bits || given.length || given.character_bits || given.independence || given.broken;
}

/// With no parameters: the small default in full, and a sample at full size. Else one or the other.
section judge_family(std::string_view defense, family_model (*model)(const claim_settings&),
                     const claim_settings& given, hashflood::key_kind kind = integer_kind) {
  section evidence;
  const bool full_size = !has_shape(given) && (given.sample || !given.buckets);
  if (!given.sample) {
    if (given.seeds && !full_size) {
      throw input_error("--seeds has no use when the family is enumerated; add --sample");
    }
    report(evidence, "", enumerate_pairs(model(given)));
  }
  if (full_size) {
    sample_defense(evidence, defense_called(defense), kind, given);
  } else if (given.sample) {
    report(evidence, kind == string_kind ? "sampled_string_" : "sampled_",
           sample_pairs(model(given), sampled_members(given), given.seed));
  }
  return evidence;
}

std::string key_names(const std::vector<std::uint64_t>& keys) {
  std::vector<std::string> names(keys.size());
  std::transform(keys.begin(), keys.end(), names.begin(), to_decimal);
  return join(names);
}

void report_independence(section& evidence, const family_model& family, std::size_t wanted) {
  const auto k = static_cast<unsigned>(std::min<uint128>(wanted, family.universe));
  finding tested{fmt::format("Any {} keys are independent and uniform over {} values", k, family.buckets),
                 finding_status::skipped, "There are too many sets of keys to try."};
  if (can_test_independence(family, k)) {
    const auto dependent = dependent_keys(family, k);
    tested.status = passed_if(!dependent);
    tested.message = dependent ? fmt::format("Counterexample: keys {}.", key_names(*dependent)) : "";
  }
  if (tested.status == finding_status::passed && can_test_independence(family, k + 1)) {
    if (const auto dependent = dependent_keys(family, k + 1)) {
      tested.message = fmt::format("It ends there: keys {} are not.", key_names(*dependent));
    }
  }
  evidence.findings.push_back(std::move(tested));
}

section judge_independent_family(std::string_view defense, family_model (*model)(const claim_settings&),
                                 const claim_settings& given, std::size_t independence) {
  section evidence = judge_family(defense, model, given);
  if (!given.sample) {
    report_independence(evidence, model(given), independence);
  }
  return evidence;
}

template <const std::string_view& Name>
std::vector<std::uint64_t> under_one_key(const key_list& keys, std::uint64_t buckets,
                                         experiment_seed /*seed*/) {
  return defense_called(Name).buckets_of(keys, buckets, experiment_seed{0});
}

/// Adds samples of a keyed hash on both kinds of key. Broken, it has the same secret every time.
template <const std::string_view& Name>
section with_sampled_keys(section evidence, const claim_settings& given) {
  defense_entry defense = defense_called(Name);
  defense.buckets_of = given.broken ? under_one_key<Name> : defense.buckets_of;
  sample_defense(evidence, defense, integer_kind, given);
  sample_defense(evidence, defense, string_kind, given);
  return evidence;
}

constexpr std::string_view seeded_hash_name = "seeded-hash";
constexpr std::string_view siphash13_name = "siphash13";
constexpr std::string_view siphash24_name = "siphash24";

}  // namespace

section carter_wegman_pairs(const claim_settings& given) {
  return judge_family("carter-wegman", carter_wegman_model, given);
}

section dot_product_pairs(const claim_settings& given) {
  return judge_family("dot-product", dot_product_model, given);
}

section string_dot_product_pairs(const claim_settings& given) {
  return judge_family("dot-product", string_dot_product_model, given, string_kind);
}

section multiply_shift_pairs(const claim_settings& given) {
  return judge_family("multiply-shift", multiply_shift_model, given);
}

section multiply_add_shift_pairs(const claim_settings& given) {
  return judge_independent_family("multiply-add-shift", multiply_add_shift_model, given, 2);
}

section tabulation_pairs(const claim_settings& given) {
  return judge_independent_family("tabulation", tabulation_model, given, 3);
}

section k_independent_pairs(const claim_settings& given) {
  section evidence = judge_family("k-independent", k_independent_model, given);
  if (!given.sample) {
    // The values are uniform only before the reduction modulo m.
    claim_settings unreduced = given;
    unreduced.buckets = unreduced.prime = k_independent_model(given).modulus;
    const family_model family = k_independent_model(unreduced);
    report_independence(evidence, family, family.ranges.size());
  }
  return evidence;
}

section random_oracle_pairs(const claim_settings& given) {
  section evidence = judge_independent_family("random-oracle", random_oracle_model, given, 256);
  const family_model family = random_oracle_model(given);
  const double bits_a_key = std::log2(static_cast<double>(family.buckets));
  data_table memory{"memory",
                    fmt::format("To store one member with m = {} takes |U|·log₂ m bits:", family.buckets),
                    {{"universe", "Keys", column_role::key}, {"bytes", "Bytes"}}};
  memory.rows.push_back({to_decimal(family.universe), static_cast<double>(family.universe) * bits_a_key / 8});
  for (const int key_bits : {16, 32, 64}) {
    memory.rows.push_back({fmt::format("2^{}", key_bits), std::ldexp(bits_a_key / 8, key_bits)});
  }
  evidence.tables.push_back(std::move(memory));
  return evidence;
}

section linear_pairs(const claim_settings& given) { return judge_family("linear", linear_model, given); }

section seeded_hash_pairs(const claim_settings& given) {
  section evidence;
  if (!given.sample && !given.buckets && !given.broken) {
    evidence.paragraphs = {
        "Each step of the hash is enumerated on words of a few bits, against the bound proved for that "
        "width. Then the whole is sampled at full size."};
    for (const scaled_model& step : scaled_seeded_hash_models()) {
      report(evidence, step.id + "_", enumerate_pairs(step.family));
    }
  }
  return with_sampled_keys<seeded_hash_name>(std::move(evidence), given);
}

section siphash13_pairs(const claim_settings& given) { return with_sampled_keys<siphash13_name>({}, given); }

section siphash24_pairs(const claim_settings& given) { return with_sampled_keys<siphash24_name>({}, given); }

}  // namespace hashflood::detail::claim
