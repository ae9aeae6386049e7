#pragma once

#include <stdexcept>
#include <tuple>
#include <utility>

#include <hashflood/detail/guarded/table_interface.hpp>

namespace hashflood::detail {

/// What a map adds to `table_interface`.
template <class Table>
class map_interface : public table_interface<Table> {
  using base = table_interface<Table>;

 public:
  using mapped_type = typename Table::elements::mapped_type;
  using typename base::const_iterator;
  using typename base::iterator;
  using typename base::key_type;

  using base::base;

  template <key_argument<key_type> Key = key_type, class... Arguments>
  [[gnu::always_inline]] std::pair<iterator, bool> try_emplace(Key&& key, Arguments&&... arguments) {
    if constexpr (direct_key<Key, key_type>) {
      return this->insert_with(key, std::piecewise_construct, std::forward_as_tuple(std::forward<Key>(key)),
                               std::forward_as_tuple(std::forward<Arguments>(arguments)...));
    } else {
      return try_emplace(static_cast<key_type>(std::forward<Key>(key)),
                         std::forward<Arguments>(arguments)...);
    }
  }

  template <key_argument<key_type> Key = key_type, class... Arguments>
  iterator try_emplace(const_iterator /*hint*/, Key&& key, Arguments&&... arguments) {
    return try_emplace(std::forward<Key>(key), std::forward<Arguments>(arguments)...).first;
  }

  template <key_argument<key_type> Key = key_type, class Value = mapped_type>
  std::pair<iterator, bool> insert_or_assign(Key&& key, Value&& value) {
    const auto result = try_emplace(std::forward<Key>(key), std::forward<Value>(value));
    if (!result.second) {
      // Assigning through a tuple keeps a conversion such as int to size_t as quiet as the standard map's.
      // NOLINTNEXTLINE(bugprone-use-after-move): try_emplace left it alone.
      std::tie(result.first->second) = std::forward_as_tuple(std::forward<Value>(value));
    }
    return result;
  }

  template <key_argument<key_type> Key = key_type, class Value = mapped_type>
  iterator insert_or_assign(const_iterator /*hint*/, Key&& key, Value&& value) {
    return insert_or_assign(std::forward<Key>(key), std::forward<Value>(value)).first;
  }

  template <key_argument<key_type> Key = key_type>
  [[gnu::always_inline]] mapped_type& operator[](Key&& key) {
    return try_emplace(std::forward<Key>(key)).first->second;
  }

  template <key_argument<key_type> Key = key_type>
  mapped_type& at(const Key& key) {
    return present(this->find(key))->second;
  }

  template <key_argument<key_type> Key = key_type>
  const mapped_type& at(const Key& key) const {
    return present(this->find(key))->second;
  }

 private:
  template <class Iterator>
  static Iterator present(Iterator found) {
    if (found == Iterator{}) {
      throw std::out_of_range("hashflood::guarded_map::at: no such key");
    }
    return found;
  }
};

}  // namespace hashflood::detail
