#include "check/table/worker.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include <sys/resource.h>
#include <unistd.h>

#include <hashflood/detail/check/step_counter.hpp>

#include "check/process/pipes.hpp"
#include "check/process/wire.hpp"

namespace hashflood::detail::checking {
namespace {

enum class report_tag : char { figures, more_keys, all_keys, values };

worker* this_worker = nullptr;

/// C code seldom checks `malloc`, so running out of memory often looks like a crash.
void end_if_out_of_memory() {
  if (errno == ENOMEM) {
    _exit(worker_out_of_memory);
  }
}

void on_fatal_signal(int number) {
  end_if_out_of_memory();
  std::signal(number, SIG_DFL);
  std::raise(number);
}

/// Gives the limit that was in force.
rlimit cap_address_space(std::size_t more_bytes) {
  const std::size_t pages = std::strtoul(read_process_file(getpid(), "statm").c_str(), nullptr, 10);
  rlimit before{};
  getrlimit(RLIMIT_AS, &before);
  const rlimit capped{
      std::min<rlim_t>(before.rlim_cur, pages * static_cast<std::size_t>(getpagesize()) + more_bytes),
      before.rlim_max};
  setrlimit(RLIMIT_AS, &capped);
  return before;
}

void carry_out(worker& work) {
  switch (work.order().kind) {
    case job_kind::workloads:
      return run_workloads(work);
    case job_kind::churn:
      return run_churn(work);
    case job_kind::copy:
    case job_kind::shuffled_copy:
      return run_copy(work);
    case job_kind::growth:
      return survey_growth(work);
    case job_kind::trace:
      return trace_misses(work);
    case job_kind::search:
      return search_dear_keys(work);
    case job_kind::fill_path:
      return fill_probe_path(work);
    case job_kind::force_growth:
      return force_growth(work);
    case job_kind::discover:
      return discover_structure(work);
    case job_kind::find_pair:
      return find_weak_pair(work);
    case job_kind::rate_pair:
      return rate_weak_pair(work);
  }
}

}  // namespace

std::unique_ptr<table_instance> table_setup::make() const {
  return subject.can.finds || subject.can.parses ? subject.make() : model_table(subject.make());
}

std::vector<table_call> calls_for(table_op op, std::size_t first, std::size_t count) {
  std::vector<table_call> calls(count);
  for (std::size_t i = 0; i < count; ++i) {
    calls[i] = {.op = op, .key = static_cast<std::uint32_t>(first + i)};
  }
  return calls;
}

worker::worker(const table_setup& setup, const job& task, std::unique_ptr<table_instance> table, int reports)
    : setup_(setup),
      task_(task),
      table_(std::move(table)),
      reports_(reports),
      meter_{task.order.meter, &setup.counter} {}

void prepare_worker_process() {
  for (const int number : {SIGSEGV, SIGBUS, SIGABRT}) {
    std::signal(number, on_fatal_signal);
  }
  // A table that calls exit() must not run the exit handlers of the test.
  std::atexit([] {
    end_if_out_of_memory();
    _exit(EXIT_FAILURE);
  });
}

void worker::run() {
  this_worker = this;
  const rlimit usual = cap_address_space(order().memory_bytes);
  errno = 0;
  steps_at_start_ = steps_so_far();
  if (meter_.kind == table_meter::blocks) {
    limit_steps(steps_at_start_ + order().step_limit, stop_at_step_limit);
  }
  try {
    carry_out(*this);
    limit_steps(0, nullptr);
    report_figures();
    table_.reset();
    setrlimit(RLIMIT_AS, &usual);
    return;
  } catch (const std::bad_alloc&) {
    _exit(worker_out_of_memory);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "uncaught exception: %s\n", error.what());
  } catch (...) {
    std::fputs("uncaught exception\n", stderr);
  }
  _exit(EXIT_FAILURE);
}

/// The workload's cost is then a lower bound. This may run inside the table's code, so it allocates nothing.
void worker::stop_at_step_limit() {
  worker& self = *this_worker;
  self.report_figures();
  if (!self.measuring_.empty()) {
    std::size_t answered = 0;
    std::size_t turned_away = 0;
    for (const table_call& call : self.measuring_) {
      answered += call.answer != call_answer::pending ? 1 : 0;
      const bool refused = call.answer == call_answer::no || call.answer == call_answer::threw;
      turned_away += call.op == table_op::insert && refused ? 1 : 0;
    }
    const auto spent = static_cast<double>(self.figures_.steps - self.steps_before_workload_);
    self.figures_.of(self.figures_.running) = {true, spent / static_cast<double>(answered + 1)};
    self.figures_.declined = std::max(self.figures_.declined, turned_away);
    self.report_figures();
  }
  _exit(worker_over_steps);
}

bool worker::is_short_of_steps() const {
  const std::uint64_t spent =
      meter_.kind == table_meter::blocks ? steps_so_far() - steps_at_start_ : figures_.steps;
  return spent > order().step_limit / 4 * 3;
}

void worker::renew_table() {
  table_.reset();
  table_ = setup_.make();
}

void worker::execute(const key_list& keys, std::span<table_call> calls) {
  constexpr std::size_t batch = 256;
  for (std::size_t first = 0; first < calls.size(); first += batch) {
    const std::span<table_call> some = calls.subspan(first, std::min(batch, calls.size() - first));
    table_->execute(keys, some, meter_);
    for (const table_call& call : some) {
      if (call.op == table_op::insert && call.answer != call_answer::yes) {
        end_if_out_of_memory();
      }
      figures_.steps += call.op == table_op::count_buckets ? 0 : call.value;
    }
    if (figures_.steps > order().step_limit) {
      stop_at_step_limit();
    }
  }
}

std::vector<table_call> worker::apply(table_op op, const key_list& keys) {
  return apply(op, keys, 0, key_count(keys));
}

std::vector<table_call> worker::apply(table_op op, const key_list& keys, std::size_t first,
                                      std::size_t count) {
  std::vector<table_call> calls = calls_for(op, first, count);
  execute(keys, calls);
  return calls;
}

void worker::measure(workload work, const key_list& keys, std::span<table_call> calls, table_op judged) {
  figures_.running = work;
  report_figures();
  steps_before_workload_ = figures_.steps;
  measuring_ = calls;
  execute(keys, calls);
  measuring_ = {};
  double count = 0;
  double sum = 0;
  double squares = 0;
  for (const table_call& call : calls) {
    const double cost = call.op == judged ? static_cast<double>(call.value) : 0;
    count += call.op == judged ? 1 : 0;
    sum += cost;
    squares += cost * cost;
  }
  if (count > 0) {
    figures_.of(work) = {true, sum / count, std::sqrt(std::max(squares - sum * sum / count, 0.0)) / count};
  }
}

void worker::report_figures() {
  if (meter_.kind == table_meter::blocks) {
    figures_.steps = steps_so_far() - steps_at_start_;
  }
  std::array<char, 1 + sizeof figures_> bytes{static_cast<char>(report_tag::figures)};
  std::memcpy(&bytes[1], &figures_, sizeof figures_);
  write_fully(reports_, {bytes.data(), bytes.size()});
}

void worker::report_keys(const key_list& keys, bool replace) const {
  write_fully(reports_, wire_writer()(replace ? report_tag::all_keys : report_tag::more_keys, keys).bytes());
}

void worker::report_values(const std::vector<std::uint64_t>& values, const std::string& text) const {
  write_fully(reports_, wire_writer()(report_tag::values, values, text).bytes());
}

job_result read_reports(std::string_view bytes, const key_domain& space) {
  job_result result{.keys = space.no_keys()};
  try {
    for (wire_reader read(bytes); !read.done();) {
      report_tag tag{};
      read(tag);
      if (tag == report_tag::figures) {
        read(result.figures);
      } else if (tag == report_tag::values) {
        read(result.values, result.text);
      } else {
        key_list keys;
        read(keys);
        result.keys = tag == report_tag::all_keys ? space.no_keys() : std::move(result.keys);
        append_keys(result.keys, keys, 0, key_count(keys));
      }
    }
  } catch (const measurement_error&) {
    result.values.clear();  // The worker died while it wrote.
  }
  return result;
}

}  // namespace hashflood::detail::checking

namespace hashflood::detail {

std::uint64_t work_meter::read() const {
  return kind == table_meter::counter ? counter->read() : steps_so_far();
}

}  // namespace hashflood::detail
