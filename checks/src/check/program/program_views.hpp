#pragma once

#include <deque>

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/check/key_views.hpp>

#include "check/program/accepted_keys.hpp"

namespace hashflood::detail::checking {

/// The ways in which attacks see a program's keys: each field alone, in each range that may take a path of
/// its own, such as small integers.
class program_views {
 public:
  program_views(const adversary& attacker, const accepted_keys& accepted);

  /// The attack, with its variants for each view that it suits. They run on the whole subject.
  attack_entry across_views(attack_entry attack);
  /// For saved keys, which may come from any range.
  attack_entry on_widest_keys(attack_entry attack);

 private:
  /// The subject, for keys of one view.
  class viewed_program final : public subject {
   public:
    viewed_program(const adversary& whole, key_view seen, bool is_usual_range)
        : view(std::move(seen)),
          is_usual(is_usual_range),
          attacker(*this, whole.seed(), whole.told_buckets()),
          whole_(whole.target()) {}

    const key_schema& schema() const override { return view.schema; }
    subject_abilities can() const override { return whole_.can(); }
    meter_facts meter(run_purpose purpose) const override { return whole_.meter(purpose); }
    size_plan sizes() const override { return whole_.sizes(); }
    process_origin origin() const override { return whole_.origin(); }
    run_result run(const script& operations, const run_request& request) override;
    void start_together(unsigned victims) override { whole_.start_together(victims); }
    std::vector<std::string> code_files() const override { return whole_.code_files(); }
    std::size_t sets_per_look(std::size_t keys) const override { return whole_.sets_per_look(keys); }

    key_view view;
    bool is_usual;
    adversary attacker;

   private:
    subject& whole_;
  };

  attack_plan plan_for(const attack_entry& attack);

  std::deque<viewed_program> views_;
  viewed_program widest_;
};

}  // namespace hashflood::detail::checking
