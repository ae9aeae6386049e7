#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>
#include <vector>

#include "containers.hpp"
#include "elements.hpp"

namespace hashflood::test {

/// A container beside a standard one of plain numbers. Each operation is done to both, and their answers are
/// compared. An operation that throws must leave the container as it was, so the twin then skips it.
template <class Container>
class twins {
 public:
  using key_type = typename Container::key_type;
  static constexpr bool is_map = requires { typename Container::mapped_type; };
  static constexpr bool is_ordered = requires { typename Container::key_compare; };

  Container ours;
  std::conditional_t<is_ordered, std::map<double, double>, std::unordered_map<double, double>> standard;

  static key_type key(double number) { return static_cast<key_type>(number); }

  static std::pair<double, double> numbers_in(const typename Container::value_type& element) {
    if constexpr (is_map) {
      return {static_cast<double>(element.first), static_cast<double>(element.second)};
    } else {
      return {static_cast<double>(element), 0};
    }
  }

  void emplace(double number, double value) {
    if constexpr (is_map) {
      compare_insert(ours.emplace(key(number), argument_for<typename Container::mapped_type>(value)), number,
                     value);
    } else {
      compare_insert(ours.emplace(argument_for<key_type>(number)), number, 0);
    }
  }

  /// The ways of inserting that make no element for a key that is there.
  void insert_if_absent(double number, double value, bool with_hint) {
    if constexpr (is_map) {
      const auto argument = argument_for<typename Container::mapped_type>(value);
      if (with_hint) {
        const auto at = ours.try_emplace(ours.begin(), key(number), argument);
        require(same(numbers_in(*at), *standard.try_emplace(number, value).first), "try_emplace with a hint");
      } else {
        compare_insert(ours.try_emplace(key(number), argument), number, value);
      }
    } else {
      compare_insert(ours.insert(key(number)), number, 0);
    }
  }

  void assign(double number, double value) {
    if constexpr (is_map) {
      const bool added = ours.insert_or_assign(key(number), typename Container::mapped_type(value)).second;
      require(added == standard.insert_or_assign(number, value).second, "insert_or_assign");
    }
  }

  void look_up(double number) const {
    const auto [first, last] = ours.equal_range(key(number));
    const auto twin = standard.find(number);
    require(ours.count(key(number)) == standard.count(number), "count");
    require(
        twin == standard.end() ? first == last : std::next(first) == last && same(numbers_in(*first), *twin),
        "equal_range");
    if constexpr (is_ordered) {
      const auto above = standard.upper_bound(number);
      require(above == standard.end() ? last == ours.end() : same(numbers_in(*last), *above), "upper_bound");
    }
  }

  /// The twin goes first: a destructor that calls back must find the element gone.
  void erase(double number, bool by_iterator) {
    const auto found = ours.find(key(number));
    stage::steps_to_failure = -1;
    const std::size_t erased = standard.erase(number);
    require((found != ours.end()) == (erased == 1), "find");
    if (!by_iterator) {
      require(ours.erase(key(number)) == erased, "erase by key");
    } else if (erased == 1) {
      ours.erase(found);
    }
  }

  void move_element(double number, twins& target) {
    auto node = ours.extract(key(number));
    auto twin_node = standard.extract(number);
    require(node.empty() == twin_node.empty(), "extract");
    const bool inserted = target.ours.insert(std::move(node)).inserted;
    require(inserted == target.standard.insert(std::move(twin_node)).inserted, "insert of a node");
  }

  void compare_contents() const {
    std::vector<std::pair<double, double>> found;
    for (const auto& element : ours) {
      found.push_back(comparable(numbers_in(element)));
    }
    std::vector<std::pair<double, double>> expected;
    for (const auto& entry : standard) {
      expected.push_back(comparable(entry));
      require(std::isnan(entry.first) || ours.contains(key(entry.first)), "an element cannot be found");
    }
    if constexpr (is_ordered) {
      require(
          std::equal(ours.rbegin(), ours.rend(), standard.rbegin(), standard.rend(),
                     [](const auto& element, const auto& entry) { return same(numbers_in(element), entry); }),
          "the reverse order differs");
    } else {
      std::sort(found.begin(), found.end());
      std::sort(expected.begin(), expected.end());
      const auto statistics = ours.statistics();
      require(statistics.longest_hit <= statistics.probe_limit, "an element lies past the probe limit");
    }
    require(found == expected, "the contents differ");
  }

 private:
  static std::pair<double, double> comparable(std::pair<double, double> entry) {
    return {std::isnan(entry.first) ? -1 : entry.first, entry.second};
  }

  static bool same(std::pair<double, double> left, std::pair<double, double> right) {
    return comparable(left) == comparable(right);
  }

  void compare_insert(std::pair<typename Container::iterator, bool> result, double number, double value) {
    const auto [twin, inserted] = standard.emplace(number, value);
    require(result.second == inserted && same(numbers_in(*result.first), *twin), "insert");
  }
};

}  // namespace hashflood::test
