#include <fmt/format.h>

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/experiments/real_containers.hpp>
#include <hashflood/detail/hashes/catalogue.hpp>

#include "commands/commands.hpp"
#include "options/result_output.hpp"

namespace hashflood::cli {
namespace {

std::string_view kinds_taken(bool integers, bool strings) {
  if (integers && strings) {
    return "both";
  }
  return integers ? "int" : "string";
}

/// `describe(row)` fills the middle column.
template <class Rows, class Describe>
  requires std::invocable<Describe, const typename Rows::value_type&>
detail::section listing(const std::string& id, const std::string& title, const Rows& rows,
                        const detail::column& middle, Describe describe) {
  detail::data_table table{
      id, "", {{"name", "Name", detail::column_role::key}, middle, {"summary", "What it is"}}};
  for (const auto& row : rows) {
    table.rows.push_back({row.name, describe(row), row.summary});
  }
  return {.id = id, .title = title, .tables = {table}};
}

detail::section attack_listing() {
  using detail::attack_use;
  detail::section attacks =
      listing("attacks", "Attacks (--attack)", detail::attack_catalogue(), {"keys", "Keys"},
              [](const detail::attack_entry& row) {
                return kinds_taken(row.kind != key_kind::string, row.kind != key_kind::integer);
              });
  detail::data_table& table = attacks.tables.front();
  table.columns.insert(table.columns.end() - 1, {"commands", "Commands"});
  auto row = table.rows.begin();
  for (const detail::attack_entry& attack : detail::attack_catalogue()) {
    std::vector<std::string> commands;
    for (const auto& [use, command] : {std::pair{attack_use::generate, "generate"},
                                       {attack_use::run, "run"},
                                       {attack_use::check, "check"}}) {
      if (serves(attack, use)) {
        commands.emplace_back(command);
      }
    }
    row->insert(row->end() - 1, detail::join(commands));
    ++row;
    for (const std::string_view alias : attack.aliases) {
      attacks.paragraphs.push_back(std::string(alias) + " is another name for " + std::string(attack.name) +
                                   ".");
    }
  }
  return attacks;
}

exit_code run_list(const arguments& given) {
  result_output output(given);
  const detail::column keys{"keys", "Keys"};
  detail::record result = detail::start_record("list", "What hashflood knows", std::nullopt);
  result.sections = {listing("hashes", "Hashes (--hash)", detail::hash_catalogue(), keys,
                             [](const detail::hash_entry& row) {
                               return row.takes_both_kinds ? "both"
                                                           : kinds_taken(row.kind == key_kind::integer,
                                                                         row.kind == key_kind::string);
                             }),
                     attack_listing(),
                     listing("defenses", "Defenses (--defense)", detail::defense_catalogue(), keys,
                             [](const detail::defense_entry& row) {
                               return kinds_taken(row.takes_integers, row.takes_strings);
                             }),
                     listing("tables", "Tables (--table)", detail::all_tables(), {"counts", "Counts"},
                             [](const detail::table_entry& row) {
                               return row.measure != nullptr ? row.steps : "skipped: not installed";
                             })};
  const auto rows_of = [&](std::size_t section) { return result.sections[section].tables[0].rows.size(); };
  result.summary = fmt::format("hashflood knows {} hashes, {} attacks, {} defenses and {} tables.",
                               rows_of(0), rows_of(1), rows_of(2), rows_of(3));
  return output.deliver(result);
}

}  // namespace

command list_command() {
  return {.name = "list",
          .summary = "List the hashes, attacks, defenses and tables.",
          .examples = {"hashflood list", "hashflood list --format json"},
          .options = result_options(),
          .run = run_list};
}

}  // namespace hashflood::cli
