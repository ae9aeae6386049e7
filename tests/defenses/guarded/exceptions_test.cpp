// Makes each step that can throw do so in turn, and checks that no element is lost or leaked.
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>

#include <gtest/gtest.h>

#include "defenses/guarded/replayed_tables.hpp"
#include "defenses/guarded/seed_reader.hpp"

namespace hashflood::test {
namespace {

struct tripwire {
  static inline long steps_left = -1;
  static inline long live_objects = 0;

  static void step() {
    if (steps_left-- == 0) {
      throw std::runtime_error("tripped");
    }
  }
};

/// Throws from construction, hashing and comparison and, unless `SafeMove`, from its move.
template <bool SafeMove>
struct fragile {
  std::uint64_t value;

  fragile(std::uint64_t number) : value(number) {
    tripwire::step();
    ++tripwire::live_objects;
  }
  fragile(const fragile& other) : fragile(other.value) {}
  // NOLINTNEXTLINE(performance-noexcept-move-constructor,bugprone-exception-escape): the point of the type.
  fragile(fragile&& other) noexcept(SafeMove) : value(std::exchange(other.value, 0)) {
    if constexpr (!SafeMove) {
      tripwire::step();
    }
    ++tripwire::live_objects;
  }
  ~fragile() { --tripwire::live_objects; }

  friend bool operator==(const fragile& left, const fragile& right) {
    tripwire::step();
    return left.value == right.value;
  }
  friend std::uint64_t hashflood_fields(const fragile& key) {
    tripwire::step();
    return key.value;
  }
};

template <class Item>
struct fragile_allocator {
  using value_type = Item;

  fragile_allocator() = default;
  template <class Other>
  fragile_allocator(const fragile_allocator<Other>& /*other*/) {}

  Item* allocate(std::size_t count) {
    tripwire::step();
    ++tripwire::live_objects;
    return std::allocator<Item>().allocate(count);
  }
  void deallocate(Item* items, std::size_t count) {
    --tripwire::live_objects;
    std::allocator<Item>().deallocate(items, count);
  }
  friend bool operator==(fragile_allocator, fragile_allocator) = default;
};

template <class Item>
class GuardedExceptions : public with_replayed_seeds {
 protected:
  using map_type =
      replayed_map<Item, Item, detail::native_matcher, fragile_allocator<std::pair<const Item, Item>>>;
  using contents = std::map<std::uint64_t, std::uint64_t>;

  void TearDown() override { EXPECT_EQ(tripwire::live_objects, 0); }

  /// The elements that both iteration and lookup reach.
  static contents reachable(const map_type& map) {
    contents found;
    for (const auto& [key, value] : map) {
      found[key.value] = map.at(key).value;
    }
    EXPECT_EQ(found.size(), map.size());
    return found;
  }

  /// Repeats `operation`, tripping it one step later each time, until it succeeds. Returns the failures.
  static long trip_each_step(const std::function<void()>& operation,
                             const std::function<contents()>& observe) {
    const contents before = observe();
    for (long failures = 0;; ++failures) {
      try {
        tripwire::steps_left = failures;
        operation();
        tripwire::steps_left = -1;
        return failures;
      } catch (const std::runtime_error&) {
        EXPECT_EQ(observe(), before) << "after a throw at step " << failures;
      }
    }
  }

  static long trip_each_step(const map_type& map, const std::function<void()>& operation) {
    return trip_each_step(operation, [&map] { return reachable(map); });
  }

  static map_type numbers(std::uint64_t first, std::uint64_t last) {
    map_type map;
    for (std::uint64_t key = first; key < last; ++key) {
      map.emplace(key, key + 1);
    }
    return map;
  }

  /// One more of the adversary's keys makes it re-key.
  static map_type on_the_brink(seed_reader& adversary) {
    map_type map(900);
    while (map.size() < map_type::probe_bound * detail::group_slots) {
      map.emplace(adversary.next_key(map), 1U);
    }
    return map;
  }
};

using fragile_types = testing::Types<fragile<true>, fragile<false>>;
TYPED_TEST_SUITE(GuardedExceptions, fragile_types, );

TYPED_TEST(GuardedExceptions, AFailedInsertOrResizeChangesNoElement) {
  auto map = this->numbers(0, 0);
  for (std::uint64_t key = 1; key <= 60; ++key) {
    EXPECT_GT(this->trip_each_step(map, [&] { map.emplace(key, key); }), 0);
    EXPECT_GT(this->trip_each_step(map, [&] { map.try_emplace(key + 100, key); }), 0);
  }
  EXPECT_GT(this->trip_each_step(map, [&] { map.reserve(1'000); }), 120);
  EXPECT_EQ(this->reachable(map).size(), 120U);
}

TYPED_TEST(GuardedExceptions, AFailedRekeyingChangesNoElement) {
  seed_reader adversary;
  auto map = this->on_the_brink(adversary);
  const std::uint64_t key = adversary.next_key(map);

  scripted_source::fails = true;
  const auto before = this->reachable(map);
  EXPECT_THROW(map.emplace(key, 1U), secret_error);
  EXPECT_EQ(this->reachable(map), before);
  scripted_source::fails = false;

  EXPECT_GT(this->trip_each_step(map, [&] { map.emplace(key, 1U); }), 480);
  EXPECT_EQ(map.rekey_count(), 1U);
  EXPECT_TRUE(map.contains(key));
}

TYPED_TEST(GuardedExceptions, AFailedRefreshOfTheMarksHidesNoElement) {
  auto map = this->numbers(0, 105);
  long most_failures = 0;
  for (std::uint64_t key = 0; key < 300; ++key) {
    map.erase(key);
    most_failures = std::max(most_failures, this->trip_each_step(map, [&] { map.emplace(key + 105, 1U); }));
  }
  EXPECT_GT(most_failures, 100);  // Only a refresh hashes every element.
}

TYPED_TEST(GuardedExceptions, AFailedCopyLeavesItsTarget) {
  auto map = this->numbers(0, 5);
  const auto source = this->numbers(10, 40);
  EXPECT_GT(this->trip_each_step(map, [&] { map = source; }), 30);
  EXPECT_EQ(this->reachable(map), this->reachable(source));
}

TYPED_TEST(GuardedExceptions, AFailedMergeLeavesEachElementInOneTable) {
  auto map = this->numbers(0, 10);
  auto source = this->numbers(10, 70);
  const auto both = [&] {
    auto all = this->reachable(map);
    all.merge(this->reachable(source));
    EXPECT_EQ(all.size(), map.size() + source.size());
    return all;
  };
  EXPECT_GT(this->trip_each_step([&] { map.merge(source); }, both), 10);
  EXPECT_EQ(map.size(), 70U);
}

}  // namespace
}  // namespace hashflood::test
