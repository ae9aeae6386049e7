#include "attack_rows.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

namespace hashflood::detail {
namespace {

using checking::adversary;

constexpr std::string_view hash_every_field =
    "Feed each field, and the length of each string, into one keyed hash. hashflood::seeded_hash does that "
    "for pairs, tuples and structs with hashflood_fields.";

attack_entry seedless(std::string_view name, std::string summary, std::string cause, prediction predicts,
                      const blind_construction& craft, bool has_long_keys = false) {
  const auto plan = [=](adversary& attacker) {
    key_recipe recipe = recipe_of("", craft, attacker.schema(), attacker.seed());
    recipe.has_long_keys = has_long_keys;
    return plan_of({recipe}, attacker);
  };
  return {
      name,
      std::move(summary),
      key_kind::string,
      {},
      subject_test{
          .plan = plan, .cause = std::move(cause), .predicts = predicts, .collides_under_every_seed = craft}};
}

}  // namespace

std::function<checking::attack_planner> from_recipes(recipe_maker* make) {
  return [make](adversary& attacker) { return plan_of(make(attacker.schema(), attacker.seed()), attacker); };
}

attack_entry blocks(std::string_view name, const std::vector<std::uint64_t>& multipliers, unsigned bits) {
  std::vector<std::string> listed(multipliers.size());
  std::transform(multipliers.begin(), multipliers.end(), listed.begin(),
                 [](std::uint64_t multiplier) { return std::to_string(multiplier); });
  const std::string which = (listed.size() == 1 ? "the multiplier " : "a multiplier among ") + join(listed);
  return seedless(name, "equivalent blocks for " + which,
                  "the hash is a polynomial with " + which + ", which no start value repairs",
                  prediction::needs_its_letters, [multipliers, bits](const blind_request& request) {
                    return equivalent_block_keys(multipliers, uint128{1} << bits, request);
                  });
}

attack_entry thue_morse(std::string_view name, unsigned bits) {
  return seedless(
      name, fmt::format("Thue-Morse blocks for words of {} bits", bits),
      fmt::format("the hash is a polynomial modulo 2^{} or less, or acts like one, which no choice of "
                  "multiplier repairs",
                  bits),
      prediction::needs_its_letters,
      [bits](const blind_request& request) { return thue_morse_keys(bits, request); }, true);
}

attack_entry crc_row(std::string_view name, const std::string& title, std::uint32_t generator) {
  return seedless(name, "the kernel of " + title, is_a_crc, prediction::survives_xor,
                  [generator](const blind_request& request) {
                    return crc_kernel_keys({&generator, 1}, request);
                  });
}

attack_entry differential(std::string_view name, const std::string& title, block_function function) {
  attack_entry row =
      seedless(name, "a published differential of " + title,
               "the hash is " + title + ", which has collisions under every seed", prediction::needs_its_keys,
               [function](const blind_request& request) { return differential_keys(function, request); });
  row.for_subject->is_costly = true;
  return row;
}

attack_entry across_fields(std::string_view name, std::string summary,
                           std::function<checking::attack_planner> plan, std::string cause,
                           bool (*suits)(const key_schema&), const subject_need& needs) {
  return {.name = name,
          .summary = std::move(summary),
          .for_subject = subject_test{.plan = std::move(plan),
                                      .cause = std::move(cause),
                                      .needs = needs,
                                      .scope = attack_scope::whole_key,
                                      .remedy = hash_every_field,
                                      .suits = suits}};
}

attack_entry experiment(std::string_view name, std::string summary) {
  return {.name = name, .summary = std::move(summary), .has_experiment = true};
}

}  // namespace hashflood::detail
