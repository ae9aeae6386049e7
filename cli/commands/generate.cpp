#include <hashflood/craft.hpp>
#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/limits.hpp>
#include <hashflood/detail/record/key_listing.hpp>

#include "commands/commands.hpp"
#include "options/hash_options.hpp"
#include "options/key_options.hpp"
#include "options/result_output.hpp"
#include "options/seed_option.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

craft_request craft_request_from(const arguments& given) {
  given.required_text("--count");
  craft_request request{.count = *given.number("--count", 1),
                        .rules = key_rules_from(given),
                        .attack = given.text("--attack").value_or(""),
                        .bucket = given.number("--bucket"),
                        .seed = seed_from(given),
                        .threads = given.small_number("--threads", 1, detail::limits::threads).value_or(0),
                        .progress = terminal_progress()};
  request.budget = given.number("--budget", 1).value_or(request.budget);
  return request;
}

/// Refuses now what would otherwise fail at some key in the middle of the output.
void require_text_lines(key_rules& rules) {
  const std::string bytes = rules.prefix + alphabet_of(rules.alphabet) + rules.suffix;
  if (!detail::fits_text_lines({&bytes, 1})) {
    throw input_error(
        "--alphabet, --prefix or --suffix holds bytes that a text line cannot; add --encoding hex");
  }
  rules.min_length = std::max<std::size_t>(rules.min_length, 1);
}

exit_code deliver_crafted(const arguments& given, const fixed_hash& hash, const craft_request& request) {
  detail::require_listable(request.count);
  result_output output(given);
  const crafted_keys crafted = craft_keys(hash, request);
  detail::record result =
      detail::start_record("generate", "Keys that collide under " + std::string(hash.name()), request.seed);
  result.sections.push_back(detail::key_listing(hash, crafted.keys, encoding_from(given)));
  if (result.sections[0].table("keys").find_column("key_hex")) {
    throw input_error("this --format would alter some of the keys; use --encoding hex");
  }
  result.summary = "Made " + detail::counted(request.count, "key") +
                   (hash.parameters().buckets ? " for one bucket." : " with one hash value.");
  result.sections[0].facts.push_back({"attack", "Attack", crafted.attack});
  return output.deliver(result);
}

exit_code run_generate(const arguments& given) {
  const std::unique_ptr<fixed_hash> hash = hash_from(given);
  craft_request request = craft_request_from(given);
  const detail::key_encoding encoding = encoding_from(given);
  if (hash->kind() == key_kind::string && encoding == detail::key_encoding::text) {
    require_text_lines(request.rules);
  }
  if (format_from(given) != "text") {
    return deliver_crafted(given, *hash, request);
  }
  detail::output_file output(given.text("--output").value_or("-"));
  std::string lines;
  const auto flush = [&] {
    clear_progress();
    output.write(lines);
    lines.clear();
  };
  stream_keys(*hash, request, [&](const key_list& batch) {
    if (const auto* integers = std::get_if<integer_keys>(&batch)) {
      detail::append_key_lines(lines, *integers);
    } else {
      detail::append_key_lines(lines, std::get<string_keys>(batch), encoding);
    }
    if (lines.size() >= 1 << 16) {
      flush();
    }
  });
  flush();
  output.commit();
  return exit_code::done;
}

}  // namespace

command generate_command() {
  const std::vector<option> crafting{
      {"--count", "N", "How many keys to write."},
      {"--attack", "NAME", "How to make the keys (default: the fastest way that fits the rules).",
       detail::names_in(detail::attacks_for(detail::attack_use::generate))},
      {"--bucket", "B",
       "The bucket that the keys share. Without --buckets, their hash value (default: any)."}};
  const std::vector<option> running{
      encoding_option(),
      seed_option(),
      {"--threads", "N", "Threads for a search; the keys do not depend on it (default: all cores)."},
      {"--budget", "N",
       "The most candidates that a search may try (default: " + std::to_string(craft_request{}.budget) +
           ")."},
      format_option(),
      output_option()};
  return {.name = "generate",
          .summary = "Write distinct keys that collide under a hash, one per line.",
          .examples = {"hashflood generate --hash division --buckets 1000 --count 5",
                       "hashflood generate --hash java-string --count 10000 --alphabet alnum",
                       "hashflood generate --hash sha256 --buckets 1024 --count 100"},
          .options = hash_options() + crafting + key_rule_options() + running,
          .run = run_generate};
}

}  // namespace hashflood::cli
