#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "check/bug_report.hpp"
#include "check/program/gauge.hpp"

// Judges key sets against a program.
//
// Counting is slow, so CPU time screens: one native run on enough keys that a flood dwarfs the noise. Time
// can only raise a suspicion; the meter then measures each workload at rising sizes, and the rule decides.
// Every run is a new process, so a failure has recurred under several seeds before it is reported.
namespace hashflood::detail::checking {

struct screening {
  std::string variant;
  std::size_t keys = 0;
  double seconds = 0;
  double control_seconds = 0;
};

struct metered_cost {
  std::string variant;
  workload work = workload::insert;
  cost_point point{};
};

/// All that one attack showed.
struct examination {
  std::vector<screening> screened{};
  std::vector<metered_cost> metered{};
  std::vector<evidence> found{};  ///< At most one a workload.

  /// Why an attack that ran had no keys to try.
  std::string came_to_nothing{};

  /// A sentence that a pass must come with.
  std::string caveat{};

  /// Whether more variants could add nothing.
  bool settled() const { return !found.empty() && found.front().result != outcome::refused_cleanly; }
};

class examiner {
 public:
  explicit examiner(program_runner& runner) : runner_(runner), gauge_(runner) {}

  /// Sizes the screening to the program. Throws `measurement_error` if it does nothing with its keys. Gives a
  /// failure if it cannot cope even with ordinary ones.
  examination examine_ordinary_keys();

  void examine(const key_recipe& recipe, examination& so_far);
  /// For saved or learned keys, which fit one size of table. They are always metered.
  void examine_fixed(const std::string& label, const key_list& keys, examination& so_far);

  program_runner& runner() { return runner_; }
  cost_gauge& gauge() { return gauge_; }

 private:
  std::optional<key_pair> keys_from(const key_recipe& recipe, std::size_t count) const;
  bool ordinary_cost_grows(std::size_t count, examination& so_far);
  /// Whether the keys took long enough to be worth metering. Records crashes and refusals.
  bool screen(const std::string& label, const key_pair& pair, examination& so_far);
  /// Calls `meter`. If a run fails in it, and the program always fails on `keys`, records that instead.
  void meter_or_find_failure(const std::string& label, const key_list& keys, examination& so_far,
                             const std::function<void()>& meter);
  void meter_ladder(const key_recipe& recipe, workload work, examination& so_far);

  program_runner& runner_;
  cost_gauge gauge_;
  std::map<std::string, child_result> controls_;
};

}  // namespace hashflood::detail::checking
