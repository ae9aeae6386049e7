#pragma once

#include <tuple>
#include <utility>

#include <hashflood/detail/errors.hpp>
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

  template <class... Arguments>
  HASHFLOOD_ENTRY_POINT std::pair<iterator, bool> try_emplace(const key_type& key, Arguments&&... arguments) {
    return call_inlined<&emplace_absent<const key_type&, Arguments...>>(
        *this, key, std::forward<Arguments>(arguments)...);
  }
  template <class... Arguments>
  HASHFLOOD_ENTRY_POINT std::pair<iterator, bool> try_emplace(key_type&& key, Arguments&&... arguments) {
    return call_inlined<&emplace_absent<key_type, Arguments...>>(*this, std::move(key),
                                                                 std::forward<Arguments>(arguments)...);
  }
  template <other_key_argument<key_type> Key, class... Arguments>
  HASHFLOOD_ENTRY_POINT std::pair<iterator, bool> try_emplace(const Key& key, Arguments&&... arguments) {
    return call_inlined<&emplace_absent<const Key&, Arguments...>>(*this, key,
                                                                   std::forward<Arguments>(arguments)...);
  }

  template <class... Arguments>
  iterator try_emplace(const_iterator /*hint*/, const key_type& key, Arguments&&... arguments) {
    return try_emplace(key, std::forward<Arguments>(arguments)...).first;
  }
  template <class... Arguments>
  iterator try_emplace(const_iterator /*hint*/, key_type&& key, Arguments&&... arguments) {
    return try_emplace(std::move(key), std::forward<Arguments>(arguments)...).first;
  }
  template <other_key_argument<key_type> Key, class... Arguments>
  iterator try_emplace(const_iterator /*hint*/, const Key& key, Arguments&&... arguments) {
    return try_emplace(key, std::forward<Arguments>(arguments)...).first;
  }

  template <class Value = mapped_type>
  std::pair<iterator, bool> insert_or_assign(const key_type& key, Value&& value) {
    return emplace_or_assign(key, std::forward<Value>(value));
  }
  template <class Value = mapped_type>
  std::pair<iterator, bool> insert_or_assign(key_type&& key, Value&& value) {
    return emplace_or_assign(std::move(key), std::forward<Value>(value));
  }
  template <other_key_argument<key_type> Key, class Value = mapped_type>
  std::pair<iterator, bool> insert_or_assign(const Key& key, Value&& value) {
    return emplace_or_assign(key, std::forward<Value>(value));
  }

  template <class Value = mapped_type>
  iterator insert_or_assign(const_iterator /*hint*/, const key_type& key, Value&& value) {
    return emplace_or_assign(key, std::forward<Value>(value)).first;
  }
  template <class Value = mapped_type>
  iterator insert_or_assign(const_iterator /*hint*/, key_type&& key, Value&& value) {
    return emplace_or_assign(std::move(key), std::forward<Value>(value)).first;
  }
  template <other_key_argument<key_type> Key, class Value = mapped_type>
  iterator insert_or_assign(const_iterator /*hint*/, const Key& key, Value&& value) {
    return emplace_or_assign(key, std::forward<Value>(value)).first;
  }

  HASHFLOOD_ENTRY_POINT mapped_type& operator[](const key_type& key) {
    return call_inlined<&value_of<const key_type&>>(*this, key);
  }
  HASHFLOOD_ENTRY_POINT mapped_type& operator[](key_type&& key) {
    return call_inlined<&value_of<key_type>>(*this, std::move(key));
  }
  template <key_argument<key_type> Key>
  HASHFLOOD_ENTRY_POINT mapped_type& operator[](const Key& key) {
    return call_inlined<&value_of<const Key&>>(*this, key);
  }

  mapped_type& at(const key_type& key) { return present(this->find(key))->second; }
  const mapped_type& at(const key_type& key) const { return present(this->find(key))->second; }
  template <key_argument<key_type> Key>
  mapped_type& at(const Key& key) {
    return present(this->find(key))->second;
  }
  template <key_argument<key_type> Key>
  const mapped_type& at(const Key& key) const {
    return present(this->find(key))->second;
  }

 private:
  template <class Key, class... Arguments>
  [[gnu::always_inline]] static std::pair<iterator, bool> emplace_absent(map_interface& self, Key&& key,
                                                                         Arguments&&... arguments) {
    if constexpr (inserts_as<Key, key_type>) {
      // NOLINTNEXTLINE(bugprone-use-after-move): the tuple only refers to the key, which is looked up first.
      return self.insert_with(key, std::piecewise_construct, std::forward_as_tuple(std::forward<Key>(key)),
                              std::forward_as_tuple(std::forward<Arguments>(arguments)...));
    } else {
      return emplace_absent(self, static_cast<key_type>(key), std::forward<Arguments>(arguments)...);
    }
  }

  template <class Key>
  [[gnu::always_inline]] static mapped_type& value_of(map_interface& self, Key&& key) {
    return emplace_absent(self, std::forward<Key>(key)).first->second;
  }

  template <class Key, class Value>
  std::pair<iterator, bool> emplace_or_assign(Key&& key, Value&& value) {
    const auto result = try_emplace(std::forward<Key>(key), std::forward<Value>(value));
    if (!result.second) {
      // NOLINTNEXTLINE(bugprone-use-after-move): try_emplace left it alone.
      assign_quietly(result.first->second, std::forward<Value>(value));
    }
    return result;
  }

  template <class Iterator>
  static Iterator present(Iterator found) {
    if (found == Iterator{}) {
      throw_out_of_range("hashflood::guarded_map::at: no such key");
    }
    return found;
  }
};

}  // namespace hashflood::detail
