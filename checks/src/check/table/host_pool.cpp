#include "check/table/host_pool.hpp"

#include <ctime>
#include <thread>

#include <hashflood/error.hpp>

namespace hashflood::detail::checking {
namespace {

constexpr const char* no_table = "making an empty table crashed, threw or did not return";

}  // namespace

host_pool::host_pool(const table_setup& setup, const check_settings& settings, const check_call& call,
                     const table_metering& metering)
    : setup_(setup),
      call_(call),
      patience_(settings.budget.time / 3),
      wrapper_(metering.host_words),
      origin_(settings.options.fresh_processes ? process_origin::fresh : process_origin::forks_by_choice) {
  if (wrapper_ != nullptr) {
    return;
  }
  lasting_ = start(2, false);
  if (lasting_.empty()) {
    throw measurement_error(no_table);
  }
}

const host& host_pool::at(unsigned process) {
  if (wrapper_ != nullptr) {
    return wrapped_host(process);
  }
  if (process < lasting_.size()) {
    return *lasting_[process];
  }
  if (process != latest_process_) {
    latest_ = std::move(start_fresh_or_forks(1).front());
    latest_process_ = process;
  }
  return *latest_;
}

const host& host_pool::wrapped_host(unsigned process) {
  constexpr unsigned most_alive = 8;
  if (origin_ != process_origin::fresh) {
    throw meter_unusable("it needs fresh processes");
  }
  if (!wrapped_.contains(process)) {
    wrapped_.erase(wrapped_.lower_bound(most_alive), wrapped_.end());
    std::unique_ptr<host> started = call_.start_fresh_host(wrapper_(process));
    if (!started->send(call_.briefing()) || !started->await_ready(wall_clock::now() + patience_)) {
      throw meter_unusable("this program did not reach the check under it");
    }
    wrapped_[process] = std::move(started);
  }
  return *wrapped_[process];
}

// A seed from time() is then the same in each.
void host_pool::start_together(unsigned victims) {
  using std::chrono::system_clock;
  constexpr int most_attempts = 4;
  for (int attempt = 1; wrapper_ == nullptr; ++attempt) {
    const std::time_t second = std::time(nullptr);
    const auto start = wall_clock::now();
    lasting_ = start_fresh_or_forks(1 + victims);
    // time() lags the precise clock by up to a tick, and a table may read either.
    const auto now = system_clock::now();
    const auto taken = wall_clock::now() - start;
    if (system_clock::to_time_t(now) == second || attempt == most_attempts ||
        taken > std::chrono::seconds(2)) {
      return;
    }
    const bool slow = taken > std::chrono::milliseconds(300);
    std::this_thread::sleep_until((slow ? std::chrono::ceil<std::chrono::seconds>(now) : now) +
                                  std::chrono::milliseconds(12));
  }
}

host_pool::hosts host_pool::start_fresh_or_forks(std::size_t count) {
  hosts started = start(count, origin_ == process_origin::fresh);
  if (started.empty() && origin_ == process_origin::fresh) {
    origin_ = process_origin::forks_for_want_of_fresh;
    started = start(count, false);
  }
  if (started.empty()) {
    throw measurement_error(no_table);
  }
  return started;
}

host_pool::hosts host_pool::start(std::size_t count, bool fresh) const {
  const auto deadline = wall_clock::now() + patience_;
  hosts started;
  while (started.size() < count) {
    started.push_back(fresh ? call_.start_fresh_host({})
                            : std::make_unique<host>(
                                  [&](int orders, int answers) { serve_jobs(setup_, orders, answers); }));
  }
  for (const std::unique_ptr<host>& each : started) {
    if ((fresh && !each->send(call_.briefing())) || !each->await_ready(deadline)) {
      return {};
    }
  }
  return started;
}

}  // namespace hashflood::detail::checking
