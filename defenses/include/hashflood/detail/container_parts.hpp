#pragma once

#include <cstddef>
#include <iterator>
#include <tuple>
#include <type_traits>
#include <utility>

// The small parts of the standard's container interface that all of hashflood's containers share.
namespace hashflood::detail {

/// Enough to read a range. Older iterators often lack something that `std::input_iterator` asks for.
template <class Iterator>
concept legacy_iterator = requires(Iterator at) {
  *at;
  ++at;
  at != at;
};

template <class Iterator>
using iterator_value = typename std::iterator_traits<Iterator>::value_type;
template <class Iterator>
using iterator_key = std::remove_const_t<typename iterator_value<Iterator>::first_type>;
template <class Iterator>
using iterator_mapped = typename iterator_value<Iterator>::second_type;

/// What inserting a node handle returns.
template <class Iterator, class Node>
struct node_insertion {
  Iterator position;
  bool inserted;
  Node node;
};

/// The `equal_range` of a container with unique keys.
template <class Iterator>
std::pair<Iterator, Iterator> range_of(Iterator found, Iterator end) {
  return {found, found == end ? found : std::next(found)};
}

/// Assigning through a tuple keeps a conversion such as int to size_t as quiet as in a standard map.
template <class Target, class Value>
void assign_quietly(Target& target, Value&& value) {
  std::tie(target) = std::forward_as_tuple(std::forward<Value>(value));
}

template <class Container, class Predicate>
std::size_t erase_matching(Container& container, Predicate& matches) {
  const std::size_t before = container.size();
  for (auto at = container.begin(); at != container.end();) {
    at = matches(*at) ? container.erase(at) : std::next(at);
  }
  return before - container.size();
}

}  // namespace hashflood::detail
