#include "check/table/script_player.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <deque>
#include <numeric>

#include <unistd.h>

#include <hashflood/detail/check/step_counter.hpp>
#include <hashflood/detail/uniform.hpp>

#include "check/meters/meter.hpp"
#include "check/table/heap_size.hpp"

namespace hashflood::detail::checking {
namespace {

using table_calls = std::vector<table_call>;

constexpr std::size_t batch = 256;

double thread_nanoseconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return 1e9 * static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec);
}

table_call call_for(table_op op, std::size_t key) {
  return {.op = op, .key = static_cast<std::uint32_t>(key)};
}

/// Each of the operations in turn, for each key of the step.
table_calls calls_for(const step& keys, std::initializer_list<table_op> ops) {
  table_calls calls;
  calls.reserve(keys.count * ops.size());
  for (std::size_t i = 0; i < keys.count; ++i) {
    for (const table_op op : ops) {
      calls.push_back(call_for(op, keys.first + i * keys.stride));
    }
  }
  return calls;
}

std::uint64_t median_cost(table_calls calls) {
  const auto middle = calls.begin() + static_cast<std::ptrdiff_t>(calls.size() / 2);
  std::nth_element(calls.begin(), middle, calls.end(),
                   [](const table_call& a, const table_call& b) { return a.value < b.value; });
  return calls.empty() ? 0 : middle->value;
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
                job_figures& figures)
      : script_(task.operations),
        step_limit_(task.order.step_limit),
        setup_(setup),
        meter_(all_meters()[task.order.meter].for_tables->reader),
        figures_(figures),
        source_(experiment_seed{script_.random_seed}),
        inserted_(key_count(script_.keys), call_answer::pending),
        table_(std::move(table)) {
    meter_.counter = &setup.counter;
  }

  worker_answer play() && {
    // Counted code that never ends is stopped in the middle of an operation.
    playing = this;
    const bool counts_blocks = meter_.work_so_far == read_basic_blocks;
    const std::uint64_t steps_at_start = steps_so_far();
    limit_steps(counts_blocks ? steps_at_start + step_limit_ : 0, [] { playing->stop(); });
    for (const step& next : script_.steps) {
      figures_.running = next.measures.value_or(figures_.running);
      perform(next);
    }
    limit_steps(0, nullptr);
    figures_.adapter_steps = counts_blocks ? steps_so_far() - steps_at_start - spent_ : 0;
    return std::move(answer_);
  }

 private:
  static inline script_player* playing = nullptr;

  /// This may run inside the table's code, so it allocates nothing.
  [[noreturn]] void stop() {
    weigh_table();
    _exit(worker_over_steps);
  }

  void weigh_table() {
    // An arena may take this much at once.
    constexpr double block_bytes = 8192;
    if (const auto count = static_cast<double>(weighed_keys_); count > 0) {
      figures_.costs[workload::memory] = {static_cast<double>(allocated_since(empty_heap_)) / count,
                                          block_bytes / count};
    }
  }

  void perform(const step& next) {
    switch (next.what) {
      case action::insert:
        return setup_.maker.can.parses ? parse(next) : insert(next);
      case action::find:
        return find(next);
      case action::replace:
        return record(next, execute(script_.keys, calls_for(next, {table_op::erase, table_op::insert})),
                      table_op::erase);
      case action::hash:
        return list(execute(script_.keys, calls_for(next, {table_op::hash})));
      case action::watch_growth:
        return list(execute(script_.keys, calls_for(next, {table_op::insert, table_op::count_buckets})));
      case action::renew:
        return renew();
      case action::copy:
      case action::shuffled_copy:
        return copy(next);
      case action::churn:
        return churn(next);
      case action::search:
        return search(next);
    }
  }

  void execute_batch(const key_list& keys, std::span<table_call> calls) {
    table_->execute(keys, calls, meter_);
    for (const table_call& call : calls) {
      if (call.op == table_op::insert && call.answer != call_answer::yes) {
        end_if_out_of_memory();
      }
      spent_ += call.op == table_op::count_buckets || call.op == table_op::hash ? 0 : call.value;
    }
    if (spent_ > step_limit_) {
      stop();
    }
  }

  table_calls execute(const key_list& keys, table_calls calls) {
    for (std::size_t first = 0; first < calls.size(); first += batch) {
      execute_batch(keys, std::span(calls).subspan(first, std::min(batch, calls.size() - first)));
    }
    return calls;
  }

  void list(const table_calls& calls) {
    for (const table_call& call : calls) {
      answer_.values.push_back(call.value);
    }
  }

  void record(const step& done, const table_calls& calls, table_op op) {
    if (done.measures) {
      figures_.costs[*done.measures] = mean_of(calls, op);
    }
    for (std::size_t i = 0; done.lists_costs && i < calls.size(); ++i) {
      answer_.values.push_back(calls[i].answer == call_answer::no ? calls[i].value : 0);
    }
  }

  /// Drops the table first, so that a C table with one global state works too.
  void renew() {
    table_.reset();
    table_ = setup_.make();
  }

  void insert(const step& next) {
    table_calls calls = calls_for(next, {table_op::insert});
    if (next.measures) {
      weighed_keys_ = next.count;
      empty_heap_ = allocated_bytes();
    }
    for (std::size_t first = 0; first < calls.size(); first += batch) {
      const std::span<table_call> some =
          std::span(calls).subspan(first, std::min(batch, calls.size() - first));
      execute_batch(script_.keys, some);
      note_answers(some);
    }
    weigh_table();
    record(next, calls, table_op::insert);
  }

  /// `false` may also mean that the key was there already, or nothing at all, so a few such keys are looked
  /// up.
  void note_answers(std::span<const table_call> inserts) {
    std::size_t doubts = 0;
    for (const table_call& call : inserts) {
      inserted_[call.key] = call.answer;
      if (call.answer != call_answer::yes && ++doubts <= fewest_refused) {
        std::array lookup{call_for(table_op::find, call.key)};
        execute_batch(script_.keys, lookup);
        figures_.turned_away += lookup[0].answer != call_answer::yes ? 1U : 0U;
      }
    }
  }

  /// A parser takes all keys so far in one call, which is charged to those of this step.
  void parse(const step& next) {
    if (next.measures) {
      const key_list& keys = kept_.emplace_back(slice(script_.keys, 0, next.first + next.count));
      const table_call call = execute(keys, {call_for(table_op::parse_all, 0)}).front();
      figures_.costs[*next.measures] = {static_cast<double>(call.value) / static_cast<double>(next.count)};
      figures_.refused = figures_.turned_away = call.answer == call_answer::yes ? 0 : key_count(keys);
    }
  }

  void find(const step& next) {
    const bool are_hits = next.measures == workload::hit;
    const double start = are_hits ? thread_nanoseconds() : 0;
    const table_calls calls = execute(script_.keys, calls_for(next, {table_op::find}));
    if (are_hits) {
      // A few page faults or a cold cache take this long.
      constexpr double disturbance = 50'000;
      const auto count = static_cast<double>(next.count);
      figures_.costs[workload::hit_time] = {(thread_nanoseconds() - start) / count, disturbance / count};
    }
    record(next, calls, table_op::find);
    const std::uint64_t usual = are_hits ? median_cost(calls) : 0;
    for (const table_call& call : calls) {
      figures_.phantoms += next.measures == workload::miss && call.answer == call_answer::yes ? 1U : 0U;
      figures_.unusual_lookups += are_hits && call.value != usual ? 1U : 0U;
      if (are_hits && call.answer != call_answer::yes) {
        const bool silent = inserted_[call.key] == call_answer::yes && call.answer == call_answer::no;
        ++(silent ? figures_.lost : figures_.refused);
      }
    }
  }

  void copy(const step& next) {
    key_list& keys = kept_.emplace_back(table_->contents());
    if (next.what == action::shuffled_copy) {
      std::visit([&](auto& list) { shuffle(list, source_); }, keys);
    }
    renew();
    record(next, execute(keys, calls_for({.count = key_count(keys)}, {table_op::insert})), table_op::insert);
  }

  void draw(std::size_t count, key_list& keys) {
    if (!random_class_) {
      random_class_ = key_classes(setup_.schema).at(script_.random_class);
    }
    draw_keys(setup_.schema, *random_class_, count, source_, keys);
  }

  // The live keys are a window that slides over fresh ones. A sound table clears its markers now and then, so
  // the misses of the second half see every stage of that cycle. A table full of markers would take far too
  // long, so a half also ends when its extra work has reached that of a flood.
  void churn(const step& next) {
    constexpr std::size_t rounds = 16;
    constexpr std::size_t last_misses = 64;
    const std::size_t live = next.count;
    key_list& keys = kept_.emplace_back();
    draw(live + next.most + 2 * rounds + last_misses, keys);
    execute(keys, calls_for({.count = live}, {table_op::insert}));
    table_calls misses;
    std::size_t oldest = 0;
    double usual = 0;
    // Filling the table with markers takes about this many ordinary rounds of work.
    const std::size_t filling = live * std::min<std::size_t>(live / 2, 500);
    for (const auto& [end, most_extra] : {std::pair{next.most / 2, filling}, {next.most, filling / 8}}) {
      misses.clear();
      for (double extra = 0; oldest < end && extra <= usual / rounds * static_cast<double>(most_extra);) {
        table_calls calls;
        for (std::size_t round = 0; round < rounds; ++round, ++oldest) {
          calls.insert(calls.end(),
                       {call_for(table_op::erase, oldest), call_for(table_op::insert, oldest + live)});
        }
        calls.insert(calls.end(),
                     {call_for(table_op::find, oldest + live), call_for(table_op::find, oldest + live + 1)});
        const std::uint64_t before = spent_;
        calls = execute(keys, std::move(calls));
        const auto cost = static_cast<double>(spent_ - before);
        usual = usual == 0 ? cost : usual;
        extra += std::max(cost - 2 * usual, 0.0);
        misses.insert(misses.end(), calls.end() - 2, calls.end());
      }
    }
    const table_calls last =
        execute(keys, calls_for({.first = oldest + live, .count = last_misses}, {table_op::find}));
    misses.insert(misses.end(), last.begin(), last.end());
    record(next, misses, table_op::find);
  }

  void search(const step& next) {
    const auto leader =
        static_cast<double>(execute(script_.keys, {call_for(table_op::find, next.first)}).front().value);
    // The costliest so far, with the cheapest of them on top.
    std::vector<std::pair<std::uint64_t, std::size_t>> heap;
    key_list candidates = setup_.schema.no_keys();
    key_list drawn;
    table_calls misses = calls_for({.count = batch}, {table_op::find});
    double bar = leader;
    for (std::size_t draws = 0; draws < next.most && spent_ < step_limit_ / 4 * 3; draws += batch) {
      draw(batch, drawn);
      misses = execute(drawn, std::move(misses));
      // Keys of one place may differ a little in what they cost to hash or compare.
      if (draws == 0) {
        const auto usual = static_cast<double>(median_cost(misses));
        bar -= std::min((leader - usual) / 64, usual / 16);
      }
      for (const table_call& miss : misses) {
        if (miss.answer == call_answer::no && (heap.size() < next.count || miss.value > heap.front().first)) {
          heap.emplace_back(miss.value, key_count(candidates));
          std::push_heap(heap.begin(), heap.end(), std::greater());
          append_keys(candidates, drawn, miss.key, 1);
          std::pop_heap(heap.begin(), heap.size() > next.count ? heap.end() : heap.begin() + 1,
                        std::greater());
          heap.resize(std::min(heap.size(), next.count));
        }
      }
      if (draws >= next.least && heap.size() == next.count &&
          static_cast<double>(heap.front().first) >= bar) {
        break;
      }
    }
    std::sort_heap(heap.begin(), heap.end(), std::greater());
    answer_.found = setup_.schema.no_keys();
    for (const auto& [cost, index] : heap) {
      answer_.values.push_back(cost);
      append_keys(answer_.found, candidates, index, 1);
    }
  }

  const script& script_;
  std::uint64_t step_limit_;
  const table_setup& setup_;
  work_meter meter_;
  job_figures& figures_;
  replay_source source_;
  std::optional<key_class> random_class_;
  std::vector<call_answer> inserted_;
  std::uint64_t spent_ = 0;
  std::size_t weighed_keys_ = 0;
  std::size_t empty_heap_ = 0;
  worker_answer answer_;
  std::deque<key_list> kept_;  ///< Outlives the table, which may hold views of these keys.
  std::unique_ptr<table_instance> table_;
};

}  // namespace

worker_answer play_script(const job& task, const table_setup& setup, std::unique_ptr<table_instance> table,
                          job_figures& figures) {
  return script_player(task, setup, std::move(table), figures).play();
}

}  // namespace hashflood::detail::checking
