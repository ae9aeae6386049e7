// Each test runs on the standard map too, which shows that its code is ordinary.
#include <atomic>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <hashflood/guarded_map.hpp>
#include <hashflood/guarded_set.hpp>
#include <hashflood/seeded_hash.hpp>
#include <hashflood/skip_list_map.hpp>
#include <hashflood/static_map.hpp>

namespace hashflood::test {
namespace {

using testing::ElementsAre;
using testing::Pair;
using testing::UnorderedElementsAre;

struct standard_maps {
  template <class Key, class Mapped>
  using map = std::map<Key, Mapped>;
};
struct guarded_maps {
  template <class Key, class Mapped>
  using map = guarded_map<Key, Mapped>;
};
struct skip_lists {
  template <class Key, class Mapped>
  using map = skip_list_map<Key, Mapped>;
};

template <class Kind, class Key, class Mapped>
using map_of = typename Kind::template map<Key, Mapped>;

template <class Kind>
class OrdinaryCode : public testing::Test {};
using map_kinds = testing::Types<standard_maps, guarded_maps, skip_lists>;
TYPED_TEST_SUITE(OrdinaryCode, map_kinds, );

/// Aligned after all, since Clang binds a reference to a packed member where it lies.
struct [[gnu::packed, gnu::aligned(4)]] header {
  unsigned protocol;
  unsigned length : 4;
  std::uint16_t narrow : 4;
};

TYPED_TEST(OrdinaryCode, TakesBitFieldsAndPackedMembers) {
  header packet{6, 5, 5};
  map_of<TypeParam, unsigned, int> map;
  ++map[packet.length];
  ++map[packet.narrow];
  map.try_emplace(packet.protocol, 1);
  map.insert_or_assign(map.end(), packet.protocol, 3);
  EXPECT_THAT(map, UnorderedElementsAre(Pair(5, 2), Pair(6, 3)));
  EXPECT_EQ(map.erase(packet.length) + map.count(packet.protocol), 2U);
}

TYPED_TEST(OrdinaryCode, TakesNullAndConstKeys) {
  map_of<TypeParam, const char*, int> pointers;
  // NOLINTBEGIN(modernize-use-nullptr): older code does not.
  pointers[NULL] = 1;
  EXPECT_EQ(pointers.count(NULL), 1U);
  EXPECT_EQ(pointers.find(0)->second, pointers.at(NULL));
  // NOLINTEND(modernize-use-nullptr)

  map_of<TypeParam, const std::string, const std::string> names;
  for (int i = 0; i < 50; ++i) {
    names.emplace(std::to_string(i), "value");
  }
  EXPECT_EQ(names.at("49"), "value");
}

TYPED_TEST(OrdinaryCode, ConvertsAKeyWhoseConstructorChangesIt) {
  map_of<TypeParam, std::set<std::string>, int> map;
  const std::initializer_list<std::string> unsorted{"b", "a", "b"};
  ++map[unsorted];
  ++map[unsorted];
  map.emplace(unsorted, 9);
  EXPECT_THAT(map, ElementsAre(Pair(ElementsAre("a", "b"), 2)));
  EXPECT_TRUE(map.contains(unsorted));
}

struct counted {
  static inline int live = 0;
  counted() { ++live; }
  counted(const counted&) = delete;
  ~counted() { --live; }
};

TYPED_TEST(OrdinaryCode, GivesARawPointerToItsOwnerEvenIfTheKeyIsThere) {
  {
    map_of<TypeParam, int, std::shared_ptr<counted>> map;
    map[1];
    // The standard map of libc++ skips these, which the standard allows.
    if constexpr (!std::same_as<TypeParam, standard_maps>) {
      map.emplace(1, new counted);
      map.emplace_hint(map.begin(), 1, new counted);
      map.insert(std::pair(1, new counted));
    }
    map.emplace(2, new counted);
    EXPECT_EQ(counted::live, 1);
  }
  EXPECT_EQ(counted::live, 0);
}

TYPED_TEST(OrdinaryCode, LetsADestructorEraseItsOwnKey) {
  // Of the standard maps, only the unordered one allows it.
  std::conditional_t<std::same_as<TypeParam, standard_maps>, std::unordered_map<int, std::shared_ptr<void>>,
                     map_of<TypeParam, int, std::shared_ptr<void>>>
      map;
  for (int key = 0; key < 100; ++key) {
    map[key] = std::shared_ptr<void>(&map, [&map, key](void* /*self*/) { EXPECT_EQ(map.erase(key), 0U); });
  }
  for (int key = 0; key < 100; key += 2) {
    map.erase(key);
    map.erase(map.find(key + 1));
  }
  EXPECT_EQ(map.size(), 0U);
}

TYPED_TEST(OrdinaryCode, NeverDestroysALiveValueThatHasNoMoveConstructor) {
  struct guard {
    int* releases;
    ~guard() { ++*releases; }
  };
  int releases = 0;
  map_of<TypeParam, int, guard> map;
  for (int key = 0; key < 100; ++key) {
    map.try_emplace(key, guard{&releases});
  }
  EXPECT_EQ(releases, 100);  // The arguments alone.
}

TYPED_TEST(OrdinaryCode, MakesAndDestroysAnElementInItsPlace) {
  struct anchored {
    const anchored* self = this;
    std::string name;

    anchored() = default;
    anchored(const char* given) : name(given) {}
    anchored(anchored&& other) noexcept : name(std::move(other.name)) { ADD_FAILURE() << "moved"; }
    ~anchored() { EXPECT_EQ(self, this); }
  };
  map_of<TypeParam, int, anchored> map;
  if constexpr (requires { map.reserve(3); }) {
    map.reserve(3);
  }
  map[1];
  map.emplace(2, "two");
  map.try_emplace(3, "three");
  map.erase(map.find(1));
  EXPECT_EQ(map.erase(2), 1U);
}

TYPED_TEST(OrdinaryCode, ErasesInALoopWhileDestructorsInsert) {
  map_of<TypeParam, int, std::shared_ptr<void>> map;
  for (int key = 0; key < 10; ++key) {
    map[key] = std::shared_ptr<void>(&map, [&map, key](void* /*self*/) {
      for (int added = 0; added < 50; ++added) {
        map[100 * (key + 1) + added];
      }
    });
  }
  for (auto at = map.begin(); at != map.end();) {
    at = at->first < 10 ? map.erase(at) : std::next(at);
  }
  EXPECT_EQ(map.size(), 500U);
}

template <class Kind>
struct memoised {
  long value;

  memoised(map_of<Kind, int, memoised>& memo, int n)
      : value(n < 2 ? n : term(memo, n - 1) + term(memo, n - 2)) {}

  static long term(map_of<Kind, int, memoised>& memo, int n) {
    const auto found = memo.find(n);
    return found != memo.end()
               ? found->second.value
               : memo.emplace(std::piecewise_construct, std::tuple(n), std::tie(memo, n)).first->second.value;
  }
};

TYPED_TEST(OrdinaryCode, LetsAConstructorFillTheSameMap) {
  map_of<TypeParam, int, memoised<TypeParam>> memo;
  EXPECT_EQ(memoised<TypeParam>::term(memo, 80), 23'416'728'348'467'685);
  EXPECT_EQ(memo.size(), 81U);
}

template <class Kind>
struct trie {
  map_of<Kind, char, trie> children;
};

TYPED_TEST(OrdinaryCode, HoldsItsOwnClassAndReferencesAndFixedValues) {
  trie<TypeParam> root;
  root.children['a'].children['b'].children['c'];
  const auto copy = root;
  EXPECT_EQ(copy.children.at('a').children.at('b').children.size(), 1U);

  int target = 0;
  map_of<TypeParam, int, int&> references;
  map_of<TypeParam, int, std::atomic<int>> counters;
  for (int key = 0; key < 50; ++key) {
    ++references.emplace(key, target).first->second;
    counters.emplace(key, key);
  }
  EXPECT_EQ(target, counters.at(49) + 1);
}

TYPED_TEST(OrdinaryCode, MovesElementsThroughNodeHandles) {
  map_of<TypeParam, std::string, std::unique_ptr<int>> map;
  map["a"] = std::make_unique<int>(1);
  map["b"];
  EXPECT_TRUE(map.extract("missing").empty());
  auto node = map.extract("a");
  node.key() = "b";
  auto refused = map.insert(std::move(node));
  EXPECT_FALSE(refused.inserted);
  EXPECT_EQ(refused.position, map.find("b"));
  refused.node.key() = "c";
  const auto [position, inserted, rest] = map.insert(std::move(refused.node));
  EXPECT_TRUE(inserted && rest.empty());
  EXPECT_EQ(*position->second, 1);
  EXPECT_EQ(*map.extract(map.find("c")).mapped(), 1);
  EXPECT_FALSE(map.insert(decltype(node)()).inserted);
}

TEST(OrdinaryCodeOfOurs, AssignsAMapFromOneOfItsOwnElements) {
  const auto descend = [](auto root) {
    root.children['a'].children['b'];
    root.children = std::move(root.children['a'].children);
    return root.children.count('b');
  };
  EXPECT_EQ(descend(trie<guarded_maps>()) + descend(trie<skip_lists>()), 2U);
}

/// Holds the first four bytes of what it is given.
struct ticker : std::string {
  explicit ticker(std::string_view text) : std::string(text.substr(0, 4)) {}
};

TEST(OrdinaryCodeOfOurs, UsesAnExplicitConstructorToInsertButNotToLookUp) {
  guarded_map<ticker, int> map;
  ++map[std::string_view("ABCDX")];
  ++map[std::string_view("ABCDY")];
  EXPECT_EQ(map.at(std::string_view("ABCD")), 2);
  EXPECT_FALSE(map.contains(std::string_view("ABCDX")));
}

TEST(OrdinaryCodeOfOurs, DeducesTemplateArguments) {
  const std::vector<std::pair<int, char>> pairs{{1, 'a'}};
  EXPECT_EQ(guarded_map(pairs.begin(), pairs.end()), (guarded_map{std::pair(1, 'a')}));
  EXPECT_EQ(skip_list_map(pairs.begin(), pairs.end()), (skip_list_map{std::pair(1, 'a')}));
  EXPECT_EQ(guarded_set(pairs.begin(), pairs.end()), (guarded_set{std::pair(1, 'a')}));
}

TEST(OrdinaryCodeOfOurs, InsertsIntoASetFromBitFieldsAndBraces) {
  header packet{6, 5, 4};
  guarded_set<unsigned> numbers;
  numbers.insert(packet.length);
  numbers.insert(packet.narrow);
  numbers.insert(numbers.end(), packet.protocol);
  numbers.insert({7, 8});
  EXPECT_EQ(numbers.extract(8U).value(), 8U);
  EXPECT_THAT(numbers, UnorderedElementsAre(4, 5, 6, 7));
}

TEST(OrdinaryCodeOfOurs, KeepsASkipListsComparator) {
  using order = std::function<bool(int, int)>;
  const std::vector<std::pair<int, int>> pairs{{1, 1}, {2, 2}};
  skip_list_map<int, int, order> map(pairs.begin(), pairs.end(), std::greater<>());
  EXPECT_EQ(map.crbegin()->first, 1);
  const auto moved = std::move(map);
  map = {{3, 3}, {4, 4}};
  EXPECT_THAT(map, ElementsAre(Pair(4, 4), Pair(3, 3)));
  EXPECT_TRUE(map.value_comp()(*map.begin(), *moved.begin()));
  EXPECT_TRUE(moved < map && map >= moved);
  EXPECT_GT(map.max_size(), std::size_t{1} << 40);
}

TEST(OrdinaryCodeOfOurs, ChangesASkipListAtAKnownPlaceWithoutASearch) {
  int comparisons = 0;
  const auto less = [&comparisons](int left, int right) { return ++comparisons, left < right; };
  skip_list_map<int, int, decltype(less)> map(less);
  for (int key = 0; key < 1'000; ++key) {
    map.emplace_hint(map.end(), key, key);
  }
  EXPECT_EQ(erase_if(map, [](const auto& entry) { return entry.first % 2 == 0; }), 500U);
  EXPECT_EQ(comparisons, 999);
}

TEST(OrdinaryCodeOfOurs, GivesAStaticMapsRangeForAKey) {
  const static_map<std::set<int>, int> map{{{1, 2}, 3}};
  const std::initializer_list<int> unsorted{2, 1};
  EXPECT_EQ(map.equal_range(unsorted), std::pair(map.find(unsorted), map.end()));
  EXPECT_EQ(map.at(unsorted), 3);
}

}  // namespace
}  // namespace hashflood::test
