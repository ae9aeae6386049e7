#pragma once

#include <optional>
#include <vector>

#include <hashflood/detail/check/rule.hpp>

#include "check/program/runner.hpp"

namespace hashflood::detail::checking {

struct key_pair {
  key_list keys;
  key_list control;
};

/// The two costs that convict, by rising size.
struct growth {
  cost_point smaller;
  cost_point larger;
};

/// How the smaller of two key sets was made from the larger.
enum class shrinking { fewer_keys, thinned };

/// Turns whole runs of a program into the cost of one operation, and two such costs into a conviction.
class cost_gauge {
 public:
  explicit cost_gauge(program_runner& runner) : runner_(runner) {}

  /// As many ordinary keys as the program gets through quickly.
  std::size_t screening_keys() const { return screening_keys_; }
  void set_screening_keys(std::size_t count) { screening_keys_ = count; }

  /// Measures an ordinary key, which is the unit of every ratio, once for each meter. Throws
  /// `measurement_error` if the program does next to nothing with one.
  void measure_unit();
  /// Once a flood has been counted, noise can no longer change the verdict, and the rest goes by CPU time.
  void stop_counting();

  std::vector<workload> workloads() const;
  /// Enough lines of repeats that a chain of these keys shows in CPU time.
  std::size_t timed_repeats(const key_list& keys) const;

  cost_point meter(const key_pair& pair, workload work);
  std::optional<growth> flood_between(const key_pair& smaller, const key_pair& larger, shrinking how,
                                      workload work, double least_ratio);
  /// Ordinary keys have no control but fewer of themselves. Gives both costs, and whether they convict.
  std::pair<growth, bool> ordinary_growth(const key_list& keys, workload work);

 private:
  double cost_of_an_ordinary_key();
  double cost_a_key(const key_list& keys, workload work, std::size_t repeats);
  std::size_t lines_of(const key_list& keys, workload work) const;
  void time_again(const key_list& keys, workload work, std::size_t repeats);

  program_runner& runner_;
  std::size_t screening_keys_ = 0;
  double ordinary_cost_ = 0;
  std::optional<program_meter> unit_meter_;
};

/// The power of n with which a cost grows, from a point whose control is a quarter of its own keys.
double own_exponent(const cost_point& against_a_quarter);

}  // namespace hashflood::detail::checking
