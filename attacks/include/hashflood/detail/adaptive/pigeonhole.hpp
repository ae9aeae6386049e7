#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <hashflood/keys.hpp>

namespace hashflood::detail {

/// `victim(member, keys)` gives each key's bucket under one of the members that the adversary knows.
template <class Victim>
concept known_members = requires(const Victim& victim, std::size_t member, const key_list& keys) {
  { victim(member, keys) } -> std::same_as<std::vector<std::uint64_t>>;
};

/// Keys that collide under every one of `members` functions, however strong: the largest bucket of the
/// first, split by the second, and so on. Of N candidates at least N/m^members remain.
template <known_members Victim>
integer_keys collide_under_all(integer_keys candidates, std::size_t members, std::uint64_t buckets,
                               const Victim& victim) {
  key_list left = std::move(candidates);
  for (std::size_t member = 0; member < members; ++member) {
    const std::vector<std::uint64_t> homes = victim(member, left);
    std::vector<std::size_t> loads(buckets);
    for (const std::uint64_t home : homes) {
      ++loads.at(home);
    }
    const auto largest =
        static_cast<std::size_t>(std::max_element(loads.begin(), loads.end()) - loads.begin());
    integer_keys kept;
    for (std::size_t i = 0; i < homes.size(); ++i) {
      if (homes[i] == largest) {
        kept.push_back(std::get<integer_keys>(left)[i]);
      }
    }
    left = std::move(kept);
  }
  return std::get<integer_keys>(std::move(left));
}

}  // namespace hashflood::detail
