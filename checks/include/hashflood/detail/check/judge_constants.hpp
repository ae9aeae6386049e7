#pragma once

// Every number that a verdict rests on. docs/verdicts.md explains the rule that uses them.
namespace hashflood::detail::checking {

/// The chance that one check fails a sound subject. This is the promise; the risks below follow from it.
inline constexpr double false_alarm_budget = 1e-6;

/// A check judges each workload of each variant of each attack: about 120 variants and 7 workloads at most.
inline constexpr double most_judgements = 1000;

/// The budget, shared equally.
inline constexpr double risk_per_judgement = false_alarm_budget / most_judgements;

/// Under a universal family, any keys collide at most twice as often as random ones do, on average over
/// seeds.
inline constexpr double sound_mean_slowdown = 2;

/// The least slowdown that can be a flood: twice that mean, so that each instance doubles the evidence.
inline constexpr double flood_slowdown = 2 * sound_mean_slowdown;

/// Below this a look finds nothing. A flood that reaches `flood_slowdown` is past it one size earlier.
inline constexpr double noticeable_slowdown = 1.5;

/// From here on, each instance gives 16 times the evidence, and a larger table would only cost time. A table
/// that takes this multiple of its control's memory has run away.
inline constexpr double ample_slowdown = 16 * sound_mean_slowdown;

/// A table may let a chain reach 100 keys before it builds a tree; Java's limit is 8. A slowdown below this
/// may so be on its way to a bound.
inline constexpr double longest_bounded_chain = 100;

/// A run is stopped at this multiple of its control's work, and a run that fails counts as this slow.
inline constexpr double stopping_slowdown = 2 * longest_bounded_chain;

/// The power of n with which a tree's cost seems to grow at the smallest sizes: log 64 / log 16 is 4^0.29.
inline constexpr double tree_exponent = 0.3;

/// Halfway between a constant cost and a chain's.
inline constexpr double flood_exponent = 0.5;

/// Halfway again, between √n and a chain. A mild slowdown must grow this fast, and a step that grows more
/// slowly would take many instances to bound.
inline constexpr double clear_exponent = (flood_exponent + 1) / 2;

/// Growth that is this many standard errors short of a flood's gets no more instances. This risks only a
/// miss.
inline constexpr double giving_up_errors = 3;

/// The costs of a bounded table vary with its load, which varies by about this factor between rehashes.
inline constexpr double plateau_margin = 2;

/// An extra cost below this share of an ordinary operation counts as this share, since growth from next to
/// nothing is no trend. It is half of what is noticeable.
inline constexpr double least_excess = (noticeable_slowdown - 1) / 2;

/// 30 instances at `flood_slowdown` reach the risk above. The rest leave room for noisy growth.
inline constexpr unsigned most_instances = 48;

/// Other work on the machine, or an unlucky seed, seldom spoils three runs in a row.
inline constexpr unsigned noisy_looks = 3;

}  // namespace hashflood::detail::checking
