#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <hashflood/detail/check/subject.hpp>

// The judge is a pure function from the samples of one workload to a judgement. It asks three things in turn:
//
//   slowdown                         Is there anything to see?   One look, at one size.
//      |              x  floods      Does it keep growing?       One instance, at rising sizes.
//      |          x                  Is that no accident?        More instances, at three of those sizes,
//      |      x   o   o  bounded                                 until two confidence bounds hold.
//    1 |  .   .   .   .  flat
//      +------------------ n
//
// One bound is on the slowdown. If the mean over seeds is sound, Markov's inequality limits how often an
// instance can be slow, however heavy the tail. The other is on the growth: Student's bound on the exponent
// of each of the two steps in size.
namespace hashflood::detail::checking {

enum class sample_end : std::uint8_t { finished, cut, failed };

/// The first looks are not counted as evidence, since they may come from another meter or share a seed with
/// the first instance.
inline constexpr unsigned screening_instance = 0;

/// The cost of one operation in one run.
struct sample {
  unsigned instance = screening_instance;  ///< An instance has one seed at all sizes.
  std::size_t size = 0;                    ///< The size that was asked for.
  std::size_t keys = 0;                    ///< The size that the attack came up with.
  double cost = 0;
  double control = 0;
  double unit = 1;  ///< An ordinary operation, in which the extra cost is counted.
  double noise = 0;
  sample_end end = sample_end::finished;
  /// For a run that did not finish: how slow it counts as, if that is less than `stopping_slowdown`.
  std::optional<double> cut_at{};
  std::size_t key_length = 0;  ///< The mean, in bytes.

  /// The extra cost, raised to what can be told from noise.
  double excess() const;
  /// cost / control wherever the keys are short. A run that did not finish has `stopping_slowdown` or more.
  double slowdown() const;
  /// Whether the extra cost did not have to be raised.
  bool has_excess() const;
  bool is_noticeable() const;
};

enum class ruling : std::uint8_t {
  more_samples,
  flat,
  bounded_slowdown,
  floods,
  keeps_failing,  ///< Its runs crash, refuse or never finish, in instance after instance.
  unsettled,      ///< It seems to flood, but the noise is too great for a bound.
};

struct judgement {
  ruling result = ruling::flat;
  /// For `more_samples`, the run to make next. Otherwise the size that the result rests on, and the number of
  /// instances.
  std::size_t size = 0;
  unsigned instance = screening_instance;
  std::vector<sample> curve{};  ///< One instance, by rising size.
  /// For `bounded_slowdown`, it is set only if the cost still grew at the largest size.
  std::optional<double> exponent{};
  double slowdown = 1;
  /// For `bounded_slowdown`: the slowdown, if the cost was seen to level off.
  double plateau = 1;
  /// For `more_samples`: the cost has grown as far as `slowdown`, and the runs from here on are to confirm
  /// it.
  bool is_confirming = false;
};

struct judge_context {
  size_plan plan;
  unsigned looks = 1;  ///< How many first looks must all see something: 1 unless the meter is noisy, and 0 if
                       ///< it is too noisy.
  /// The slowdown at which this subject has been seen to level off. A flood has to be well past it.
  double plateau = 1;
  double table_share = 1;         ///< See `subject::table_share`.
  bool has_noisy_attack = false;  ///< See `attack_variant::is_noisy`.
};

/// The slowdown of the subject as a whole when its table is this many times slower.
constexpr double diluted(double slowdown, double table_share) { return 1 + (slowdown - 1) * table_share; }

judgement judge(std::span<const sample> samples, const judge_context& context);

/// The e in excess ≈ c·keys^e: 1 for a chain, near 0 for a tree.
double excess_exponent(const sample& smaller, const sample& larger);

}  // namespace hashflood::detail::checking
