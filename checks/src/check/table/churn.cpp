#include "check/table/churn.hpp"

#include <algorithm>
#include <utility>

namespace hashflood::detail::checking {
namespace {

constexpr std::size_t rounds_per_batch = 16;
constexpr std::size_t misses_per_sample = 64;

double total_cost(const table_calls& calls) {
  double total = 0;
  for (const table_call& call : calls) {
    total += static_cast<double>(call.value);
  }
  return total;
}

/// The live keys are a window that slides over fresh ones. A round erases the oldest and inserts the next.
class sliding_keys {
 public:
  sliding_keys(metered_table& table, const step& churn)
      : table_(table),
        keys_(table.keep({})),
        live_(churn.least),
        never_inserted_(churn.count + churn.most + 2 * rounds_per_batch),
        oldest_(churn.count - churn.least) {
    table_.draw(never_inserted_ + misses_per_sample, keys_);
    table_.execute(keys_, calls_for({.count = churn.count}, {table_op::insert}));
    table_.execute(keys_, calls_for({.count = oldest_}, {table_op::erase}));
    first_misses_ = total_cost(sample_misses());
  }

  /// Goes on to round `end`, or until the extra work is that of `most_extra` ordinary rounds, or until the
  /// table is full of markers. Gives a few misses from each stage.
  table_calls replace_until(std::size_t end, std::size_t most_extra) {
    table_calls misses;
    const auto most_batches = static_cast<double>(most_extra) / rounds_per_batch;
    for (double extra = 0, next_sample = 0; oldest_ < end && extra <= usual_ * most_batches && !is_full_;) {
      const double cost = replace_batch(misses);
      usual_ = usual_ == 0 ? cost : usual_;
      extra += std::max(cost - 2 * usual_, 0.0);
      if (extra > next_sample) {
        next_sample = 1.5 * extra;
        is_full_ = has_stopped_filling();
      }
    }
    return is_full_ ? table_calls{} : misses;
  }

  table_calls sample_misses() {
    return table_.execute(
        keys_, calls_for({.first = never_inserted_, .count = misses_per_sample}, {table_op::find}));
  }

 private:
  double replace_batch(table_calls& misses) {
    table_calls calls;
    for (std::size_t round = 0; round < rounds_per_batch; ++round, ++oldest_) {
      calls.insert(calls.end(),
                   {call_for(table_op::erase, oldest_), call_for(table_op::insert, oldest_ + live_)});
    }
    calls.insert(calls.end(),
                 {call_for(table_op::find, oldest_ + live_), call_for(table_op::find, oldest_ + live_ + 1)});
    calls = table_.execute(keys_, std::move(calls));
    misses.insert(misses.end(), calls.end() - 2, calls.end());
    return total_cost(calls);
  }

  /// While a slot is unused, some misses end there early. Once none is, all are costly and stay as they are.
  /// Shards may differ in size by a factor of four.
  bool has_stopped_filling() {
    const table_calls misses = sample_misses();
    const double total = total_cost(misses);
    const double if_all_were_cheapest =
        static_cast<double>(std::ranges::min(misses, {}, &table_call::value).value) * misses_per_sample;
    const double earlier = std::exchange(latest_misses_, total);
    return if_all_were_cheapest > std::max(total / 4, 2 * first_misses_) && total < 1.1 * earlier;
  }

  metered_table& table_;
  key_list& keys_;
  std::size_t live_;
  std::size_t never_inserted_;
  std::size_t oldest_;
  double usual_ = 0;  ///< The cost of the first batch.
  // Each is the cost of one sample.
  double first_misses_ = 0;
  double latest_misses_ = 0;
  bool is_full_ = false;
};

}  // namespace

// A sound table clears its markers now and then, so the misses of the second half see every stage of that
// cycle. A table that never does would take far too long, so each half has a limit of work.
table_calls misses_under_churn(metered_table& table, const step& churn) {
  // Filling the table with markers takes about this many ordinary rounds of work.
  const std::size_t filling = churn.count * std::min<std::size_t>(churn.count / 2, 500);
  sliding_keys window(table, churn);
  window.replace_until(churn.most / 2, filling);
  table_calls misses = window.replace_until(churn.most, filling / 8);
  const table_calls last = window.sample_misses();
  misses.insert(misses.end(), last.begin(), last.end());
  return misses;
}

}  // namespace hashflood::detail::checking
