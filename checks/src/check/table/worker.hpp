#pragma once

#include <chrono>
#include <memory>
#include <vector>

#include <hashflood/detail/check/table_instance.hpp>

// A worker runs scripts on a table, in a process that can be spared.
namespace hashflood::detail::checking {

/// What a host needs to carry out jobs.
struct table_setup {
  const table_maker& maker;
  std::vector<key_view> views;
  work_counter counter;

  std::unique_ptr<table_instance> make() const;
};

struct job_order {
  std::size_t meter = 0;  ///< An index into `all_meters`.
  std::size_t view = 0;
  /// On the host's own first table, with that table's seed. Otherwise on any new one.
  bool first_table = false;
  std::uint64_t step_limit = 0;
  std::size_t memory_bytes = 0;
  std::chrono::milliseconds time{};    ///< See `has_had_its_time`.
  std::chrono::milliseconds latest{};  ///< Ends even a job that waits for a processor.
};

struct job {
  job_order order;
  script operations;
};

/// Kept up to date as a job runs, because the table may end the process at any call.
struct job_figures {
  readings costs{};
  workload running = workload::insert;
  std::uint64_t adapter_steps =
      0;                        ///< Counted blocks between the operations, such as those that convert keys.
  std::size_t turned_away = 0;  ///< Of a few insertions that threw or gave `false`: not found just after.
  std::size_t refused = 0;      ///< Of the hits: not taken, and not found.
  std::size_t lost = 0;         ///< Of the hits: taken, and then not found.
  std::size_t phantoms = 0;     ///< Found, though never inserted.
};

/// Fewer refused keys are reserved values, not a defense.
inline constexpr std::size_t fewest_refused = 4;

/// A learner's notes, in memory that the host shares. Notes past its size are lost.
class job_notes {
 public:
  void clear() { size_ = 0; }
  void add(const key_list& key, std::uint64_t cost);
  std::string_view bytes() const { return {bytes_.data(), size_}; }

 private:
  std::size_t size_;
  std::array<char, std::size_t{32} << 20> bytes_;
};

/// What a worker writes and its host reads, however the worker ends.
struct job_memory {
  job_figures figures;
  job_notes notes;
};

using job_values = std::vector<std::uint64_t>;

/// Exit statuses of a worker, chosen to be unlike a program's own.
inline constexpr int worker_over_steps = 201;
inline constexpr int worker_out_of_memory = 202;
inline constexpr int worker_lost_meter = 203;

/// Makes this process one that workers can run in.
void prepare_worker_process();

/// C code seldom checks `malloc`, so running out of memory often looks like a crash or a refusal.
void end_if_out_of_memory();

/// Returns only if the job finished.
job_values carry_out(const job& task, const table_setup& setup, std::unique_ptr<table_instance> table,
                     job_memory& memory);

}  // namespace hashflood::detail::checking
