#include <hashflood/detail/bits.hpp>

#include "theory/claim_checks.hpp"
#include "theory/families/models.hpp"

namespace hashflood::detail::claim {
namespace {

struct trap {
  family_model (*model)(const claim_settings&);
  claim_settings mistaken;
  claim_settings repaired;
};

/// The mistake must be refuted and its repair must not. Broken, the repair is left out.
section judge_traps(std::string paragraph, const std::vector<trap>& traps, const claim_settings& given) {
  section evidence{.id = "", .title = "", .paragraphs = {std::move(paragraph)}};
  for (const trap& each : traps) {
    for (const bool repaired : {false, true}) {
      const claim_settings& settings = repaired && !given.broken ? each.repaired : each.mistaken;
      const family_model family = each.model(settings);
      const pair_verdict verdict =
          settings.sample ? sample_pairs(family, 20'000, given.seed) : enumerate_pairs(family);
      evidence.findings.push_back(
          {(repaired ? "The repair keeps the bound: " : "The mistake breaks the bound: ") +
               verdict.definition,
           verdict.refuted() != repaired ? finding_status::passed : finding_status::failed,
           "The worst pair is " + verdict.worst_pair + ".\nIt collides with probability " +
               verdict.probability() + (settings.sample ? " (sampled)" : "") + ", against a bound of " +
               verdict.bound.text() + "."});
    }
  }
  return evidence;
}

}  // namespace

section composite_modulus(const claim_settings& given) {
  return judge_traps(
      "The proofs divide by the difference of two keys, which a composite modulus may not allow.",
      {{carter_wegman_model, {.prime = 15, .broken = true}, {.prime = 17}},
       {dot_product_model, {.buckets = 6, .broken = true}, {.buckets = 5}}},
      given);
}

section small_prime(const claim_settings& given) {
  return judge_traps(
      "Keys x and x + p are one key to a hash that works modulo p. So 17 cannot serve 5-bit keys, nor 2^61-1 "
      "64-bit ones.",
      {{carter_wegman_model, {.prime = 17, .key_bits = 5}, {.prime = 37, .key_bits = 5}},
       {carter_wegman_model, {.prime = low_mask(61), .key_bits = 64, .sample = true}, {.sample = true}}},
      given);
}

section low_bits(const claim_settings& given) {
  return judge_traps(
      "The low bits of a product depend only on the low bits of the key. A container that masks the hash "
      "reads "
      "just those.",
      {{multiply_shift_model, {.broken = true}, {}},
       {multiply_shift_model, {.sample = true, .broken = true}, {.sample = true}}},
      given);
}

section modulo_bias(const claim_settings& given) {
  return judge_traps(
      "Random bits modulo m favour the small residues. The library rejects draws past m instead, so every "
      "member is as likely as any other.",
      {{dot_product_model, {.buckets = 11, .digits = 2, .draw_bits = 4}, {.buckets = 11, .digits = 2}}},
      given);
}

section trailing_zeros(const claim_settings& given) {
  return judge_traps(
      "A string padded with zero bytes cannot be told from one that ends in them. The library counts each "
      "byte "
      "as its value plus one, and a missing byte as 0.",
      {{string_dot_product_model, {.broken = true}, {}}}, given);
}

}  // namespace hashflood::detail::claim
