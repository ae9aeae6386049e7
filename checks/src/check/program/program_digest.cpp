#include "check/program/program_digest.hpp"

#include <fmt/format.h>

namespace hashflood::detail::checking {
namespace {

program_digest digest_of_a_pass(const metered_program& program, const program_findings& findings) {
  program_digest digest{outcome::resists};
  double plateau = 1;
  for (const attack_result& result : findings.results) {
    for (const evidence& each : result.slowdowns) {
      plateau = std::max(plateau, each.judged.plateau);
      if (each.judged.slowdown > digest.slowdown) {
        digest.slowdown = each.judged.slowdown;
        digest.keys = each.judged.size;
      }
    }
  }
  using enum defense_signs::finding;
  switch (findings.defense.value_or(defense_signs{}).found) {
    case tree:
      digest.basis = "a tree";
      break;
    case may_have_a_secret:
      digest.basis = "no attack worked; it may have a secret";
      break;
    case none:
      digest.basis = "no attack worked; it shows no secret";
      break;
    case unknown:
      digest.basis = plateau > 1 ? "no attack worked; a slowdown levelled off" : "only that no attack worked";
  }
  digest.basis += program.has_too_few_keys() ? "; it is so slow that a flood may be hidden" : "";
  return digest;
}

}  // namespace

program_digest digest_of(const metered_program& program, const program_findings& findings) {
  const attack_result* deciding = deciding_result(findings.results);
  if (deciding == nullptr) {
    return findings.results.empty() ? program_digest{.basis = findings.calibration_error}
                                    : digest_of_a_pass(program, findings);
  }
  if (!deciding->failed() && !deciding->error.empty()) {
    return {.basis = deciding->error};
  }
  const evidence& found = *deciding->found;
  const std::string variant = found.variant.empty() ? "" : " (" + found.variant + ")";
  return {found.result, fmt::format("{}{}", deciding->attack->name, variant),
          found.judged.result == ruling::floods ? std::optional(found.judged.curve.back().slowdown())
                                                : std::nullopt,
          found.keys, found.blame.likely_cause};
}

}  // namespace hashflood::detail::checking
