// `hashflood_fields` is used wherever and whenever it is declared.
#include <set>
#include <string>
#include <tuple>
#include <unordered_set>
#include <vector>

#include <gtest/gtest.h>

#include <hashflood/defenses.hpp>

namespace hashflood::test::declared {

/// Each key is used in the enclosing class before its function can be called.
struct server {
  bool knows_the_default_name() const { return names.contains("default"); }

  struct route {
    std::vector<int> hops;
    int tenant = 0;

    auto begin() const { return hops.begin(); }
    auto end() const { return hops.end(); }
    bool operator==(const route&) const = default;
    friend auto hashflood_fields(const route& key) { return std::tie(key.hops, key.tenant); }
  };

  /// Equal when as long.
  struct name : std::string {
    using std::string::string;

    bool operator==(const name& other) const { return size() == other.size(); }
    friend auto hashflood_fields(const name& key) { return key.size(); }
  };

  struct point {
    int x;
    int y;

    bool operator==(const point&) const = default;
    friend auto hashflood_fields(const point& key) { return std::tie(key.x, key.y); }
  };

  /// Equal when both are odd or both are even.
  enum class parity {};
  friend bool operator==(parity left, parity right) { return remainder_of(left) == remainder_of(right); }
  static int remainder_of(parity key) { return static_cast<int>(key) % 2; }
  friend auto hashflood_fields(parity key) { return remainder_of(key); }

  guarded_set<route> routes;
  guarded_set<name> names;
  guarded_map<point, int> points;
  guarded_set<parity> parities;
  std::unordered_set<route, seeded_hash<route>> standard_routes;
  static_map<point, int> fixed_points;
};

struct late_label : std::string {
  int id = 0;
  bool operator==(const late_label&) const = default;
};

enum class late_enum {};

struct holds_tables {
  guarded_set<late_label> labels;
  seeded_hash<late_enum> of_enum;
};

auto hashflood_fields(const late_label& key) { return std::pair(std::string_view(key), key.id); }
int hashflood_fields(late_enum key) { return static_cast<int>(key) / 10; }

namespace {

template <class Key>
std::size_t distinct_hashes(const Key& left, const Key& right) {
  replay_source source(experiment_seed{1});
  const auto seeded = seeded_hash<Key>::drawn_from(source);
  const auto sip = sip_hash<Key>::drawn_from(source);
  EXPECT_EQ(seeded(left) == seeded(right), sip(left) == sip(right));
  return std::set{seeded(left), seeded(right)}.size();
}

TEST(DeclaredFields, AreUsedForAKeyNestedBesideItsTable) {
  EXPECT_EQ(distinct_hashes<server::route>({{1, 2}, 1}, {{1, 2}, 2}), 2U);
  EXPECT_EQ(distinct_hashes<server::name>("abc", "xyz"), 1U);
  EXPECT_EQ(distinct_hashes<server::point>({1, 2}, {2, 1}), 2U);
  EXPECT_EQ(distinct_hashes(server::parity{1}, server::parity{3}), 1U);

  server state;
  state.names.insert("1234567");
  EXPECT_TRUE(state.knows_the_default_name());
  state.points[{1, 2}] = 1;
  EXPECT_FALSE(state.points.contains({2, 1}));
  state.parities = {server::parity{1}, server::parity{2}, server::parity{3}};
  EXPECT_EQ(state.parities.size(), 2U);
}

TEST(DeclaredFields, AreUsedWhenTheyFollowTheTable) {
  EXPECT_EQ(distinct_hashes<late_label>({"a", 1}, {"a", 2}), 2U);
  EXPECT_EQ(distinct_hashes(late_enum{11}, late_enum{12}), 1U);
  EXPECT_EQ(distinct_hashes(late_enum{11}, late_enum{21}), 2U);
}

}  // namespace
}  // namespace hashflood::test::declared
