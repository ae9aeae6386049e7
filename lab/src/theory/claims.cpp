#include <algorithm>
#include <atomic>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/parallel.hpp>
#include <hashflood/detail/theory/claims.hpp>
#include <hashflood/detail/theory/guarantee_limits.hpp>

#include "theory/claim_checks.hpp"

namespace hashflood::detail {
namespace {

std::vector<std::string_view> family_flags(std::vector<std::string_view> own) {
  own.insert(own.end(), {"--buckets", "--sample", "--seeds"});
  return own;
}

constexpr std::string_view composite_fault = "a composite modulus";
constexpr std::string_view constant_key_fault = "the same secret every time";
constexpr std::string_view unrepaired_fault = "the mistake is not repaired";
constexpr std::string_view constant_step_fault = "the second hash is a constant";
constexpr std::string_view linear_family_fault = "a·x mod m in place of a universal family";
constexpr std::string_view stale_seed_fault = "the new seed is a known one";
constexpr std::string_view unmixed_fault = "multiply-add-shift in place of the two non-linear hashes";

}  // namespace

std::span<const claim_entry> claim_catalogue() {
  using namespace claim;
  static const std::vector<claim_entry> rows{
      {"worked-values", "The textbook examples come out as stated", worked_values, {}, ""},

      {"carter-wegman", "Carter-Wegman is universal", carter_wegman_pairs,
       family_flags({"--prime", "--key-bits", "--universe"}), composite_fault},
      {"dot-product", "The dot product is universal", dot_product_pairs,
       family_flags({"--digits", "--key-bits", "--universe", "--draw-bits"}), composite_fault},
      {"string-dot-product", "The dot product on strings is universal", string_dot_product_pairs,
       family_flags({"--length"}), "strings are padded with zero bytes"},
      {"multiply-shift", "Multiply-shift is 2-universal", multiply_shift_pairs,
       family_flags({"--word-bits", "--key-bits", "--universe"}), "the low bits are read"},
      {"multiply-add-shift", "Multiply-add-shift is pairwise independent", multiply_add_shift_pairs,
       family_flags({"--key-bits", "--word-bits"}), "the word is too narrow"},
      {"tabulation", "Simple tabulation is 3-independent", tabulation_pairs,
       family_flags({"--key-bits", "--character-bits"}), "all characters share one table"},
      {"k-independent", "A random polynomial of degree k-1 is k-independent", k_independent_pairs,
       family_flags({"--prime", "--independence", "--key-bits", "--universe"}), composite_fault},
      {"random-oracle", "A random function is fully independent", random_oracle_pairs,
       family_flags({"--key-bits", "--universe"}), "it stores one value too few"},
      {"linear", "a·x mod m with a random a is universal", linear_pairs,
       family_flags({"--key-bits", "--universe"}), "", true},
      {"seeded-hash", "seeded_hash keeps its collision bound", seeded_hash_pairs, family_flags({}),
       constant_key_fault},
      {"siphash13", "SipHash-1-3 collides like a random function", siphash13_pairs, family_flags({}),
       constant_key_fault},
      {"siphash24", "SipHash-2-4 collides like a random function", siphash24_pairs, family_flags({}),
       constant_key_fault},

      {"composite-modulus", "The modulus must be a prime", composite_modulus, {}, unrepaired_fault},
      {"small-prime",
       "The prime must be above every key, and 2^61-1 is not",
       small_prime,
       {},
       unrepaired_fault},
      {"low-bits", "Multiply-shift is universal in its top bits only", low_bits, {}, unrepaired_fault},
      {"modulo-bias", "Coefficients must be drawn by rejection", modulo_bias, {}, unrepaired_fault},
      {"trailing-zeros", "Trailing zero bytes must count", trailing_zeros, {}, unrepaired_fault},
      {"small-families",
       "A small family cannot be universal",
       small_families,
       {"--key-bits", "--buckets"},
       "the attack stops one member early"},

      {"direct-addressing",
       "Direct addressing takes one step, and a slot for every key",
       direct_addressing,
       {"--key-bits"},
       "the keys share one chain"},
      {"chaining",
       "With ideal hashing, chains cost what the load says",
       chaining,
       {"--buckets", "--count", "--load"},
       "the hash reaches half of the buckets"},
      {"universal-chaining",
       "A universal family keeps chains short on any keys",
       universal_chaining,
       {"--buckets", "--count"},
       linear_family_fault},
      {"rehashing",
       "Growing and shrinking cost amortised O(1) per operation",
       rehashing,
       {"--count"},
       "the table grows by 8 buckets at a time"},
      {"open-addressing",
       "Open addressing stays within the bounds for uniform hashing",
       open_addressing,
       {"--buckets", "--count", "--load"},
       constant_step_fault},
      {"probing",
       "Probe sequences visit every slot, and cluster as predicted",
       probe_sequences,
       {},
       constant_step_fault},
      {"deletion-markers",
       "With deletion markers, cost no longer follows the load",
       deletion_markers,
       {},
       "markers are never cleared"},
      {"perfect-hashing",
       "Two levels give two reads per lookup in under 4n slots",
       perfect_hashing,
       {"--count"},
       linear_family_fault},
      {"skip-list",
       "A skip list takes O(log n) time and O(n) space",
       skip_list,
       {"--count"},
       "the coin that sets heights is loaded"},

      {"leaked-seed", "A leaked seed ends the guarantee", leaked_seed, {"--count"}, stale_seed_fault},
      {"small-seed-set",
       "A seed from a small set is no secret",
       small_seed_set,
       {"--seeds"},
       stale_seed_fault},
      {"observed-costs",
       "An adversary who sees costs floods a linear family",
       observed_costs,
       {"--buckets"},
       unmixed_fault},
      {"heavy-tails", "Universality bounds the mean, not the tail", heavy_tails, {"--seeds"}, unmixed_fault},
  };
  return rows;
}

section verify_claim(const claim_entry& claim, const claim_settings& settings) {
  if (settings.broken && claim.fault.empty()) {
    throw input_error(std::string(claim.name) + " has no --broken variant");
  }
  section evidence = claim.check(settings);
  evidence.id = claim.name;
  evidence.title = claim.statement;
  for (finding& tested : evidence.findings) {
    tested.word = tested.status == finding_status::failed && tested.word.empty() ? "refuted" : tested.word;
  }
  if (settings.broken) {
    evidence.paragraphs.insert(evidence.paragraphs.begin(),
                               "Broken on purpose: " + std::string(claim.fault) + ".");
  }
  return evidence;
}

finding against_theory(const claim_entry& claim, const section& evidence) {
  finding outcome{std::string(claim.name) + ": " + std::string(claim.statement)};
  std::vector<std::string> refutations;
  bool any_passed = false;
  for (const finding& tested : evidence.findings) {
    any_passed = any_passed || tested.status == finding_status::passed;
    if (tested.status == finding_status::failed) {
      refutations.push_back("Refuted: " + tested.name + ". " + tested.message);
    }
  }
  if (any_passed || !refutations.empty()) {
    outcome.status =
        refutations.empty() != claim.negative_example ? finding_status::passed : finding_status::failed;
  }
  outcome.name += claim.negative_example ? " (must be refuted)" : "";
  outcome.message = join(refutations, "\n");
  return outcome;
}

std::vector<section> verify_all_claims(experiment_seed seed, const progress_listener& progress) {
  const std::span<const claim_entry> claims = claim_catalogue();
  std::vector<section> sections(1 + claims.size());
  sections[0] = {.id = "claims", .title = "Every claim", .findings = std::vector<finding>(claims.size())};
  std::atomic<std::uint64_t> done = 0;
  parallel_for(claims.size(), [&](std::size_t started) {
    const std::size_t i = claims.size() - 1 - started;  // The last take longest.
    section evidence = verify_claim(claims[i], {.seed = seed});
    sections[0].findings[i] = against_theory(claims[i], evidence);
    if (claims[i].negative_example) {
      evidence.findings = {sections[0].findings[i]};
    }
    sections[1 + i] = std::move(evidence);
    if (progress) {
      progress("verifying", ++done, claims.size());
    }
  });
  data_table outcomes{
      "outcomes", "", {{"name", "Name", column_role::key}, {"claim", "Claim"}, {"result", "Result"}}};
  for (std::size_t i = 0; i < claims.size(); ++i) {
    const bool agrees = sections[0].findings[i].status == finding_status::passed;
    outcomes.rows.push_back(
        {claims[i].name, claims[i].statement, agrees != claims[i].negative_example ? "holds" : "refuted"});
    sections[1 + i].folded = true;
  }
  sections[0].paragraphs = {
      "The claim “linear” is the negative example: the theory says that it must be refuted."};
  sections[0].tables = {std::move(outcomes)};
  return sections;
}

std::vector<section> guarantee_limit_sections(experiment_seed seed) {
  std::vector<section> sections;
  for (const std::string_view name : {"leaked-seed", "small-seed-set", "observed-costs", "heavy-tails"}) {
    sections.push_back(verify_claim(find_named(claim_catalogue(), name, "claim"), {.seed = seed}));
  }
  return sections;
}

}  // namespace hashflood::detail
