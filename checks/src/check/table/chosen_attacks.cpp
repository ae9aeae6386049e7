#include "check/table/chosen_attacks.hpp"

#include <algorithm>
#include <cstdlib>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>
#include <hashflood/detail/uniform.hpp>

#include "check/attack_lists.hpp"
#include "check/key_files.hpp"
#include "check/runner.hpp"
#include "check/table/table_subject.hpp"

namespace hashflood::detail::checking {
namespace {

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// In a random order, so that each part of the keys holds its share of any that collide.
key_list own_keys(const key_schema& schema, const check_options& options) {
  constexpr std::size_t fewest = 256;
  constexpr std::size_t most = 100'000;
  key_list keys = allowed_keys(schema, load_keys(schema, options.own_keys));
  if (key_count(keys) < fewest || key_count(keys) > most) {
    throw input_error(fmt::format("{} holds {} within the key rules; own_keys takes from {} to {}",
                                  quote(options.own_keys), counted(key_count(keys), "distinct key"), fewest,
                                  with_commas(most)));
  }
  replay_source source(options.seed);
  std::visit([&](auto& list) { shuffle(list, source); }, keys);
  return keys;
}

}  // namespace

attack_choice choose_attacks(std::span<const key_view> views, const check_options& options) {
  const key_schema& whole = views.front().schema;
  if (const std::string file = variable(replay_variable); !file.empty()) {
    key_list keys = load_keys(whole, file);
    if (key_count(keys) < 2 * absent_keys({})) {
      throw input_error("too few keys to replay");
    }
    return {{{0, {replay_attack(std::move(keys))}}}};
  }
  std::vector<attack_entry> all = attacks_for(attack_use::check);
  const std::optional<std::vector<std::string>> names =
      variable(attack_variable).empty() ? options.attacks : std::vector{variable(attack_variable)};
  require_attacks(all, whole.fields.empty() ? std::optional(whole.kind()) : std::nullopt,
                  names.value_or(std::vector<std::string>()));
  require_attacks(all, std::nullopt, options.skipped_attacks);
  attack_choice choice;
  std::erase_if(all, [&](const attack_entry& each) {
    if (names) {
      return !is_among(each, *names) || is_among(each, options.skipped_attacks);
    }
    const bool is_skipped =
        is_among(each, options.skipped_attacks) || (each.for_subject->only_on_request && !options.drains);
    if (is_skipped) {
      choice.not_tried.push_back(fmt::format("{} (not asked for)", each.name));
    }
    return is_skipped;
  });
  if (!options.own_keys.empty()) {
    choice.rounds.push_back({0, {own_keys_attack(own_keys(whole, options))}});
  }
  // A fault of one field also shows across fields, so the fields go first, which names the cause.
  const std::vector<attack_entry> on_whole_key = attacks_on(all, whole);
  const bool has_fields = !whole.fields.empty() && !on_whole_key.empty();
  choice.rounds.push_back(
      {0, has_fields ? std::vector{find_attack(attack_catalogue(), "ordinary-keys")} : on_whole_key});
  std::erase_if(all,
                [](const attack_entry& each) { return each.for_subject->scope == attack_scope::whole_key; });
  for (std::size_t view = 1; view < views.size(); ++view) {
    if (table_subject::has_enough_keys(views[view].schema)) {
      choice.rounds.push_back({view, attacks_on(all, views[view].schema)});
    } else {
      choice.not_tried.push_back(views[view].label + " alone (it has too few values)");
    }
  }
  if (has_fields) {
    choice.rounds.push_back({0, on_whole_key});
  }
  return choice;
}

}  // namespace hashflood::detail::checking
