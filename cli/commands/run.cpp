#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/experiments/real_containers.hpp>
#include <hashflood/detail/experiments/sweep_record.hpp>

#include "commands/commands.hpp"
#include "options/hash_options.hpp"
#include "options/key_options.hpp"
#include "options/result_output.hpp"
#include "options/seed_option.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

std::vector<const detail::defense_entry*> defenses_from(const arguments& given,
                                                        const detail::table_entry& table, key_kind kind) {
  const std::string names = given.text("--defense").value_or(table.takes_defense ? "seeded-hash" : "none");
  std::vector<const detail::defense_entry*> defenses;
  if (names == "all") {
    for (const detail::defense_entry& defense : detail::defense_catalogue()) {
      if (defense.takes(kind) &&
          (table.design != detail::table_design::container || defense.name == "seeded-hash")) {
        defenses.push_back(&defense);
      }
    }
  } else if (names != "none") {
    for (const std::string& name : given.has("--defense") ? given.names("--defense") : std::vector{names}) {
      defenses.push_back(&detail::find_named(detail::defense_catalogue(), name, "defense"));
    }
  }
  return defenses;
}

/// `--hash` may be left out where the table or the attack implies one.
void choose_hash(const arguments& given, detail::experiment& wanted) {
  if (!given.has("--hash") && !given.has("--table") && !given.has("--attack")) {
    throw input_error("run needs --hash, --table or --attack; `hashflood list` has the names");
  }
  hash_parameters parameters = hash_parameters_from(given);
  if (!given.has("--hash") && wanted.table->own_attack != nullptr) {
    for (const option& each : hash_options()) {
      if (each.name != "--keys" && given.has(each.name)) {
        throw input_error(each.name + " needs --hash, since this container has a hash and sizes of its own");
      }
    }
    wanted.keys = parameters.keys.value_or(key_kind::integer);
    return;
  }
  // The number of buckets follows the size, so any will do to settle the rest.
  arguments completed = given;
  completed.options.try_emplace("--hash", detail::table_attack_for(wanted.attack).default_hash);
  completed.options.try_emplace("--buckets", "2");
  const std::unique_ptr<fixed_hash> sample = hash_from(completed);
  parameters.keys = wanted.keys = sample->kind();
  wanted.hash = {std::string(sample->name()), parameters};
}

exit_code run_experiment(const arguments& given) {
  detail::experiment wanted{.attack = given.text("--attack").value_or("")};
  const std::string table =
      given.text("--table").value_or(std::string(detail::table_attack_for(wanted.attack).default_table));
  wanted.table = &detail::find_named(detail::all_tables(), table, "table");
  choose_hash(given, wanted);
  wanted.defenses = defenses_from(given, *wanted.table, wanted.keys);
  wanted.sizes = given.numbers("--sizes", 1, detail::most_experiment_keys);
  wanted.load = given.real("--load", 0.125, 64);
  if (wanted.load && (given.has("--buckets") || wanted.table->design != detail::table_design::textbook)) {
    throw input_error("--load sets the size of a chained or probing table, and cannot go with --buckets");
  }
  wanted.rules = key_rules_from(given);
  wanted.seed = seed_from(given);
  wanted.family_seeds = given.small_number("--seeds", 1, 1001).value_or(wanted.family_seeds);
  wanted.progress = terminal_progress();
  result_output output(given);
  return output.deliver(detail::sweep_record(wanted, detail::run_sweep(wanted)));
}

std::vector<option> experiment_options() {
  const std::vector<std::string> attacks =
      detail::names_and_aliases(detail::attacks_for(detail::attack_use::run));
  std::vector<option> options = hash_options();
  for (option& each : options) {
    each.help = each.name == "--buckets"
                    ? "One number of buckets for every size (default: a prime near n / load)."
                    : each.help;
  }
  return options +
         std::vector<option>{
             {"--table", "NAME", "The table (default: chained, or the one the attack is for).",
              detail::names_in(detail::all_tables())},
             {"--attack", "NAME", "An attack on the table or on the hash (default: collide).", attacks},
             {"--defense", "NAMES", "Defenses, separated by commas; or all, or none (default: seeded-hash).",
              detail::names_in(detail::defense_catalogue())},
             {"--sizes", "N...",
              "Numbers of keys, up to 131072 (default: 256 to 8192; for table attacks 128 to 2048)."},
             {"--load", "ALPHA", "Keys per bucket (default: 1 for chaining, 0.5 for probing)."},
             {"--seeds", "N", "How many secret seeds to try for each defense (default: 31)."},
             seed_option()};
}

}  // namespace

command run_command() {
  return {.name = "run",
          .summary = "Measure a table with ordinary keys, with crafted keys, and with a defense.",
          .examples = {"hashflood run --hash division --defense carter-wegman",
                       "hashflood run --attack primary-clustering --sizes 256,1024,4096",
                       "hashflood run --table std-unordered-map --keys string"},
          .options = experiment_options() + key_rule_options() + result_options(),
          .run = run_experiment};
}

}  // namespace hashflood::cli
