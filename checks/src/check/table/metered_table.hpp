#pragma once

#include <deque>

#include "check/table/worker.hpp"

namespace hashflood::detail::checking {

using table_calls = std::vector<table_call>;

inline table_call call_for(table_op op, std::size_t key) {
  return {.op = op, .key = static_cast<std::uint32_t>(key)};
}

/// Each of the operations in turn, for each key of the step.
table_calls calls_for(const step& keys, std::initializer_list<table_op> ops);

/// The table of one job, under its meter. It ends the process when the job reaches its limit of work.
class metered_table {
 public:
  /// The limit is looked at after this many calls, and under the meter of basic blocks also during them.
  static constexpr std::size_t batch = 256;

  metered_table(const job& task, const table_setup& setup, std::unique_ptr<table_instance> table,
                job_figures& figures);
  metered_table(const metered_table&) = delete;
  metered_table& operator=(const metered_table&) = delete;
  ~metered_table();

  void execute_batch(const key_list& keys, std::span<table_call> calls, const void* listed = nullptr);
  table_calls execute(const key_list& keys, table_calls calls, const void* listed = nullptr);
  listed_keys contents() { return table_->contents(); }
  void renew();

  /// The table may hold views of the keys that it is given, so they are kept until it is renewed.
  key_list& keep(key_list keys) { return kept_.emplace_back(std::move(keys)); }
  /// From the script's class and seed.
  void draw(std::size_t count, key_list& keys);
  void draw_lower_case(bool only);
  replay_source& source() { return source_; }

  std::uint64_t spent() const { return spent_; }
  /// From here on, the memory that is allocated is charged to so many keys.
  void start_weighing(std::size_t keys);
  void weigh();

 private:
  [[noreturn]] void stop();

  const table_setup& setup_;
  const key_view& view_;
  std::uint64_t step_limit_;
  work_meter meter_;
  job_figures& figures_;
  replay_source source_;
  std::size_t random_class_;
  std::optional<key_class> drawn_class_;
  std::uint64_t steps_at_start_;
  std::uint64_t spent_ = 0;
  std::size_t weighed_keys_ = 0;
  std::size_t empty_heap_ = 0;
  std::deque<key_list> kept_;
  std::unique_ptr<table_instance> table_;
};

}  // namespace hashflood::detail::checking
