#include <unistd.h>

#include <hashflood/detail/analysis/analysis.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/check/program_check.hpp>

#include "commands/commands.hpp"
#include "options/hash_options.hpp"
#include "options/key_options.hpp"
#include "options/result_output.hpp"
#include "options/seed_option.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

void refuse_clashes(const arguments& given) {
  const auto refuse_both = [&given](const std::string& first, const std::string& second) {
    if (given.has(first) && given.has(second)) {
      throw input_error("give " + first + " or " + second + ", not both");
    }
  };
  refuse_both("--hash", "--hash-command");
  refuse_both("--field", "--pattern");
  for (const char* selector : {"--field", "--pattern"}) {
    refuse_both(selector, "--column");
    refuse_both(selector, "--header");
    refuse_both(selector, "--encoding");
  }
  for (const std::string flag :
       {"--multiplier", "--word-bits", "--start", "--modulus", "--key", "--key-bits", "--defense"}) {
    if (given.has(flag) && !given.has("--hash")) {
      throw input_error(flag + " needs --hash");
    }
  }
}

detail::analyzing::analysis_request analysis_request_from(const arguments& given, const fixed_hash* hash) {
  detail::analyzing::analysis_request request{
      .hash = given.text("--hash"),
      .key_bits = given.small_number("--key-bits", 1, 128),
      .table = given.choice("--table", detail::analyzing::analysis_table_names()),
      .defense = &detail::find_named(detail::defense_catalogue(),
                                     given.text("--defense").value_or("seeded-hash"), "defense"),
      .spelling = encoding_from(given),
      .seed = seed_from(given),
      .key_folder = given.text("--save-keys"),
      .progress = terminal_progress(),
      .parameters = hash_parameters_from(given)};
  if (hash != nullptr) {
    request.parameters.keys = hash->kind();
  }
  if (const std::optional<std::string> command = given.text("--hash-command")) {
    request.hash_command = detail::split_command(*command);
  }
  if (request.key_folder) {
    detail::make_folder(*request.key_folder);
  }
  return request;
}

std::vector<std::string> remarks_on(const detail::analyzing::key_dump& dump) {
  std::vector<std::string> remarks;
  for (const detail::analyzing::key_dump::source_file& file : dump.files()) {
    const std::string name = dump.files().size() > 1 ? file.name + ": " : "";
    for (const std::vector<std::string>* some : {&file.doubts, &file.notes}) {
      for (const std::string& remark : *some) {
        remarks.push_back(name + remark);
      }
    }
  }
  return remarks;
}

exit_code run_analyze(const arguments& given) {
  refuse_clashes(given);
  const std::unique_ptr<fixed_hash> hash = given.has("--hash") ? hash_from(given) : nullptr;
  const detail::analyzing::dump_options options{
      .field = given.text("--field"),
      .pattern = given.text("--pattern"),
      .lines = hash ? key_file_options_from(given, *hash) : key_file_options_from(given)};
  result_output output(given);
  const detail::analyzing::analysis_request request = analysis_request_from(given, hash.get());
  const detail::analyzing::key_dump dump =
      detail::analyzing::read_dumps(given.operands, options, request.progress);
  const std::vector<std::string> remarks = remarks_on(dump);
  if (hash && dump.keys().empty() && remarks.empty()) {
    throw input_error(detail::input_name(given.operands.front()) + " holds no keys");
  }
  const detail::record result = detail::analyzing::analyze_dump(dump, request);
  if (const bool is_on_screen = output.is_text() && !given.has("--output") && isatty(STDOUT_FILENO) == 1;
      !is_on_screen) {
    print_notes(remarks);
  }
  return output.deliver(result);
}

}  // namespace

command analyze_command() {
  const std::vector<option> finding_keys{
      {"--field", "PATH", "Read one field of JSON or JSON Lines, such as user.name."},
      {"--pattern", "REGEX", "Read each match in any text, or its first group (RE2's syntax)."}};
  const std::vector<option> knowing_the_table{
      {"--hash-command", "CMD", "Your own hash: a command that reads keys and prints one hash per line."},
      {"--table", "NAME", "The kind of table or the real container (default: try them all).",
       detail::analyzing::analysis_table_names()},
      key_bits_option(),
      {"--defense", "NAME", "With --hash: the defense to try on the same keys (default: seeded-hash).",
       detail::names_in(detail::defense_catalogue())},
      {"--save-keys", "DIR", "Save the keys that collide in DIR."},
      seed_option()};
  return {
      .name = "analyze",
      .summary = "Say whether a dump of keys is a flood, and which hash it was made for.",
      .examples = {"hashflood analyze body.json", "hashflood analyze access.log.gz --pattern 'user=(\\S+)'",
                   "hashflood analyze events.jsonl --field user.name --save-keys found",
                   "hashflood analyze ids.txt --hash division --buckets 1024"},
      .operands = {"FILE", "Keys as lines, CSV, JSON or any text; may be gzipped; - is standard input.", 1,
                   any_number},
      .options = finding_keys + key_file_flags() + hash_options() + knowing_the_table + result_options(),
      .run = run_analyze};
}

}  // namespace hashflood::cli
