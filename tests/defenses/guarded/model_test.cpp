// Seeded random operations on a guarded map and on std::unordered_map, which must agree at every step.
#include <cstdint>
#include <string>
#include <unordered_map>

#include <gtest/gtest.h>

#include "defenses/guarded/ordinary_key_kinds.hpp"
#include "defenses/guarded/replayed_tables.hpp"
#include "defenses/guarded/seed_reader.hpp"

namespace hashflood::test {
namespace {

template <class Map>
class lockstep {
 public:
  using key_type = typename Map::key_type;

  explicit lockstep(key_type (*key_of)(std::uint64_t, std::uint64_t)) : key_of_(key_of) {}

  /// Each phase has its own range of keys and its own lean to inserts or erases, so the table grows, churns
  /// and drains at many sizes.
  void run(int operations) {
    constexpr int phase_length = 10'000;
    for (int phase = 0; phase < operations / phase_length; ++phase) {
      const std::uint64_t range = 1 + below(std::uint64_t{4} << below(12));
      const std::uint64_t insert_share = below(9);
      for (int step = 0; step < phase_length; ++step) {
        const key_type key = key_of_(1, below(range));
        const bool agreed = below(4) == 0 ? look_up(key) : change(key, below(8) < insert_share);
        ASSERT_TRUE(agreed && map_.size() == model_.size()) << "phase " << phase << ", step " << step;
      }
      change_whole_table();
      ASSERT_EQ(model_type(map_.begin(), map_.end()), model_) << "phase " << phase;
      ASSERT_EQ(std::distance(map_.begin(), map_.end()), std::ssize(model_));
      ASSERT_LE(map_.statistics().longest_hit, Map::probe_bound);
    }
  }

  /// Makes the table re-key now and then, amid the other operations.
  void flood(int keys) {
    for (int i = 0; i < keys; ++i) {
      const std::uint64_t key = adversary_.next_key(map_);
      map_[key] = model_[key] = key;
    }
  }

  const Map& map() const { return map_; }

 private:
  using model_type = std::unordered_map<key_type, std::uint64_t>;

  std::uint64_t below(std::uint64_t end) { return source_.next() % end; }

  bool look_up(const key_type& key) const {
    const auto found = map_.find(key);
    const auto expected = model_.find(key);
    return expected == model_.end() ? found == map_.end() : found != map_.end() && *found == *expected;
  }

  bool change(const key_type& key, bool inserts) {
    const std::uint64_t choice = below(5);
    const std::uint64_t value = source_.next();
    return inserts ? insert_into(map_, key, value, choice) == insert_into(model_, key, value, choice)
                   : erase_from(map_, key, choice) == erase_from(model_, key, choice);
  }

  template <class Table>
  static std::pair<std::uint64_t, bool> insert_into(Table& table, const key_type& key, std::uint64_t value,
                                                    std::uint64_t choice) {
    const auto outcome = [](const auto& result) { return std::pair(result.first->second, result.second); };
    switch (choice) {
      case 0:
        return outcome(table.insert({key, value}));
      case 1:
        return outcome(table.try_emplace(key, value));
      case 2:
        return outcome(table.insert_or_assign(key, value));
      case 3:
        return outcome(table.emplace(std::piecewise_construct, std::tie(key), std::tie(value)));
      default:
        return {table[key] += value, true};
    }
  }

  template <class Table>
  static bool erase_from(Table& table, const key_type& key, std::uint64_t choice) {
    if (choice < 3) {
      return table.erase(key) == 1;
    }
    const auto [first, last] = table.equal_range(key);
    const bool found = first != last;
    return (found && choice == 3 ? table.erase(first) : table.erase(first, last)) == last && found;
  }

  void change_whole_table() {
    const auto is_odd = [](const auto& element) { return element.second % 2 != 0; };
    switch (below(7)) {
      case 0:
        map_.rehash(below(2) * below(5'000));
        break;
      case 1:
        map_ = Map(map_);
        break;
      case 2: {
        Map donor = std::exchange(map_, Map());
        map_.merge(donor);
        break;
      }
      case 3:
        EXPECT_EQ(detail::erase_matching(map_, is_odd), std::erase_if(model_, is_odd));
        break;
      case 4:
        map_.clear();
        model_.clear();
        break;
      default:
        map_.reserve(below(5'000));
    }
  }

  key_type (*key_of_)(std::uint64_t, std::uint64_t);
  replay_source source_{experiment_seed{2}};
  seed_reader adversary_;
  Map map_;
  model_type model_;
};

using GuardedModel = with_replayed_seeds;
using integer_lockstep = lockstep<replayed_map<std::uint64_t, std::uint64_t>>;

TEST_F(GuardedModel, TenMillionOperationsOnIntegers) { integer_lockstep(strided_key).run(10'000'000); }

TEST_F(GuardedModel, StringsWithPortableProbing) {
  lockstep<replayed_map<std::string, std::uint64_t, detail::portable_matcher>>(uuid_key).run(500'000);
}

TEST_F(GuardedModel, BetweenFloods) {
  integer_lockstep tables(random_key);
  int escalated_rounds = 0;
  for (int round = 0; round < 30 && !HasFailure(); ++round) {
    tables.flood(1'200);
    escalated_rounds += tables.map().escalated() ? 1 : 0;
    tables.run(10'000);
  }
  EXPECT_GT(escalated_rounds, 10);
}

}  // namespace
}  // namespace hashflood::test
