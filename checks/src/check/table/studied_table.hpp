#pragma once

#include <hashflood/detail/check/learners.hpp>

#include "check/meters/meter.hpp"
#include "check/table/metered_table.hpp"

namespace hashflood::detail::checking {

/// A table as a learner sees it.
class studied_table final : public probed_table {
 public:
  studied_table(metered_table& table, const job_order& order, job_notes& notes)
      : table_(table),
        notes_(notes),
        most_work_(static_cast<double>(order.step_limit) / 2),
        most_lookups_(static_cast<double>(all_meters()[order.meter].facts.search_lookups)) {}

  void draw(std::size_t count, key_list& keys) override { table_.draw(count, keys); }
  void draw_lower_case(bool only) override { table_.draw_lower_case(only); }

  std::span<const std::uint64_t> miss_costs(const key_list& keys) override {
    const std::size_t count = key_count(keys);
    while (finds_.size() < count) {
      finds_.push_back(call_for(table_op::find, finds_.size()));
    }
    table_.execute_batch(keys, std::span(finds_).first(count));
    costs_.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      costs_[i] = finds_[i].answer == call_answer::no ? finds_[i].value : 0;
    }
    lookups_ += count;
    return costs_;
  }

  bool insert(const key_list& keys) override {
    const step all{.count = key_count(keys)};
    const key_list& kept = table_.keep(keys);
    table_.execute(kept, calls_for(all, {table_op::insert}));
    lookups_ += all.count;
    // What an insertion returns may mean anything.
    return all.count == 0 ||
           table_.execute(kept, {call_for(table_op::find, all.count - 1)})[0].answer == call_answer::yes;
  }

  void renew() override { table_.renew(); }

  double budget_used() const override {
    return std::max(static_cast<double>(table_.spent()) / most_work_,
                    static_cast<double>(lookups_) / most_lookups_);
  }

  void note(const key_list& key, std::uint64_t cost) override { notes_.add(key, cost); }

 private:
  metered_table& table_;
  job_notes& notes_;
  double most_work_;
  double most_lookups_;
  std::uint64_t lookups_ = 0;
  table_calls finds_;
  std::vector<std::uint64_t> costs_;
};

}  // namespace hashflood::detail::checking
