#include <algorithm>

#include <hashflood/detail/check/program_check.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

#include "commands/commands.hpp"
#include "options/key_options.hpp"
#include "options/result_output.hpp"
#include "options/seed_option.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

std::optional<detail::shard> check_shard_from(const arguments& given) {
  constexpr unsigned most_shards = 1000;
  const std::optional<std::string> text = given.text("--shard");
  if (!text) {
    return std::nullopt;
  }
  const std::size_t slash = std::min(text->find('/'), text->size());
  const uint128 index = detail::parse_unsigned(text->substr(0, slash)).value_or(0);
  const uint128 count = detail::parse_unsigned(text->substr(std::min(slash + 1, text->size()))).value_or(0);
  if (index < 1 || index > count || count > most_shards) {
    throw input_error("--shard must be I/N, with 1 <= I <= N <= 1000, not " + detail::quote(*text));
  }
  return detail::shard{static_cast<unsigned>(index), static_cast<unsigned>(count)};
}

detail::key_schema check_schema_from(const arguments& given) {
  const std::string kinds = given.required_text("--keys");
  detail::key_schema schema = detail::schema_of_lines(kinds, key_rules_from(given));
  for (const option& rule : key_rule_options()) {
    if (given.has(rule.name) &&
        kinds.find(rule.name == "--key-bits" ? "int" : "string") == std::string::npos) {
      throw input_error(rule.name + " does not apply to --keys " + kinds);
    }
  }
  return schema;
}

std::vector<option> checked_key_rule_options() {
  std::vector<option> options = key_rule_options();
  options.front().help =
      "Integer keys are below 2^B, up to 128 (default: the widest that the program takes).";
  return options;
}

std::vector<option> check_input_options() {
  return std::vector<option>{{"--keys",
                              "KIND",
                              "What the program reads, one per line. For fields with a tab between them, "
                              "give a list such as int,string.",
                              {"int", "string"}}} +
         checked_key_rule_options() +
         std::vector<option>{
             encoding_option(),
             {"--meter", "NAME",
              "What to count (default: auto, the first of instructions, valgrind-jumps and cpu-time that "
              "works).",
              detail::program_meter_names()},
             {"--max-keys", "N",
              "The most distinct keys in one run (default: up to 65536, by the program's speed)."},
             {"--timeout", "SECONDS",
              "The time limit for one run. Under valgrind it is 12 times as long (default: 10)."},
             {"--memory", "MIB",
              "The limit on the resident memory of the program and its children (default: 2048)."},
             seed_option()};
}

/// A replay needs the options that shape the input and the measurement, and none of the others.
std::string check_replay_words(const arguments& given) {
  std::string words = "hashflood check";
  for (const option& each : check_input_options()) {
    if (const std::optional<std::string> value = given.text(each.name)) {
      words += " " + each.name + (value->starts_with('-') ? "=" : " ") + detail::shell_word(*value);
    }
  }
  return words;
}

detail::program_request check_request_from(const arguments& given) {
  constexpr double a_week = 7 * 24 * 3600;
  detail::program_request request{
      .command = given.operands,
      .schema = check_schema_from(given),
      .encoding = encoding_from(given),
      .meter = given.choice("--meter", detail::program_meter_names()).value_or("auto"),
      .seed = seed_from(given),
      .part = check_shard_from(given),
      .replay_file = given.text("--replay").value_or(""),
      .key_folder = given.text("--save-keys").value_or(""),
      .replay_words = check_replay_words(given)};
  if (const std::optional<std::string> command = given.text("--hash-command")) {
    request.hash_command = detail::split_command(*command);
  }
  request.buckets = given.number("--buckets", 2, 8192);
  if (request.buckets && request.hash_command.empty()) {
    throw input_error("--buckets needs --hash-command");
  }
  if (std::optional<std::string> names = given.text("--attack")) {
    std::replace(names->begin(), names->end(), ',', ' ');
    request.attacks = detail::split_command(*names);
  }
  request.may_widen_alphabet = !given.has("--alphabet");
  request.requires_defense = given.has("--require-defense");
  request.keeps_going = given.has("--keep-going");
  request.most_keys = given.number("--max-keys", 256, 1'000'000);
  request.run_seconds = given.real("--timeout", 0.1, a_week).value_or(request.run_seconds);
  request.total_seconds = given.real("--budget", 0.1, a_week).value_or(request.total_seconds);
  request.memory_bytes = given.number("--memory", 1, 1U << 24).value_or(request.memory_bytes >> 20) << 20;
  return request;
}

exit_code run_check(const arguments& given) {
  detail::program_request request = check_request_from(given);
  result_output output(given);
  if (!request.key_folder.empty()) {
    detail::make_folder(request.key_folder);
  }
  request.progress = terminal_progress();
  const detail::record result = detail::check_program(request).whole;
  clear_progress();
  return output.deliver(result);
}

}  // namespace

command check_command() {
  const std::vector<option> choice_of_attacks{
      {"--hash-command", "CMD",
       "A command that reads keys and prints the program's hash of each, one per line."},
      {"--buckets", "M", "With --hash-command: the buckets of the program's table when it holds 1000 keys."},
      {"--attack", "NAMES", "Run only these attacks, separated by commas."},
      {"--keep-going", "", "Go on with the other attacks after one has failed."},
      {"--require-defense", "",
       "Also fail a program that shows no sign of a secret seed or of a tree. This needs valgrind."},
      {"--replay", "FILE", "Run only the keys that a failure saved."},
      {"--shard", "I/N", "Run part I of N of the attacks; `hashflood report` joins the JSON of the parts."},
      {"--budget", "SECONDS",
       "The time limit for the whole check. Waiting for a processor does not count (default: 600)."},
      {"--save-keys", "DIR", "Where the keys of a failure go (default: a temporary folder)."}};
  return {
      .name = "check",
      .summary = "Test whether a program that reads keys, one per line, can be flooded.",
      .examples = {"hashflood check --keys string -- php array.php",
                   "hashflood check --keys int -- python3 dict.py",
                   "hashflood check --keys int,string -- ./index",
                   "hashflood check --keys string --hash-command './index --hashes' -- ./index",
                   "hashflood check --keys string --shard 1/3 --format junit -- java Main"},
      .operands = {.name = "-- PROGRAM [ARG...]",
                   .help = "The program to test. It is started again for each set of keys, with no shell.",
                   .least = 1,
                   .most = any_number},
      .options = check_input_options() + choice_of_attacks + result_options(),
      .run = run_check};
}

}  // namespace hashflood::cli
