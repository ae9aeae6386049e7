// A suspicion becomes a verdict only if it shows again in fresh processes.
#include <algorithm>

#include "check/table/ladder.hpp"

namespace hashflood::detail::checking {
namespace {

/// Under a seed that is constant or applied after hashing, learned keys keep half their cost or more in
/// another process. A weakly seeded hash keeps a small share that varies by chance, and so would the verdict.
double recurring_ratio(test_bench& bench, const ladder_rules& rules, const evidence& found,
                       const observation& witness) {
  constexpr double least_share = 0.4;
  const double usual = 0.75 * rules.least_ratio;
  if (!rules.is_search() || found.result != outcome::floods) {
    return usual;
  }
  const double own = bench.observe(witness.tried, host_team::adversary).ratio(found.work);
  return std::clamp(1 + least_share * (own - 1), usual, 4 * rules.least_ratio);
}

}  // namespace

bool recurs(test_bench& bench, const ladder_rules& rules, const evidence& found, const observation& witness) {
  const double least_ratio = recurring_ratio(bench, rules, found, witness);
  const auto again = [&](std::size_t victim) {
    const observation seen = bench.observe(witness.tried, victim);
    if (found.result == outcome::floods) {
      return seen.shown == symptom::unfinished || seen.ratio(found.work) >= least_ratio;
    }
    return witness.shown == symptom::unseen_work ? seen.unexplained_time() >= unseen_time
                                                 : seen.shown == witness.shown;
  };
  // Each repeat of a hang costs its whole time limit, and no unlucky seed causes one.
  const int needed = witness.shown == symptom::no_memory ? 2 : 4;
  return confirmed(bench, again, witness.result.end == job_end::over_time ? 1 : needed);
}

bool confirmed(test_bench& bench, const std::function<bool(std::size_t)>& shows_again, int needed) {
  bench.team().complete();
  int failures = 0;
  // From the last, since the first victim may be the one that raised the suspicion.
  for (std::size_t victim = host_team::last_victim; needed > 0 && failures < 2; --victim) {
    shows_again(victim) ? --needed : ++failures;
  }
  return needed == 0;
}

void note_confirmation(test_bench& bench, evidence& found, bool learned) {
  const host_team::origin hosts = bench.team().hosts();
  found.remark += found.remark.empty() ? "" : "; ";
  found.remark +=
      hosts == host_team::origin::fresh ? "confirmed in fresh processes" : "confirmed in forks only";
  if (learned && hosts == host_team::origin::forks_for_want_of_fresh &&
      found.result != outcome::refused_cleanly) {
    found.result = outcome::could_not_measure;
    found.remark += ", which share a seed per process. A second run of this program did not reach this check";
  }
}

}  // namespace hashflood::detail::checking
