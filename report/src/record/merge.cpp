#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/record/merge.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

/// Appends the items whose identity `into` does not hold yet.
template <class Item, std::invocable<const Item&> Identity>
void append_unseen(std::vector<Item>& into, const std::vector<Item>& items, Identity identity) {
  std::set<std::invoke_result_t<Identity, const Item&>> seen;
  for (const Item& item : into) {
    seen.insert(identity(item));
  }
  for (const Item& item : items) {
    if (!seen.contains(identity(item))) {
      into.push_back(item);
    }
  }
}

/// Joins each item to the one with its id, or else appends it.
template <class Item, std::invocable<Item&, const Item&> Join>
void join_by_id(std::vector<Item>& into, const std::vector<Item>& items, Join join) {
  for (const Item& item : items) {
    const auto twin =
        std::find_if(into.begin(), into.end(), [&](const Item& each) { return each.id == item.id; });
    if (twin == into.end()) {
      into.push_back(item);
    } else {
      join(*twin, item);
    }
  }
}

void join_tables(data_table& into, const data_table& table) {
  if (!std::equal(into.columns.begin(), into.columns.end(), table.columns.begin(), table.columns.end(),
                  [](const column& a, const column& b) { return a.id == b.id; })) {
    throw input_error("the shards disagree on the columns of the table " + quote(table.id));
  }
  append_unseen(into.rows, table.rows, [](const std::vector<cell>& row) {
    std::vector<cell::content> contents(row.size());
    std::transform(row.begin(), row.end(), contents.begin(), [](const cell& each) { return each.get(); });
    return contents;
  });
}

void join_sections(section& into, const section& part) {
  append_unseen(into.paragraphs, part.paragraphs, [](const std::string& text) { return text; });
  append_unseen(into.facts, part.facts,
                [](const fact& known) { return std::pair(known.id, known.value.get()); });
  join_by_id(into.tables, part.tables, join_tables);
  append_unseen(into.charts, part.charts,
                [](const chart& each) { return std::pair(each.table, each.title); });
  append_unseen(into.findings, part.findings,
                [](const finding& tested) { return std::tuple(tested.name, tested.status, tested.message); });
}

const record& most_severe(const std::vector<record>& records) {
  return *std::max_element(records.begin(), records.end(), [](const record& a, const record& b) {
    // An experiment has no findings, so only its verdict says that it floods.
    return std::pair(worst_status(a), a.verdict == "floods") <
           std::pair(worst_status(b), b.verdict == "floods");
  });
}

record join_shards(std::vector<record> shards) {
  std::sort(shards.begin(), shards.end(),
            [](const record& a, const record& b) { return a.part->index < b.part->index; });
  const unsigned count = shards.front().part->count;
  for (unsigned at = 0; at < std::max<std::size_t>(count, shards.size()); ++at) {
    if (at < shards.size() && shards[at].part->index == at) {
      throw input_error(fmt::format("shard {}/{} of {} is given twice", at, count, quote(shards[0].title)));
    }
    if (at == shards.size() || shards[at].part->index != at + 1) {
      throw input_error(fmt::format("shard {}/{} of {} is missing, or was run with another seed or target",
                                    at + 1, count, quote(shards[0].title)));
    }
  }
  record whole = most_severe(shards);
  whole.part.reset();
  whole.sections.clear();
  for (const record& each : shards) {
    join_by_id(whole.sections, each.sections, join_sections);
  }
  return whole;
}

bool are_shards_of_one_run(const record& a, const record& b) {
  return a.part && b.part && a.part->count == b.part->count &&
         std::tie(a.command, a.title, a.seed) == std::tie(b.command, b.title, b.seed);
}

std::string summary_of_runs(const std::vector<record>& runs) {
  std::map<std::string, std::size_t> with_verdict;
  for (const record& run : runs) {
    ++with_verdict[run.verdict];
  }
  std::vector<std::string> counts;
  counts.reserve(with_verdict.size());
  for (const auto& [verdict, count] : with_verdict) {
    counts.push_back(verdict.empty() ? fmt::format("{} with no verdict", count)
                                     : fmt::format("{} with the verdict “{}”", count, verdict));
  }
  return fmt::format("There are {}: {}.", counted(runs.size(), "result"), join(counts));
}

/// Each run opens with a section of its own, since runs may differ in seed and machine.
record one_after_another(const std::vector<record>& runs) {
  record all{.command = "report",
             .title = counted(runs.size(), "hashflood result"),
             .verdict = most_severe(runs).verdict,
             .summary = summary_of_runs(runs)};
  for (std::size_t index = 0; index < runs.size(); ++index) {
    const record& run = runs[index];
    section opening{
        .id = fmt::format("result-{}", index + 1), .title = run.title, .paragraphs = {run.summary}};
    if (!run.verdict.empty()) {
      opening.facts.push_back({"verdict", "Verdict", whole_verdict(run)});
    }
    if (run.seed) {
      opening.facts.push_back({"seed", "Experiment seed", to_decimal(run.seed->value())});
    }
    opening.facts.insert(opening.facts.end(), run.environment.begin(), run.environment.end());
    all.sections.push_back(opening);
    for (section part : run.sections) {
      part.id = opening.id + "-" + part.id;
      all.sections.push_back(std::move(part));
    }
  }
  return all;
}

}  // namespace

record merge_records(std::vector<record> records) {
  if (records.size() == 1) {
    return std::move(records.front());
  }
  std::vector<record> runs;
  while (!records.empty()) {
    const auto others = std::stable_partition(records.begin() + 1, records.end(), [&](const record& each) {
      return are_shards_of_one_run(records.front(), each);
    });
    runs.push_back(records.front().part ? join_shards({records.begin(), others}) : records.front());
    records.erase(records.begin(), others);
  }
  if (runs.empty()) {
    throw input_error("there is no record to report");
  }
  return runs.size() == 1 ? std::move(runs.front()) : one_after_another(runs);
}

}  // namespace hashflood::detail
