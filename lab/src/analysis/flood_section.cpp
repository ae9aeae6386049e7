#include <cmath>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>

#include "analysis/sections.hpp"

namespace hashflood::detail::analyzing {
namespace {

std::string what_they_share(const crowd& found) {
  const std::string size = with_commas(found.table_size);
  const std::string groups = found.groups == 1 ? "one" : with_commas(found.groups);
  switch (found.shares) {
    case crowd::sharing::value:
      return fmt::format("share {} hash value{}", groups, found.groups == 1 ? "" : "s");
    case crowd::sharing::slot:
      return fmt::format("share {} of {} buckets", groups, size);
    default:
      return fmt::format("form one cluster in {} slots", size);
  }
}

/// A whole value collides in every table.
std::string where(const collision& flood) {
  const bool is_general = flood.table->hashes.empty() || flood.table->has_hash(flood.hash);
  return flood.found.shares == crowd::sharing::value
             ? ""
             : fmt::format(" in {}{}", is_general ? "" : "a table with the sizes of ", flood.table->title);
}

std::uint64_t rounded(double count) { return static_cast<std::uint64_t>(std::llround(count)); }

std::string cost_sentence(const collision& flood) {
  const std::string_view step = flood.found.shares == crowd::sharing::cluster ? "probe" : "comparison";
  if (flood.cost) {
    return fmt::format("A lookup takes {} {}s, which is {} times as many as with a good hash.",
                       cell(flood.cost->per_hit).display(), step, cell(flood.cost->slowdown()).display());
  }
  const auto keys = static_cast<double>(flood.found.members.size());
  return fmt::format("Inserting these keys takes {}, or {} per key. An ordinary key takes about one.",
                     counted(rounded(flood.found.steps), step),
                     with_commas(rounded(flood.found.steps / keys)));
}

void add_advice(const collision& flood, section& part) {
  if (flood.shows_intent) {
    part.facts.push_back({"what_to_do_now", "What to do now",
                          "Find who sent these keys, and limit the number of keys per request."});
  }
  part.facts.push_back(
      {"cure", "The cure",
       "Give the table a hash with a secret seed: SipHash, or in C++ hashflood::seeded_hash or "
       "hashflood::guarded_map. A sorted map also works. A seed for the present hash may not be enough, "
       "since some collisions hold under every seed."});
}

data_table examples_of(const collision& flood, const key_dump& dump, key_encoding spelling) {
  constexpr std::size_t most_rows = 5;
  constexpr std::size_t most_bytes = 56;
  data_table table{"examples", "The first colliding keys", {{"line", "Line"}, {"key", "Key"}}};
  const bool names_files = dump.files().size() > 1;
  if (names_files) {
    table.columns.push_back({"file", "File"});
  }
  for (const std::uint32_t key :
       std::span(flood.found.members).first(std::min(most_rows, flood.found.members.size()))) {
    const std::string text =
        spelling == key_encoding::hex ? to_hex(dump.keys()[key]) : std::string(dump.keys()[key]);
    // As text, so that a line number has no comma and can be pasted into an editor.
    table.rows.push_back(
        {to_decimal(dump.line_of(key)), text.size() > most_bytes ? text.substr(0, most_bytes) + "…" : text});
    if (names_files) {
      table.rows.back().emplace_back(dump.file_of(key).name);
    }
  }
  return table;
}

}  // namespace

std::string flood_sentence(const collision& flood, std::size_t distinct_keys) {
  return fmt::format("These keys {} {}: {} of {} {}{}.",
                     flood.shows_intent ? "were made to collide under" : "flood your table under", flood.hash,
                     with_commas(flood.found.members.size()), counted(distinct_keys, "key"),
                     what_they_share(flood.found), where(flood));
}

section flood_section(const search_result& result, const key_dump& dump, key_encoding spelling) {
  const collision& flood = result.floods.front();
  const hash_use* use = use_of(flood.hash);
  const bool is_real_table = flood.table->has_hash(flood.hash);
  section part{.id = "flood", .title = "The flood", .facts = {{"hash", "Hash", flood.hash}}};
  if (use != nullptr) {
    part.facts.push_back({"used_by", "Used by", use->users});
  }
  if (flood.found.shares != crowd::sharing::value) {
    part.facts.push_back({"table", "Table", where(flood).substr(4)});
    part.facts.push_back({"buckets", "Buckets", flood.found.table_size});
  }
  part.facts.push_back({"colliding_keys", "Keys that collide", flood.found.members.size()});
  if (flood.found.by_chance >= 0.5) {
    part.facts.push_back({"by_chance", "Of those, by chance", rounded(flood.found.by_chance)});
  }
  std::vector<std::string> others;
  for (const collision& other : std::span(result.floods).subspan(1)) {
    if (2 * other.found.steps >= flood.found.steps) {
      const bool needs_table = other.found.shares != crowd::sharing::value;
      others.push_back(needs_table ? fmt::format("{} in {}", other.hash, other.table->name) : other.hash);
    }
  }
  if (!others.empty()) {
    part.facts.push_back({"other_hashes", "Also collide under", join(others)});
  }
  part.facts.push_back({"cost", "Cost", cost_sentence(flood)});
  const std::string_view of_hash = use != nullptr ? use->remark : "";
  if (const std::string_view remark =
          is_real_table && !flood.table->remark.empty() ? flood.table->remark : of_hash;
      !remark.empty()) {
    part.facts.push_back({"remark", "Note", remark});
  }
  if (!flood.shows_intent) {
    part.facts.push_back(
        {"cause", "Cause",
         std::string(trim("Nothing shows that the keys were made for this. " + flood.ordinary_cause))});
  }
  add_advice(flood, part);
  part.tables = {examples_of(flood, dump, spelling)};
  return part;
}

std::string collapse_sentence(const search_result& result) {
  const collision& worst = result.collapses.front();
  const std::string harm =
      worst.cost
          ? fmt::format("they make {} {} times slower under {}", worst.table->title,
                        cell(worst.cost->slowdown()).display(), worst.hash)
          : fmt::format("under {}, {} of them {}{}", worst.hash, with_commas(worst.found.members.size()),
                        what_they_share(worst.found), where(worst));
  const bool has_others =
      std::any_of(result.collapses.begin(), result.collapses.end(),
                  [&worst](const collision& other) { return other.cost && other.table != worst.table; });
  return fmt::format("Nothing shows that these keys are an attack, but {}.{}", harm,
                     has_others ? " They slow other tables too." : "");
}

section collapse_section(const search_result& result) {
  section part{.id = "collapse", .title = "Where these keys collapse a table"};
  const auto explained = std::find_if(result.collapses.begin(), result.collapses.end(),
                                      [](const collision& slowed) { return !slowed.ordinary_cause.empty(); });
  part.paragraphs = {(explained != result.collapses.end()
                          ? explained->ordinary_cause
                          : "The keys follow a pattern that a weak hash keeps.") +
                     " That needs no attacker, but one could send the same. If your table is one of these, "
                     "pass --table to count "
                     "this as a flood, and give the table a hash with a secret seed."};
  data_table table{"collapses",
                   "",
                   {{"table", "Table"},
                    {"hash", "Hash"},
                    {"slowdown", "Times slower"},
                    {"worst", "Keys in the worst place"}}};
  for (const collision& slowed : result.collapses) {
    const auto is_same = [&](const std::vector<cell>& row) {
      return row[0] == slowed.table->name && row[1] == slowed.hash;
    };
    if (std::none_of(table.rows.begin(), table.rows.end(), is_same) &&
        (slowed.cost || !result.collapses.front().cost)) {
      table.rows.push_back({slowed.table->name, slowed.hash,
                            slowed.cost ? cell(slowed.cost->slowdown()) : cell(),
                            slowed.found.members.size() / slowed.found.groups});
    }
  }
  part.tables = {table};
  return part;
}

}  // namespace hashflood::detail::analyzing
