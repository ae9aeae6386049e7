#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include <hashflood/experiment_seed.hpp>
#include <hashflood/key_rules.hpp>
#include <hashflood/keys.hpp>

// Attacks on a hash that can only be called. None of them compares values from two calls, so a command that
// draws a new seed at each start serves as well as a function.
namespace hashflood::detail {

/// One value for each key, in order. It is called from one thread, with keys that meet the rules.
using batch_hash = std::function<std::vector<std::uint64_t>(const key_list& keys)>;

struct oracle_budget {
  std::uint64_t queries = 4'000'000;  ///< Keys hashed, in all.
  std::uint64_t calls = 1'000;
  /// The most keys in a call of bucket search. Raise it where a call is costly.
  std::size_t batch = 16'384;
};

struct oracle_request {
  key_kind kind = key_kind::string;
  std::size_t count = 0;
  key_rules rules{};
  experiment_seed seed{0};
  oracle_budget budget{};
  /// Whether `discover` may end with a bucket search, where it finds no structure.
  bool may_search = true;
};

/// How a table turns a hash value into a bucket.
class bucket_rule {
 public:
  static bucket_rule modulo(std::uint64_t buckets);
  static bucket_rule low_bits(unsigned bits);
  /// The top `bits` bits of a value of `value_bits` bits.
  static bucket_rule top_bits(unsigned bits, unsigned value_bits = 64);

  std::uint64_t operator()(std::uint64_t value) const {
    return modulus_ != 0 ? value % modulus_ : value >> shift_ & mask_;
  }

 private:
  std::uint64_t modulus_ = 0;
  unsigned shift_ = 0;
  std::uint64_t mask_ = 0;
};

/// Distinct keys in one bucket, at one query for each bucket and key. Gives fewer than `count` when the
/// budget or the keys run out. Every call holds the first key, and the keys that share its bucket in that
/// call are kept.
key_list search_bucket(const batch_hash& hash, const bucket_rule& rule, const oracle_request& request);

}  // namespace hashflood::detail
