#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <hashflood/check_report.hpp>
#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/check/judge.hpp>
#include <hashflood/detail/progress.hpp>

#include "check/diagnosis.hpp"

// The runner makes the runs that the judge asks for, attack by attack. It alone knows about order.
namespace hashflood::detail::checking {

/// What one variant did to one workload.
struct evidence {
  outcome result = outcome::resists;
  std::string variant{};
  workload work = workload::insert;
  std::string_view unit{};
  std::size_t keys = 0;
  judgement judged{};
  std::string remark{};  ///< A sentence, where the costs do not tell it all.
  key_list key_set{};
  diagnosis blame{};
};

struct screening {
  std::string variant;
  std::size_t keys = 0;
  double seconds = 0;
  double control_seconds = 0;
};

struct attack_result {
  const attack_entry* attack = nullptr;
  std::vector<screening> screened{};  ///< One for each variant that ran.
  std::vector<evidence> slowdowns{};  ///< The bounded ones.
  std::optional<evidence> found{};    ///< A failure, or else a clean refusal.
  std::string found_nothing{};
  std::string caveat{};
  std::string not_tried{};        ///< Why the attack, or a part of it, was not tried, as a clause.
  bool was_left_open = false;     ///< It was put off, and another attack failed first.
  bool has_keys_waiting = false;  ///< Its long keys come last, and the check has not got to them.
  bool gave_up = false;
  std::string error{};  ///< Why the attack has no result.

  bool ran() const { return found || (!gave_up && (!screened.empty() || !found_nothing.empty())); }
  bool failed() const { return found && found->result != outcome::refused_cleanly; }
};

struct runner_options {
  bool keeps_going = false;  ///< After a failure.
  progress_listener progress{};
};

/// One result for each attack that it got to. Ordinary keys always go first, since no control is fair in a
/// subject that fails on them; if they were not asked for, they have a result only in that case.
std::vector<attack_result> run_attacks(adversary& attacker, std::span<const attack_entry> attacks,
                                       const runner_options& options);

/// The result that decides the verdict: a failure, else an error, else a clean refusal. Null if there is
/// none.
const attack_result* deciding_result(std::span<const attack_result> results);

/// "The worst bounded slowdown was 3.1 times…", or nothing if no attack slowed the subject.
std::string describe_worst_slowdown(std::span<const attack_result> results);

}  // namespace hashflood::detail::checking
