#include "analysis/sections.hpp"

#include <bit>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/hashes/catalogue.hpp>
#include <hashflood/detail/modular.hpp>
#include <hashflood/detail/tables/expected_cost.hpp>

#include "experiments/bucket_spread.hpp"

namespace hashflood::detail::analyzing {

section input_section(const key_dump& dump) {
  // A record holds only so many facts.
  constexpr std::size_t most_facts = 900;
  section part{.id = "input", .title = "The input"};
  const auto add = [&part](const std::string& id, const std::string& label, const std::string& text) {
    const auto earlier = std::count_if(part.facts.begin(), part.facts.end(),
                                       [&](const fact& known) { return known.label == label; });
    part.facts.push_back({earlier == 0 ? id : fmt::format("{}_{}", id, earlier + 1), label, text});
  };
  std::size_t listed = 0;
  for (; listed < dump.files().size() && part.facts.size() < most_facts; ++listed) {
    const key_dump::source_file& file = dump.files()[listed];
    add("file", "File", file.name);
    for (const std::vector<std::string>* remarks : {&file.doubts, &file.notes}) {
      for (const std::string& remark : *remarks) {
        add("note", "Note", remark);
      }
    }
  }
  if (listed < dump.files().size()) {
    part.facts.push_back({"more_files", "More files", dump.files().size() - listed});
  }
  return part;
}

section ranking_section(const dump_keys& keys, const analysis_request& request) {
  const key_kind kind =
      request.parameters.keys.value_or(keys.are_mostly_integers() ? key_kind::integer : key_kind::string);
  const key_list sample = keys.first(sampled_keys, kind, 64);
  const auto count = static_cast<double>(key_count(sample));
  const std::uint64_t usual_size = request.parameters.buckets.value_or(std::bit_ceil(key_count(sample)));
  data_table table{"ranking",
                   "",
                   {{"hash", "Hash", column_role::key},
                    {"hit_cost", "Keys compared per hit"},
                    {"ratio", "Ratio to a random function"},
                    {"longest_chain", "Longest chain"}}};
  for (const hash_entry& entry : hash_catalogue()) {
    if (entry.kind == kind || (entry.takes_both_kinds && kind == key_kind::integer)) {
      const std::uint64_t size =
          entry.needs_buckets && !request.parameters.buckets ? prime_at_least(usual_size) : usual_size;
      const bucket_spread spread(hash_all(*make_hash(entry.name, {.buckets = size, .keys = kind}), sample),
                                 static_cast<double>(size));
      table.rows.push_back({entry.name, spread.hit_cost(),
                            spread.hit_cost() / ideal_chaining(count, static_cast<double>(size)).hit,
                            spread.longest_chain()});
    }
  }
  std::stable_sort(table.rows.begin(), table.rows.end(),
                   [](const auto& a, const auto& b) { return a[2].number() < b[2].number(); });
  const bool has_primes = kind == key_kind::integer && !request.parameters.buckets;
  return {.id = "ranking",
          .title = "The hashes, from the most even spread to the least",
          .paragraphs = {fmt::format(
              "This is for the first {} in {} chains{}. An even spread is no defense: anyone can craft "
              "keys for a hash without a secret.",
              counted(key_count(sample), kind == key_kind::integer ? "integer" : "key"),
              with_commas(usual_size), has_primes ? ", or the next prime for division and linear" : "")},
          .tables = {table}};
}

section tried_section(const search_result& result) {
  return {.id = "tried",
          .title = "What was tried",
          .paragraphs = {"Keys that were made for another hash, or for a seed that is not the default, look "
                         "ordinary here. To "
                         "try your own hash, pass --hash-command."},
          .facts = {{"hashes", "Hashes", join(result.hashes_tried)},
                    {"tables", "Tables", join(result.tables_tried)}}};
}

}  // namespace hashflood::detail::analyzing
