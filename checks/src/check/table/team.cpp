#include "check/table/team.hpp"

#include <ctime>
#include <thread>

#include <fmt/format.h>

#include <hashflood/error.hpp>

namespace hashflood::detail::checking {
namespace {

constexpr std::string_view no_table = "making an empty table crashed, threw or did not return";

bool is_measurement(job_kind kind) { return kind <= job_kind::trace; }

}  // namespace

host_team::host_team(const table_setup& setup, const check_settings& settings, const check_call& call)
    : setup_(setup), settings_(settings), call_(call), deadline_(wall_clock::now() + settings.budget.time) {
  if (!start_together(first_victim + 1, false)) {
    throw measurement_error(std::string(no_table));
  }
}

void host_team::complete() {
  if (origin_ != origin::forks) {
    return;
  }
  if (settings_.options.fresh_processes && start_together(last_victim + 1, true)) {
    origin_ = origin::fresh;
    return;
  }
  origin_ = settings_.options.fresh_processes ? origin::forks_for_want_of_fresh : origin::forks_by_choice;
  if (!start_together(last_victim + 1, false)) {
    throw measurement_error(std::string(no_table));
  }
}

// All the tables are made within one second of the clock, so that a seed from time() is the same in each.
bool host_team::start_together(std::size_t count, bool fresh) {
  using std::chrono::system_clock;
  constexpr int most_attempts = 4;
  for (int attempt = 1;; ++attempt) {
    members_.clear();
    const std::time_t second = std::time(nullptr);
    const auto start = wall_clock::now();
    while (members_.size() < count) {
      members_.push_back(fresh ? call_.start_fresh_host()
                               : std::make_unique<host>(
                                     [&](int orders, int answers) { serve_jobs(setup_, orders, answers); }));
    }
    for (const std::unique_ptr<host>& member : members_) {
      if ((fresh && !member->send(call_.briefing())) ||
          !member->await_ready(start + settings_.budget.time / 3)) {
        return false;
      }
    }
    // time() lags the precise clock by up to a tick, and a table may read either.
    const auto now = system_clock::now();
    const auto taken = wall_clock::now() - start;
    if (system_clock::to_time_t(now) == second || attempt == most_attempts ||
        taken > std::chrono::seconds(2)) {
      return true;
    }
    const bool slow = taken > std::chrono::milliseconds(300);
    std::this_thread::sleep_until((slow ? std::chrono::ceil<std::chrono::seconds>(now) : now) +
                                  std::chrono::milliseconds(12));
  }
}

job_result host_team::run(std::size_t member, job task) const {
  constexpr std::size_t learning_memory = std::size_t{512} << 20;
  const check_budget& budget = settings_.budget;
  job_order& order = task.order;
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline_ - wall_clock::now());
  const bool measuring = is_measurement(order.kind);
  order.time = measuring ? std::min(left, budget.time / 10) : left;
  order.latest = left;
  order.step_limit = order.step_limit == 0 ? budget.steps : std::min(order.step_limit, budget.steps);
  // A key may be held by the table, by its copy and by the list between them.
  order.memory_bytes = budget.memory_bytes + 6 * key_bytes(task.keys) +
                       256 * (key_count(task.keys) + order.count) + (measuring ? 0 : learning_memory);
  job_result result;
  if (left.count() > 0) {
    result = members_.at(member)->run(task, setup_.space);
  }
  if (left.count() <= 0 || (result.end == job_end::over_time && wall_clock::now() >= deadline_)) {
    throw measurement_error(
        fmt::format("the check used up its {} ms; raise check_budget::time", budget.time.count()));
  }
  return result;
}

}  // namespace hashflood::detail::checking
