#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/experiments/key_analysis.hpp>
#include <hashflood/detail/io/input_file.hpp>

#include "commands/commands.hpp"
#include "options/hash_options.hpp"
#include "options/key_options.hpp"
#include "options/result_output.hpp"
#include "options/seed_option.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

exit_code run_analyze(const arguments& given) {
  const std::unique_ptr<fixed_hash> hash = hash_from(given);
  const detail::defense_entry& defense = detail::find_named(
      detail::defense_catalogue(), given.text("--defense").value_or("seeded-hash"), "defense");
  const detail::key_file_options options = key_file_options_from(given, *hash);
  const experiment_seed seed = seed_from(given);
  result_output output(given);
  detail::key_file file = detail::read_key_file(given.operands.front(), options);
  if (key_count(file.keys) == 0) {
    throw input_error(detail::input_name(given.operands.front()) + " holds no keys");
  }
  const detail::record result =
      detail::analyze_keys(std::move(file.keys), *hash, defense, options.encoding, seed);
  print_notes(file.notes);
  return output.deliver(result);
}

}  // namespace

command analyze_command() {
  return {.name = "analyze",
          .summary = "Show how your own keys spread, and whether they are a flood.",
          .examples = {"hashflood analyze ids.txt --hash division --buckets 1024",
                       "hashflood analyze requests.csv --column user --hash java-string --buckets 4096"},
          .operands = {"FILE", "Keys, one a line or in a column; - is standard input.", 1, 1},
          .options = hash_options() + key_file_flags() +
                     std::vector<option>{
                         key_bits_option(),
                         {"--defense", "NAME", "The defense to try on the same keys (default: seeded-hash).",
                          detail::names_in(detail::defense_catalogue())},
                         seed_option()} +
                     result_options(),
          .run = run_analyze};
}

}  // namespace hashflood::cli
