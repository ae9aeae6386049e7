// A trace draws tables of its own. On random scripts, each must count what the table that `run` measures
// does.
#include <gmock/gmock.h>

#include <hashflood/detail/tables/chained_table.hpp>
#include <hashflood/detail/tables/open_table.hpp>
#include <hashflood/detail/trace/trace.hpp>
#include <hashflood/skip_list_map.hpp>

namespace hashflood::detail::tracing {
namespace {

constexpr std::uint64_t twin_buckets = 23;

/// Of 20 keys, so that no table fills up.
script random_script(std::uint64_t seed, bool with_erases) {
  replay_source source(experiment_seed{seed});
  std::string lines;
  for (int line = 0; line < 60; ++line) {
    const std::string action(name_of(static_cast<verb>(source.next() % (with_erases ? 3 : 2))));
    lines += action + " " + std::to_string(source.next() % 20 * 46 % 101 * 3) + "\n";
  }
  memory_source text(lines);
  return read_script(text, {});
}

data_table traced_steps(const std::string& table, const script& played) {
  return trace_record({.table = table, .hash = {"division"}, .buckets = twin_buckets}, played)
      .sections[0]
      .table("steps");
}

std::uint64_t key_of(const script& played, std::size_t step) {
  return low_half(std::get<integer_keys>(played.keys)[played.steps[step].key]);
}

template <class Table>
  requires requires(Table table) { table.counts(); }
void expect_same_counts(const std::string& name, Table table, const script& played) {
  const data_table steps = traced_steps(name, played);
  ASSERT_EQ(steps.rows.size(), played.steps.size());
  for (std::size_t step = 0; step < played.steps.size(); ++step) {
    const std::array operations{&Table::insert, &Table::find, &Table::erase};
    table.reset_counts();
    const bool succeeded =
        (table.*operations.at(static_cast<std::size_t>(played.steps[step].action)))(key_of(played, step));
    const work_counts& work = table.counts();
    EXPECT_EQ(steps.at(step, "cost"),
              cell(work.insert.steps + work.hit.steps + work.miss.steps + work.erase.steps))
        << name << " " << step;
    EXPECT_EQ(succeeded, steps.at(step, "outcome") != cell("absent") &&
                             steps.at(step, "outcome") != cell("already there"));
  }
}

template <probing Kind>
void expect_same_probes(const std::string& name, const script& played) {
  const auto make = [](std::uint64_t slots) {
    return [slots](std::uint64_t key) { return probe_start(key % slots, 1 + key % (slots - 1)); };
  };
  expect_same_counts(
      name, open_table<Kind, std::uint64_t, decltype(make)>(make, {.buckets = twin_buckets}, markers::kept),
      played);
}

TEST(TraceTwins, HashTablesCountAlike) {
  const auto make = [](std::uint64_t buckets) {
    return [buckets](std::uint64_t key) { return key % buckets; };
  };
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    // On an erase, `chained_table` reorders the chain and a textbook does not.
    expect_same_counts("chained",
                       chained_table<std::uint64_t, decltype(make)>(make, {.buckets = twin_buckets}),
                       random_script(seed, false));
    const script played = random_script(seed, true);
    expect_same_probes<probing::linear>("linear-probing", played);
    expect_same_probes<probing::quadratic>("quadratic-probing", played);
    expect_same_probes<probing::double_hashing>("double-hashing", played);
  }
}

TEST(TraceTwins, SkipListsCompareAlike) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const script played = random_script(seed, true);
    const data_table steps = traced_steps("skip-list", played);
    skip_list_map<std::uint64_t, bool, std::less<>, replay_source> list{replay_source(trace_request().seed)};
    for (std::size_t step = 0; step < played.steps.size(); ++step) {
      std::size_t visits = 0;
      list.find(key_of(played, step), [&] { ++visits; });
      EXPECT_EQ(steps.at(step, "cost"), cell(visits)) << step;
      if (played.steps[step].action == verb::insert) {
        list.try_emplace(key_of(played, step));
      } else if (played.steps[step].action == verb::erase) {
        list.erase(key_of(played, step));
      }
    }
  }
}

}  // namespace
}  // namespace hashflood::detail::tracing
