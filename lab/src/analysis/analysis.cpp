#include <filesystem>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/experiments/key_analysis.hpp>
#include <hashflood/detail/io/output_file.hpp>

#include "analysis/input/readers.hpp"
#include "analysis/sections.hpp"

namespace hashflood::detail::analyzing {
namespace {

/// The keys that the hash in question, if there is one, can take.
std::size_t usable_keys(const dump_keys& keys, const analysis_request& request) {
  const std::optional<key_kind> kind =
      request.hash ? make_hash(*request.hash, request.parameters)->kind() : request.parameters.keys;
  return kind == key_kind::integer ? keys.integers.size() : keys.strings.size();
}

/// With the chains of a named hash in detail, unless the table is one for which those say nothing.
record first_record(const key_dump& dump, const dump_keys& keys, const analysis_request& request) {
  const table_model* table = request.table ? &find_named(table_models(), *request.table, "table") : nullptr;
  const bool has_plain_slots =
      table == nullptr || (table->hashes.empty() && table->crowds != crowding::same_value);
  record result = start_record("analyze", "Are these keys a flood?", request.seed);
  result.sections = {{.id = "analysis",
                      .title = "The keys",
                      .facts = {{"keys", "Keys read", {}},
                                {"distinct", "Distinct keys", keys.strings.size()},
                                {"duplicates", "Duplicates, counted once", {}}}}};
  if (request.hash && request.defense != nullptr && has_plain_slots && usable_keys(keys, request) > 0) {
    const std::unique_ptr<fixed_hash> hash = make_hash(*request.hash, request.parameters);
    result = analyze_keys(
        keys.first(keys.strings.size(), hash->kind(), request.key_bits.value_or(hash->key_bits())), *hash,
        *request.defense, request.spelling, request.seed);
  }
  std::vector<fact>& facts = result.sections.front().facts;
  facts.at(0).value = dump.keys_read();
  facts.at(2).value = dump.keys_read() - keys.strings.size();
  if (!keys.integers.empty()) {
    facts.insert(facts.begin() + 3, {"integers", "Distinct integers", keys.integers.size()});
  }
  return result;
}

/// Why "no flood" cannot be said. Empty if it can.
std::string obstacle_to_a_pass(const key_dump& dump, std::size_t usable, const analysis_request& request,
                               const search_result& result) {
  for (const key_dump::source_file& file : dump.files()) {
    if (!file.doubts.empty()) {
      return (dump.files().size() > 1 ? quote(file.name) + ": " : "") + file.doubts.front();
    }
  }
  // Under one hash and size, the chains of any few keys are exact.
  const std::size_t needed = request.hash && request.parameters.buckets ? 2 : fewest_keys;
  if (usable < needed && dump.keys().size() >= needed) {
    return fmt::format(
        "Only {} of the keys are integers, and a verdict needs at least {}. For keys that are text, name a "
        "string hash, or leave out --hash and --keys.",
        usable, needed);
  }
  if (usable < needed) {
    return fmt::format(
        "The input gave {}, and a verdict needs at least {}. If the keys lie inside the lines, choose them "
        "with --pattern, --field or --column.",
        counted(dump.keys().size(), "distinct key"), needed);
  }
  return result.hashes_tried.empty()
             ? "No known hash of this table takes such keys. Pass --hash or --hash-command."
             : "";
}

std::string save_colliding_keys(const collision& found, const key_dump& dump,
                                const analysis_request& request) {
  string_keys keys;
  for (const std::uint32_t key : found.found.members) {
    keys.emplace_back(dump.keys()[key]);
  }
  const key_encoding encoding =
      found.kind == key_kind::integer || fits_text_lines(keys) ? key_encoding::text : key_encoding::hex;
  const std::string lines = key_lines(std::move(keys), encoding);
  // Named after the contents, so that the keys of another analysis are never overwritten.
  const std::filesystem::path path =
      std::filesystem::path(*request.key_folder) / fmt::format("colliding-{:08x}.{}",
                                                               std::hash<std::string>()(lines) & low_mask(32),
                                                               encoding == key_encoding::hex ? "hex" : "txt");
  write_file(path, lines);
  return path.string();
}

void add_flood(record& result, const search_result& found, const key_dump& dump,
               const analysis_request& request) {
  result.verdict = "flood";
  result.summary = flood_sentence(found.floods.front(), dump.keys().size());
  section& part = result.sections.emplace_back(flood_section(found, dump, request.spelling));
  if (request.key_folder) {
    part.facts.push_back(
        {"saved_keys", "Saved in", save_colliding_keys(found.floods.front(), dump, request)});
  }
}

void add_no_flood(record& result, const search_result& found, const key_dump& dump, const dump_keys& keys,
                  const analysis_request& request) {
  if (!found.collapses.empty()) {
    result.verdict = "uneven";
    result.summary = collapse_sentence(found);
    section& part = result.sections.emplace_back(collapse_section(found));
    if (request.key_folder) {
      part.facts.push_back(
          {"saved_keys", "Saved in", save_colliding_keys(found.collapses.front(), dump, request)});
    }
  } else if (result.verdict.empty()) {
    result.verdict = "no flood";
    result.summary = fmt::format("No sign of a flood in {}, under {}.", counted(keys.strings.size(), "key"),
                                 found.hashes_tried.size() == 1
                                     ? found.hashes_tried.front()
                                     : fmt::format("any of {} hashes", found.hashes_tried.size()));
  }
  if (!request.knows_hash() && !request.table) {
    result.sections.push_back(ranking_section(keys, request));
  }
  result.sections.push_back(tried_section(found));
}

}  // namespace

record analyze_dump(const key_dump& dump, const analysis_request& request) {
  const dump_keys keys(dump);
  const std::size_t usable = usable_keys(keys, request);
  const search_result found = usable == 0 ? search_result() : search_for_floods(keys, request);
  record result = first_record(dump, keys, request);
  result.sections.push_back(input_section(dump));
  finding_status status = finding_status::failed;
  if (!found.floods.empty()) {
    add_flood(result, found, dump, request);
  } else if (result.verdict != "flood") {
    const std::string obstacle = obstacle_to_a_pass(dump, usable, request, found);
    status = obstacle.empty() ? finding_status::passed : finding_status::unmeasured;
    if (obstacle.empty()) {
      add_no_flood(result, found, dump, keys, request);
    } else {
      result.verdict = "could not measure";
      result.summary = obstacle;
    }
  }
  result.sections.front().findings = {
      {"flood check", status, result.summary, status == finding_status::failed ? "flood" : ""}};
  return result;
}

}  // namespace hashflood::detail::analyzing
