// A short, seeded run of each container fuzzer. `scripts/fuzz` makes the long, guided one.
#include "containers/containers.hpp"

#include <algorithm>
#include <string>

#include <gtest/gtest.h>

#include <hashflood/experiment_seed.hpp>

namespace hashflood::test {
namespace {

script_events run_seeded_scripts(script_events (*exercise)(std::string_view)) {
  script_events total;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    replay_source random(experiment_seed{seed});
    std::string input(random.next() % 800, '\0');
    std::generate(input.begin(), input.end(), [&random] { return static_cast<char>(random.next()); });
    const script_events events = exercise(input);
    total.exceptions += events.exceptions;
    total.reentries += events.reentries;
    total.rekeyings += events.rekeyings;
    total.most_elements = std::max(total.most_elements, events.most_elements);
  }
  EXPECT_GT(total.exceptions, 10U);
  EXPECT_GT(total.most_elements, 150U);
  return total;
}

TEST(ContainerScripts, GuardedMapAgreesWithItsTwin) {
  const script_events events = run_seeded_scripts(exercise_guarded_map);
  EXPECT_GT(events.reentries, 100U);
  EXPECT_GT(events.rekeyings, 100U);
}

TEST(ContainerScripts, GuardedSetAgreesWithItsTwin) {
  const script_events events = run_seeded_scripts(exercise_guarded_set);
  EXPECT_GT(events.reentries, 100U);
  EXPECT_GT(events.rekeyings, 100U);
}

TEST(ContainerScripts, SkipListMapAgreesWithItsTwin) {
  EXPECT_GT(run_seeded_scripts(exercise_skip_list_map).reentries, 100U);
}

TEST(ContainerScripts, StaticMapAgreesWithItsTwin) { run_seeded_scripts(exercise_static_map); }

}  // namespace
}  // namespace hashflood::test
