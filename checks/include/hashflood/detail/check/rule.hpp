#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

// The rule that turns costs into a verdict.
//
// A ratio alone would convict a table that turns long chains into trees, and growth alone would convict
// noise, so a flood needs both. The ratio counts the extra work in ordinary operations: an attack that needs
// long keys would otherwise hide behind the cost of hashing them.
namespace hashflood::detail::checking {

enum class workload : std::uint8_t { insert, hit, miss, churn, copy };

inline constexpr std::array all_workloads{workload::insert, workload::hit, workload::miss, workload::churn,
                                          workload::copy};

std::string_view name_of(workload work);

/// The work of one operation in a table of `keys` keys.
struct cost_point {
  std::size_t keys = 0;
  double cost = 0;
  double control = 0;  ///< On ordinary keys of the same lengths.
  double unit = 1;     ///< On short ordinary keys; never less than the control's noise.

  double excess() const { return cost - control; }
  /// cost / control, wherever the keys are short.
  double ratio() const { return 1 + excess() / unit; }
};

inline constexpr double flood_ratio = 6;
inline constexpr double flood_exponent = 0.5;
inline constexpr double timed_flood_exponent = 0.7;

/// The e in excess ≈ c·keys^e: 1 for a chain, near 0 for a tree. Empty unless both have an excess.
std::optional<double> excess_exponent(const cost_point& smaller, const cost_point& larger);

bool is_flood(const cost_point& smaller, const cost_point& larger, double least_ratio = flood_ratio);

struct timed_context {
  double ordinary_cost = 0;   ///< Of inserting a short ordinary key.
  std::size_t key_bytes = 0;  ///< Of the larger set.
};

/// What a flood must also meet when its costs are nanoseconds, which noise and caches bend.
bool stands_out_in_time(const cost_point& smaller, const cost_point& larger, const timed_context& context);

/// A rate that the true one exceeds, but for about 3 samples in 10 million (Wilson's bound at 5 sigma).
double lower_confidence_bound(std::uint64_t events, std::uint64_t trials);

}  // namespace hashflood::detail::checking
