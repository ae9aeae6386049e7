#pragma once

#include <cstdint>
#include <memory>

#include <gtest/gtest.h>

#include <hashflood/guarded_map.hpp>

namespace hashflood::test {

/// Stands in for the CSPRNG, so that a table's seeds replay and a draw can be made to fail.
struct scripted_source {
  static inline replay_source stream{experiment_seed{0}};
  static inline bool fails = false;

  static std::uint64_t next() {
    if (fails) {
      throw secret_error("scripted failure");
    }
    return stream.next();
  }
};

/// `guarded_map` in all but the source of its seeds.
template <class Key, class Mapped, class Matcher = detail::native_matcher,
          class Allocator = std::allocator<std::pair<const Key, Mapped>>>
using replayed_map = detail::map_interface<
    detail::guarded_table<detail::map_elements<Key, Mapped>, Allocator, Matcher, scripted_source>>;

class with_replayed_seeds : public testing::Test {
 protected:
  with_replayed_seeds() {
    scripted_source::stream = replay_source(experiment_seed{1});
    scripted_source::fails = false;
  }
};

}  // namespace hashflood::test
