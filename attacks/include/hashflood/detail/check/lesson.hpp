#pragma once

#include <cstddef>
#include <vector>

#include <hashflood/detail/check/script.hpp>

namespace hashflood::detail::checking {

/// What a learner noted: keys in their order of insertion, and what the target cost after each.
class lesson {
 public:
  /// Fewer keys than this may come to lie on one path by luck.
  static constexpr std::size_t beyond_luck = 8;

  lesson(run_result run, std::size_t wanted) : run_(std::move(run)), wanted_(wanted) {}

  std::size_t size() const { return (run_.found_costs.size() + 1) / 2; }
  /// Otherwise the learner gave up, or the table refused keys or failed.
  bool is_complete() const { return size() >= wanted_; }
  bool ended_in_failure() const { return run_.end > run_end::cut; }

  /// From `keys` / 2 to `keys`, the number of keys at which the target cost most.
  std::size_t peak(std::size_t keys) const;
  /// Of a miss in the table with one key.
  double usual_cost() const;
  /// What the target cost at that peak, beyond the usual cost.
  double extra_cost(std::size_t keys) const;
  /// The most keys that made the target costlier with none between that made it cheaper for long. For each,
  /// how many keys the table then held.
  std::vector<std::size_t> longest_rise() const;
  /// How many keys a miss of the target meets at the last peak. Where one key can join two runs of slots,
  /// that is more than the longest rise.
  std::size_t group_size() const;
  /// Whether the target, with all keys in, meets no more of them than luck explains, and has not tripled its
  /// cost.
  bool found_only_luck() const;
  /// The first `keys` keys, and then `misses` absent ones. Those are the target and, in turn with it, up to
  /// `most_spared` of the last keys that made it costlier, which are then left out of the first part.
  key_list keys_and_misses(std::size_t keys, std::size_t misses, std::size_t most_spared) const;

 private:
  std::uint64_t cost_after(std::size_t keys) const;
  /// Whether this key made the target a little cheaper, and the very next keys more than made up for it.
  bool only_dips_at(std::size_t stored) const;
  /// What each key that made the target costlier added to its cost.
  std::vector<double> steps_up() const;
  /// The longest rise, or the extra cost in typical steps if that is more.
  std::size_t keys_met() const;

  run_result run_;
  std::size_t wanted_;
};

}  // namespace hashflood::detail::checking
