#include "check/table/script_player.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <numeric>

#include <hashflood/detail/uniform.hpp>

#include "check/table/churn.hpp"
#include "check/table/studied_table.hpp"

namespace hashflood::detail::checking {
namespace {

double thread_nanoseconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return 1e9 * static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec);
}

/// The mean cost of the calls that do `op`. Two such means seldom differ by more than four standard errors.
reading mean_of(const table_calls& calls, table_op op) {
  double count = 0;
  double sum = 0;
  double squares = 0;
  for (const table_call& call : calls) {
    const double cost = call.op == op ? static_cast<double>(call.value) : 0;
    count += call.op == op ? 1 : 0;
    sum += cost;
    squares += cost * cost;
  }
  count = std::max(count, 1.0);
  return {sum / count, 4 * std::sqrt(std::max(squares - sum * sum / count, 0.0)) / count};
}

class script_player {
 public:
  script_player(const job& task, const table_setup& setup, std::unique_ptr<table_instance> table,
                job_memory& memory)
      : job_(task),
        keys_(task.operations.keys),
        parses_(setup.maker.can.parses),
        figures_(memory.figures),
        notes_(memory.notes),
        inserted_(key_count(keys_), call_answer::pending),
        table_(task, setup, std::move(table), memory.figures) {}

  job_values play() && {
    for (const step& next : job_.operations.steps) {
      figures_.running = next.measures.value_or(figures_.running);
      perform(next);
    }
    return std::move(values_);
  }

 private:
  void perform(const step& next) {
    switch (next.what) {
      case action::insert:
        return parses_ ? parse(next) : insert(next);
      case action::find:
        return find(next);
      case action::replace:
        return record(next, execute(next, {table_op::erase, table_op::insert}), table_op::erase);
      case action::erase:
        return record(next, execute(next, {table_op::erase}), table_op::erase);
      case action::drain:
        return record(next, execute(next, {table_op::erase_first}), table_op::erase_first);
      case action::hash:
        return hash(next);
      case action::watch_growth:
        return list(execute(next, {table_op::insert, table_op::count_buckets}));
      case action::renew:
        return table_.renew();
      case action::copy:
      case action::shuffled_copy:
        return copy(next);
      case action::churn:
        return record(next, misses_under_churn(table_, next), table_op::find);
      case action::try_groups:
        return try_groups(next);
      case action::learn:
        studied_table studied(table_, job_.order, notes_);
        return learn(studied, {static_cast<learner>(next.first), next.count, next.least});
    }
  }

  table_calls execute(const step& keys, std::initializer_list<table_op> ops) {
    return table_.execute(keys_, calls_for(keys, ops));
  }

  void list(const table_calls& calls) {
    for (const table_call& call : calls) {
      values_.push_back(call.value);
    }
  }

  /// In parts, since fresh memory for half a million calls would cost more than their hashes.
  void hash(const step& next) {
    constexpr std::size_t part = 4096;
    values_.reserve(values_.size() + next.count);
    for (std::size_t done = 0; done < next.count; done += part) {
      const step some{.first = next.first + done * next.stride,
                      .count = std::min(part, next.count - done),
                      .stride = next.stride};
      list(execute(some, {table_op::hash}));
    }
  }

  void record(const step& done, const table_calls& calls, table_op op) {
    if (done.measures) {
      figures_.costs[*done.measures] = mean_of(calls, op);
    }
    for (std::size_t i = 0; done.lists_costs && i < calls.size(); ++i) {
      values_.push_back(calls[i].answer == call_answer::no ? calls[i].value : 0);
    }
  }

  void record_time(double start, std::size_t keys) {
    // A few page faults or a cold cache take this long.
    constexpr double disturbance = 50'000;
    const auto count = static_cast<double>(keys);
    figures_.costs[workload::hit_time] = {(thread_nanoseconds() - start) / count, disturbance / count};
  }

  void insert(const step& next) {
    constexpr std::size_t batch = metered_table::batch;
    table_calls calls = calls_for(next, {table_op::insert});
    if (next.measures) {
      table_.start_weighing(next.count);
    }
    for (std::size_t first = 0; first < calls.size(); first += batch) {
      const std::span<table_call> some =
          std::span(calls).subspan(first, std::min(batch, calls.size() - first));
      table_.execute_batch(keys_, some);
      if (!job_.operations.may_drop_keys) {
        note_answers(some);
      }
    }
    table_.weigh();
    record(next, calls, table_op::insert);
  }

  /// `false` may also mean that the key was there already, or nothing at all, so a few such keys are looked
  /// up.
  void note_answers(std::span<const table_call> inserts) {
    std::size_t doubts = 0;
    for (const table_call& call : inserts) {
      inserted_[call.key] = call.answer;
      if (call.answer != call_answer::yes && ++doubts <= fewest_refused) {
        figures_.turned_away +=
            execute({.first = call.key, .count = 1}, {table_op::find})[0].answer != call_answer::yes ? 1U
                                                                                                     : 0U;
      }
    }
  }

  table_call parse_keys(std::size_t first, std::size_t count) {
    table_call call = call_for(table_op::parse, first);
    call.value = count;
    return table_.execute(keys_, {call}).front();
  }

  /// A measured parse takes all keys so far in one call, which is charged to those of this step.
  void parse(const step& next) {
    if (next.lists_costs) {
      values_.push_back(parse_keys(next.first, next.count).value);
    } else if (next.measures) {
      const double start = thread_nanoseconds();
      const table_call call = parse_keys(0, next.first + next.count);
      record_time(start, next.count);
      figures_.costs[*next.measures] = {static_cast<double>(call.value) / static_cast<double>(next.count)};
      const bool was_refused = call.answer != call_answer::yes && !job_.operations.may_drop_keys;
      figures_.refused = figures_.turned_away = was_refused ? next.first + next.count : 0;
    }
  }

  void find(const step& next) {
    const bool are_hits = next.measures == workload::hit;
    const double start = are_hits ? thread_nanoseconds() : 0;
    const table_calls calls = execute(next, {table_op::find});
    if (are_hits) {
      record_time(start, next.count);
    }
    record(next, calls, table_op::find);
    for (const table_call& call : calls) {
      figures_.phantoms += next.measures == workload::miss && call.answer == call_answer::yes ? 1U : 0U;
      if (are_hits && call.answer != call_answer::yes) {
        const bool silent = inserted_[call.key] == call_answer::yes && call.answer == call_answer::no;
        ++(silent ? figures_.lost : figures_.refused);
      }
    }
  }

  void try_groups(const step& next) {
    table_calls calls(next.count * (next.stride + 1));
    for (std::size_t group = 0, at = 0; group < next.count; ++group) {
      const std::size_t first = next.first + group * next.stride;
      const std::size_t last = first + next.stride - 1;
      calls[at++] = call_for(table_op::find, last);
      for (std::size_t key = first; key <= last; ++key) {
        calls[at++] = call_for(key == last ? table_op::find : table_op::insert, key);
      }
    }
    calls = table_.execute(keys_, std::move(calls));
    std::erase_if(calls, [](const table_call& call) { return call.op != table_op::find; });
    record({.lists_costs = true}, calls, table_op::find);
  }

  void copy(const step& next) {
    listed_ = table_.contents();
    table_calls calls = calls_for({.count = listed_.count}, {table_op::insert});
    if (next.what == action::shuffled_copy) {
      shuffle(calls, table_.source());
    }
    calls.resize(std::min(calls.size(), next.most));
    table_.renew();
    execute(next, {table_op::insert});
    calls = table_.execute(keys_, std::move(calls), listed_.keys.get());
    copied_.insert(copied_.end(), calls.begin(), calls.end());
    record(next, copied_, table_op::insert);
  }

  const job& job_;
  const key_list& keys_;
  bool parses_;
  job_figures& figures_;
  job_notes& notes_;
  std::vector<call_answer> inserted_;
  job_values values_;
  table_calls copied_;  ///< By all steps so far.
  listed_keys listed_;  ///< Outlives the table, which may hold views of these keys.
  metered_table table_;
};

}  // namespace

job_values play_script(const job& task, const table_setup& setup, std::unique_ptr<table_instance> table,
                       job_memory& memory) {
  return script_player(task, setup, std::move(table), memory).play();
}

}  // namespace hashflood::detail::checking
