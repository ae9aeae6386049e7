#pragma once

#include <map>

#include "check/runner.hpp"
#include "check/table/chosen_attacks.hpp"
#include "check/table/table_subject.hpp"

namespace hashflood::detail::checking {

/// One check of a table, under one meter. Its functions throw `meter_unusable` and `measurement_error`.
class table_check {
 public:
  table_check(table_session& session, const check_call& call) : session_(session), call_(call) {}

  /// Why a pass under this meter would mean nothing, as a clause. A failure would still be true.
  std::string blind_spot();
  /// Whether the meter counts anything at all, or ordinary keys fail with no need of it.
  bool can_find_a_failure();
  /// The text lacks its first line and the meter's.
  check_report run(const attack_choice& choice);

 private:
  struct viewed_table {
    viewed_table(table_session& session, std::size_t view)
        : table(session, view), attacker(table, session.settings.options.seed) {}

    table_subject table;
    adversary attacker;
  };

  viewed_table& through(std::size_t view) { return views_.try_emplace(view, session_, view).first->second; }
  void note_tried(std::span<const attack_result> results, const key_view& view);
  check_report failure(attack_result failed, const key_view& view);
  check_report pass();
  pass_basis basis();

  table_session& session_;
  const check_call& call_;
  std::map<std::size_t, viewed_table> views_;
  std::vector<attack_result> results_;
  check_report report_;
};

}  // namespace hashflood::detail::checking
