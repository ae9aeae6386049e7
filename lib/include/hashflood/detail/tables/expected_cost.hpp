#pragma once

#include <cmath>

// Expected steps of a lookup under ideal hashing, for n keys in m buckets. Open tables need n < m.
namespace hashflood::detail {

struct lookup_cost {
  double hit;
  double miss;
};

inline lookup_cost ideal_chaining(double n, double m) { return {1 + (n - 1) / (2 * m), n / m}; }

/// Knuth's limit for large tables.
inline lookup_cost ideal_linear_probing(double n, double m) {
  const double crowding = 1 / (1 - n / m);
  return {(1 + crowding) / 2, (1 + crowding * crowding) / 2};
}

/// Knuth's model of secondary clustering: each home has one random path.
inline lookup_cost ideal_quadratic_probing(double n, double m) {
  const double load = n / m;
  return {1 - std::log(1 - load) - load / 2, 1 / (1 - load) - load - std::log(1 - load)};
}

/// The bounds for uniform hashing, which double hashing approaches.
inline lookup_cost ideal_uniform_probing(double n, double m) {
  const double load = n / m;
  return {-std::log(1 - load) / load, 1 / (1 - load)};
}

}  // namespace hashflood::detail
