#pragma once

#include <cstddef>

#include <hashflood/detail/check/script.hpp>

namespace hashflood::detail::checking {

/// What a learner noted: keys in their order of insertion, and what the target cost after each.
class lesson {
 public:
  lesson(run_result run, std::size_t wanted) : run_(std::move(run)), wanted_(wanted) {}

  std::size_t size() const { return (run_.found_costs.size() + 1) / 2; }
  /// Otherwise the learner gave up, or the table refused keys or failed.
  bool is_complete() const { return size() >= wanted_; }
  bool ended_in_failure() const { return run_.end > run_end::cut; }

  /// From `keys` / 2 to `keys`, the number of keys at which the target cost most.
  std::size_t peak(std::size_t keys) const;
  /// What the target cost at that peak, beyond the first usual miss.
  double extra_cost(std::size_t keys) const;
  /// The most keys, up to that peak, that made the target costlier with none between that made it cheaper.
  std::size_t longest_rise(std::size_t keys) const;
  /// The first `keys` keys, and then their target `misses` times.
  key_list keys_and_target(std::size_t keys, std::size_t misses) const;

 private:
  std::uint64_t cost_after(std::size_t keys) const;

  run_result run_;
  std::size_t wanted_;
};

}  // namespace hashflood::detail::checking
