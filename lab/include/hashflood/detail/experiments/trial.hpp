#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <hashflood/detail/theory/defense_catalogue.hpp>
#include <hashflood/error.hpp>
#include <hashflood/fixed_hash.hpp>

// One trial: a workload, run once on one table under one hash.
namespace hashflood::detail {

/// A catalogue hash whose number of buckets is still open.
struct hash_choice {
  std::string name;
  hash_parameters parameters{};

  std::unique_ptr<fixed_hash> with_buckets(std::optional<std::uint64_t> buckets) const;
};

/// How a table places keys: by the fixed hash, or by members of a defense that are drawn from `seed`.
struct table_hashing {
  const hash_choice* fixed = nullptr;
  const defense_entry* defense = nullptr;
  experiment_seed seed{0};

  /// Under a defense, each `table_number` has a member of its own.
  std::vector<std::uint64_t> homes(const key_list& keys, std::uint64_t buckets, unsigned table_number) const;
  /// The second function of double hashing. For a fixed hash it is 1 + (the hash into m(m−1) buckets) mod
  /// (m−1), which under division is the textbook's 1 + k mod (m−1).
  std::vector<std::uint64_t> steps(const key_list& keys, std::uint64_t buckets, unsigned table_number) const;
};

enum class operation { insert, hit, miss };

std::string_view name_of(operation kind);

enum class copy_order { none, iteration, shuffled };

/// The first `stored` keys are inserted and found. The next `absent` are missed. Any others are inserted and
/// erased in turn before those lookups.
struct workload {
  key_list keys;
  std::size_t stored = 0;
  std::size_t absent = 0;
  /// The work that counts is then done on a second, growing table, filled from the first.
  copy_order copy = copy_order::none;
  std::string method{};  ///< How the keys were found.
};

struct table_options {
  bool keeps_markers = false;
  bool reserves_for_copy = false;
};

struct trial {
  const workload& work;
  table_hashing hashing;
  std::uint64_t buckets = 0;
  table_options options{};
  unsigned key_bits = 64;
};

struct operation_cost {
  std::optional<double> steps{};
  std::optional<double> nanoseconds{};
};

/// Means over the operations of each kind; empty for a kind that the table cannot count.
struct trial_costs {
  operation_cost insert{};
  operation_cost hit{};
  operation_cost miss{};
  std::optional<std::uint64_t> buckets{};

  const operation_cost& of(operation kind) const;
};

/// This thread's CPU time, which other work on the machine hardly disturbs.
class stopwatch {
 public:
  stopwatch() { lap(1); }

  /// Nanoseconds for each of the operations since the last lap; none for none.
  std::optional<double> lap(std::size_t operations);

 private:
  std::chrono::nanoseconds last_{};
};

}  // namespace hashflood::detail
