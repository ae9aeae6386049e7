#include "check/table/metered_table.hpp"

#include <unistd.h>

#include <hashflood/detail/check/step_counter.hpp>

#include "check/meters/meter.hpp"
#include "check/table/heap_size.hpp"

namespace hashflood::detail::checking {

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

metered_table::metered_table(const job& task, const table_setup& setup, std::unique_ptr<table_instance> table,
                             job_figures& figures)
    : setup_(setup),
      view_(setup.views[task.order.view]),
      step_limit_(task.order.step_limit),
      meter_(all_meters()[task.order.meter].for_tables->reader),
      figures_(figures),
      source_(experiment_seed{task.operations.random_seed}),
      random_class_(task.operations.random_class),
      steps_at_start_(steps_so_far()),
      table_(std::move(table)) {
  meter_.counter = &setup.counter;
  // Counted code that never ends is stopped in the middle of an operation.
  static metered_table* running = nullptr;
  running = this;
  limit_steps(meter_.work_so_far == read_basic_blocks ? steps_at_start_ + step_limit_ : 0,
              [] { running->stop(); });
}

metered_table::~metered_table() {
  limit_steps(0, nullptr);
  figures_.adapter_steps =
      meter_.work_so_far == read_basic_blocks ? steps_so_far() - steps_at_start_ - spent_ : 0;
}

void metered_table::execute_batch(const key_list& keys, std::span<table_call> calls, const void* listed) {
  table_->execute({view_, keys, listed}, calls, meter_);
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

table_calls metered_table::execute(const key_list& keys, table_calls calls, const void* listed) {
  for (std::size_t first = 0; first < calls.size(); first += batch) {
    execute_batch(keys, std::span(calls).subspan(first, std::min(batch, calls.size() - first)), listed);
  }
  return calls;
}

// The old table goes first, so that a C table with one global state works too.
void metered_table::renew() {
  table_.reset();
  kept_.clear();
  table_ = setup_.make();
}

void metered_table::draw(std::size_t count, key_list& keys) {
  if (!drawn_class_) {
    draw_lower_case(false);
  }
  draw_keys(view_.schema, *drawn_class_, count, source_, keys);
}

void metered_table::draw_lower_case(bool only) {
  const key_class usual = key_classes(view_.schema).at(random_class_);
  drawn_class_ = only ? in_lower_case(usual) : usual;
}

void metered_table::start_weighing(std::size_t keys) {
  weighed_keys_ = keys;
  empty_heap_ = allocated_bytes();
}

void metered_table::weigh() {
  // An arena may take this much at once.
  constexpr double block_bytes = 8192;
  if (const auto count = static_cast<double>(weighed_keys_); count > 0) {
    figures_.costs[workload::memory] = {static_cast<double>(allocated_since(empty_heap_)) / count,
                                        block_bytes / count};
  }
}

// This may run inside the table's code, so it allocates nothing.
void metered_table::stop() {
  weigh();
  _exit(worker_over_steps);
}

}  // namespace hashflood::detail::checking
