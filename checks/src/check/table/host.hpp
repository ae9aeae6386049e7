#pragma once

#include <functional>
#include <string>

#include "check/process/pipes.hpp"
#include "check/table/worker.hpp"

// A host is a process that makes one empty table and forks workers for its jobs. A new worker so starts from
// the very same instance, seed and all, and whatever the table does ends only that worker. Forks are costly,
// so jobs that can do with any instance share a worker for as long as it lives.
namespace hashflood::detail::checking {

enum class job_end : std::uint8_t { finished, over_steps, over_time, crashed, out_of_memory, lost_meter };

struct job_result {
  job_end end = job_end::finished;
  std::string death{};  ///< How a job that did not finish ended, as a clause.
  job_figures figures{};
  job_values values{};
  key_list found{};  ///< A learner's notes.
  job_values found_costs{};
};

/// The life of a host.
[[noreturn]] void serve_jobs(const table_setup& setup, int orders, int answers);

/// The check's end of a host.
class host {
 public:
  /// `become_host` runs in a forked child and must not return. It gets the pipes of `serve_jobs`.
  explicit host(const std::function<void(int orders, int answers)>& become_host);
  host(const host&) = delete;
  host& operator=(const host&) = delete;
  ~host();

  bool send(std::string_view message) const { return send_message(orders_.get(), message); }
  /// Whether the host has made its table by then.
  bool await_ready(wall_clock::time_point deadline);
  /// Throws `measurement_error` when the host is lost.
  job_result run(const job_order& order, const script& operations) const;

 private:
  pid_t process_;
  bool ready_ = false;
  descriptor orders_;
  descriptor answers_;
};

}  // namespace hashflood::detail::checking
