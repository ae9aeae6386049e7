#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/theory/claims.hpp>

#include "commands/commands.hpp"
#include "options/result_output.hpp"
#include "options/seed_option.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

using detail::claim_settings;

struct claim_number_option {
  std::string_view name;
  std::string_view value_name;
  std::string_view help;
  claim_settings::number claim_settings::*field;
};

constexpr std::array<claim_number_option, 12> claim_number_options{{
    {"--prime", "P", "The prime of carter-wegman or k-independent.", &claim_settings::prime},
    {"--buckets", "M", "The number of buckets.", &claim_settings::buckets},
    {"--word-bits", "W", "The word in which multiply-shift or multiply-add-shift computes.",
     &claim_settings::word_bits},
    {"--key-bits", "B", "Take the keys below 2^B.", &claim_settings::key_bits},
    {"--universe", "U", "Take the keys below U.", &claim_settings::universe},
    {"--digits", "D", "The digits of a key, for dot-product.", &claim_settings::digits},
    {"--draw-bits", "B", "Draw dot-product's coefficients with bias, as B random bits mod M.",
     &claim_settings::draw_bits},
    {"--length", "L", "The longest string, for string-dot-product.", &claim_settings::length},
    {"--character-bits", "C", "The bits that index one table of tabulation.",
     &claim_settings::character_bits},
    {"--independence", "K", "The k of k-independent.", &claim_settings::independence},
    {"--count", "N", "The number of keys in a table.", &claim_settings::count},
    {"--seeds", "N", "How many members of a family to draw.", &claim_settings::seeds},
}};

/// Those that belong to one claim or another.
std::vector<option> claim_options() {
  std::vector<option> options;
  options.reserve(claim_number_options.size());
  for (const claim_number_option& each : claim_number_options) {
    options.push_back({std::string(each.name), std::string(each.value_name), std::string(each.help)});
  }
  return options +
         std::vector<option>{
             {"--load", "A", "Keys per bucket, for chaining or open-addressing."},
             {"--sample", "",
              "Try random members of a family, by default at full size, instead of every member."},
             {"--broken", "", "Build in a fault, such as a composite modulus, and see the claim refuted."}};
}

void refuse_unused_options(const arguments& given, const detail::claim_entry* claim) {
  std::vector<std::string> taken;
  if (claim != nullptr) {
    taken.assign(claim->flags.begin(), claim->flags.end());
    taken.insert(taken.end(), claim->fault.empty() ? 0 : 1, "--broken");
  }
  for (const option& each : claim_options()) {
    if (!given.has(each.name) || std::find(taken.begin(), taken.end(), each.name) != taken.end()) {
      continue;
    }
    if (claim == nullptr) {
      throw input_error(each.name +
                        " needs a claim to apply to, as in: hashflood verify carter-wegman --prime 17");
    }
    throw input_error(fmt::format("{} has no use for {}; it takes {}", claim->name, each.name,
                                  taken.empty() ? "no parameters" : detail::join(taken)));
  }
}

claim_settings claim_settings_from(const arguments& given) {
  claim_settings settings{.load = given.real("--load", 0, 1'000),
                          .sample = given.has("--sample"),
                          .broken = given.has("--broken"),
                          .seed = seed_from(given)};
  for (const claim_number_option& each : claim_number_options) {
    settings.*each.field = given.number(each.name);
  }
  return settings;
}

detail::record verify_one(const detail::claim_entry& claim, const claim_settings& settings) {
  detail::record result =
      detail::start_record("verify", "Claim: " + std::string(claim.statement), settings.seed);
  result.sections = {detail::verify_claim(claim, settings)};
  const bool refuted = worst_status(result) == detail::finding_status::failed;
  result.verdict = refuted ? "refuted" : "holds";
  result.summary =
      fmt::format("The counts {} the claim “{}”.", refuted ? "refute" : "confirm", claim.statement);
  if (refuted && claim.negative_example) {
    result.summary = "The claim is false, as the theory says: this is the negative example.";
  } else if (refuted && settings.broken) {
    result.summary = "The counts refute the claim, because --broken built in a fault.";
  }
  return result;
}

detail::record verify_everything(experiment_seed seed, bool with_evidence) {
  detail::record result = detail::start_record("verify", "The theory, checked", seed);
  result.sections = detail::verify_all_claims(seed, terminal_progress());
  const std::vector<detail::finding>& outcomes = result.sections[0].findings;
  const auto agreeing = std::count_if(outcomes.begin(), outcomes.end(), [](const detail::finding& outcome) {
    return outcome.status == detail::finding_status::passed;
  });
  result.verdict = agreeing == std::ssize(outcomes) ? "holds" : "refuted";
  result.summary = fmt::format("{} of {} results are as the theory says.", agreeing, outcomes.size());
  if (!with_evidence) {
    result.summary += " Name a claim to see its evidence.";
    result.sections.resize(1);
  }
  return result;
}

exit_code run_verify(const arguments& given) {
  const detail::claim_entry* claim =
      given.operands.empty() ? nullptr
                             : &detail::find_named(detail::claim_catalogue(), given.operands[0], "claim");
  refuse_unused_options(given, claim);
  const claim_settings settings = claim_settings_from(given);
  result_output output(given);
  return output.deliver(claim != nullptr
                            ? verify_one(*claim, settings)
                            : verify_everything(settings.seed, !output.is_text() || given.has("--charts")));
}

}  // namespace

command verify_command() {
  return {.name = "verify",
          .summary = "Check the theorems about hash families and tables, by counting.",
          .examples = {"hashflood verify", "hashflood verify carter-wegman --prime 17 --buckets 6",
                       "hashflood verify linear", "hashflood verify multiply-shift --broken",
                       "hashflood verify open-addressing --load 0.9"},
          .operands = {.name = "CLAIM",
                       .help = "A family or another claim (default: all of them).",
                       .most = 1,
                       .choices = detail::names_in(detail::claim_catalogue())},
          .options = claim_options() + std::vector{seed_option()} + result_options(),
          .run = run_verify};
}

}  // namespace hashflood::cli
