#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <hashflood/detail/trace/trace.hpp>

namespace hashflood::detail::tracing {

/// Where one hash function sends each key of a script, in a table of one size.
struct placement {
  std::vector<std::uint64_t> homes;
  std::vector<std::string> workings;  ///< How each home comes about, such as "14 mod 13 = 1".
};

/// The hash of a trace: the fixed one, or members of a defense.
class trace_hashing {
 public:
  /// `defense` is null for the fixed hash.
  trace_hashing(const trace_request& request, const script& played, const defense_entry* defense)
      : request_(request), played_(played), defense_(defense) {}

  bool is_secret() const { return defense_ != nullptr; }

  /// The least size from `wanted` up that the hash supports.
  std::uint64_t fit(std::uint64_t wanted) const;

  /// Under a defense, each `draw` has a member of its own.
  placement homes(std::uint64_t buckets, unsigned draw) const;
  /// The second function of double hashing.
  placement steps(std::uint64_t buckets, unsigned draw) const;

  std::string description() const;

 private:
  std::vector<std::uint64_t> values(std::uint64_t buckets, unsigned member) const;
  bool is_integer_division() const;

  const trace_request& request_;
  const script& played_;
  const defense_entry* defense_;
};

}  // namespace hashflood::detail::tracing
