#include <algorithm>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/hashes/catalogue.hpp>
#include <hashflood/detail/modular.hpp>
#include <hashflood/detail/trace/trace.hpp>

#include "commands/commands.hpp"
#include "options/hash_options.hpp"
#include "options/key_options.hpp"
#include "options/result_output.hpp"
#include "options/seed_option.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

namespace tracing = detail::tracing;

constexpr const char* known_member_name = "carter-wegman";

std::vector<std::string> traced_hash_names() {
  std::vector<std::string> names = detail::names_in(detail::hash_catalogue());
  names.emplace_back(known_member_name);
  return names;
}

void refuse_unless(bool applies, const arguments& given, const std::vector<std::string>& flags,
                   const std::string& reason) {
  const auto found =
      std::find_if(flags.begin(), flags.end(), [&](const std::string& flag) { return given.has(flag); });
  if (!applies && found != flags.end()) {
    throw input_error(*found + " " + reason);
  }
}

tracing::known_member known_member_from(const arguments& given) {
  refuse_unless(false, given, {"--word-bits", "--start", "--key"}, "does not apply to carter-wegman");
  if (!given.has("--multiplier") || !given.has("--offset") || !given.has("--modulus") ||
      given.text("--keys") == "string") {
    throw input_error(
        "--hash carter-wegman takes integer keys, and needs --multiplier A, --offset B and --modulus P");
  }
  const std::uint64_t prime = *given.number("--modulus", 2);
  if (!detail::is_prime(prime)) {
    throw input_error("--modulus must be a prime, and " + detail::to_decimal(prime) + " is not");
  }
  return {*given.number("--multiplier", 1, prime - 1), *given.number("--offset", 0, prime - 1), prime};
}

/// Gives the options with which the hash's keys are read.
detail::key_file_options choose_traced_hash(const arguments& given, tracing::trace_request& request) {
  const bool is_known_member = given.choice("--hash", traced_hash_names()) == known_member_name;
  refuse_unless(is_known_member, given, {"--offset"}, "needs --hash carter-wegman");
  if (request.table != "skip-list" && (!given.has("--hash") || !given.has("--buckets"))) {
    throw input_error(
        "trace needs --hash and --buckets, as in: hashflood trace --hash division --buckets 10");
  }
  request.buckets = given.number("--buckets", 1, tracing::most_buckets).value_or(1);
  if (is_known_member) {
    request.member = known_member_from(given);
    return key_file_options_from(given, *make_hash("identity"));
  }
  // A skip list has no hash, but a hash still says what kind the keys are.
  arguments completed = given;
  completed.options.try_emplace("--hash", "division");
  completed.options.try_emplace("--buckets", "1");
  const std::unique_ptr<fixed_hash> hash = hash_from(completed);
  request.hash = {std::string(hash->name()), hash_parameters_from(given)};
  request.hash.parameters.keys = hash->kind();
  return key_file_options_from(given, *hash);
}

tracing::trace_request trace_request_from(const arguments& given) {
  tracing::trace_request request{
      .table = given.choice("--table", tracing::traced_table_names()).value_or("chained"),
      .step_modulus = given.number("--step-modulus", 1, tracing::most_buckets),
      .heights = given.numbers("--heights", 1, tracing::tallest_given_height),
      .seed = seed_from(given)};
  refuse_unless(request.table == "double-hashing", given, {"--step-modulus"}, "needs --table double-hashing");
  refuse_unless(request.table == "skip-list", given, {"--heights"}, "needs --table skip-list");
  refuse_unless(request.table != "skip-list" && request.table != "perfect", given, {"--max-load"},
                "needs a table with chains or probing");
  request.max_load = given.real("--max-load", 0.125, request.table == "chained" ? 64 : 1);
  if (const std::optional<std::string> defense = given.text("--defense")) {
    request.defense = &detail::find_named(detail::defense_catalogue(), *defense, "defense");
  }
  return request;
}

exit_code run_trace(const arguments& given) {
  tracing::trace_request request = trace_request_from(given);
  const detail::key_file_options options = choose_traced_hash(given, request);
  result_output output(given);
  const std::string path = given.operands.empty() ? "-" : given.operands.front();
  if (path == "-" && reads_from_terminal()) {
    print_notes({"Type one key per line, and then press Ctrl-D."});
  }
  detail::file_source file(path, tracing::most_script_bytes);
  const tracing::script played =
      detail::naming_input(path, [&] { return tracing::read_script(file, options); });
  const detail::record result = tracing::trace_record(request, played);
  print_notes(played.notes);
  return output.deliver(result);
}

std::vector<option> traced_hash_options() {
  std::vector<option> options = hash_options();
  for (option& each : options) {
    if (each.name == "--hash") {
      each.choices = traced_hash_names();
    } else if (each.name == "--buckets") {
      each.help = "The number of buckets or slots, up to 65536.";
    } else if (each.name == "--multiplier" || each.name == "--modulus") {
      each.help += " Also for carter-wegman.";
    }
  }
  return options +
         std::vector<option>{{"--offset", "B", "The B of carter-wegman, which is ((A*k + B) mod P) mod M."}};
}

}  // namespace

command trace_command() {
  const std::vector<option> table_options{
      {"--table", "NAME", "The kind of table (default: chained).", tracing::traced_table_names()},
      {"--defense", "[NAME]", "Trace the same keys again under a secret hash (with no name: seeded-hash).",
       detail::names_in(detail::defense_catalogue()), "seeded-hash"},
      {"--max-load", "A",
       "Rehash: grow above A keys per bucket, shrink, and clear deletion markers (default: grow only when no "
       "slot is free)."},
      {"--step-modulus", "Q", "For double-hashing: the step is 1 + k mod Q (default: M - 1)."},
      {"--heights", "LIST",
       "For skip-list: the heights of the first nodes, such as 1,3,2 (default: random)."},
      seed_option()};
  return {.name = "trace",
          .summary = "Draw a small table after each insert, find and erase, as a textbook does.",
          .examples = {"seq 7 10 47 | hashflood trace --hash division --buckets 10 --defense",
                       "hashflood trace --hash division --buckets 13 --table linear-probing keys.txt",
                       "hashflood trace --table skip-list --charts slides keys.txt"},
          .operands = {.name = "FILE",
                       .help = "Up to 200 lines. Each is a key to insert, or 'find KEY', or 'erase KEY' "
                               "(default: standard input).",
                       .most = 1},
          .options = table_options + traced_hash_options() + std::vector{key_bits_option()} +
                     key_file_flags() + result_options(),
          .run = run_trace};
}

}  // namespace hashflood::cli
