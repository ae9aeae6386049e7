#pragma once

#include <concepts>
#include <type_traits>
#include <vector>

#include <hashflood/detail/check/adapters.hpp>

// The "access" types of adapters.hpp.
namespace hashflood::detail {

template <class Table>
struct key_of {};
template <class Table>
  requires requires { typename Table::key_type; }
struct key_of<Table> {
  using type = std::remove_cv_t<typename Table::key_type>;
};
template <class Table>
  requires(
      !requires { typename Table::key_type; } && requires { typename Table::value_type; })
struct key_of<Table> {
  using type = std::remove_cv_t<typename Table::value_type>;
};

template <class Table>
concept checkable_table =
    !single_field_key<Table> && !tuple_key<Table> && requires { typename key_of<Table>::type; };

template <class Table>
concept has_makeable_values = !requires { typename Table::mapped_type; } ||
                              std::is_default_constructible_v<typename Table::mapped_type>;

/// The table itself, or the one that a pointer leads to.
template <class Handle>
auto& table_behind(Handle& handle) {
  if constexpr (!checkable_table<Handle> && requires { *handle; }) {
    return *handle;
  } else {
    return handle;
  }
}

template <class Make>
using table_made_by =
    std::remove_cvref_t<decltype(table_behind(std::declval<std::invoke_result_t<Make&>&>()))>;

template <class Table, class Key>
concept yields_keys = requires(Table& table) {
  { *table.begin() } -> std::convertible_to<Key>;
};

template <class Table, class Key>
concept yields_pairs = requires(Table& table) {
  { (*table.begin()).first } -> std::convertible_to<Key>;
};

/// As in Qt, where an iterator yields the value.
template <class Table, class Key>
concept points_to_keys = requires(Table& table) {
  { table.begin().key() } -> std::convertible_to<Key>;
};

template <class Make>
class standard_access {
  using table_type = table_made_by<Make>;

 public:
  using key_type = typename key_of<table_type>::type;

  explicit standard_access(Make& make) : handle_(make()) {}

  bool insert(const key_type& key) {
    return took_key([&]() -> decltype(auto) {
      if constexpr (!has_makeable_values<table_type>) {
        static_assert(has_makeable_values<table_type>,
                      "hashflood cannot make a value for this map: pass lambdas that make the table, insert "
                      "a key and look one up");
      } else if constexpr (requires { table().try_emplace(key); }) {
        return table().try_emplace(key);
      } else if constexpr (requires { typename table_type::mapped_type; }) {
        return insert_pair(key, typename table_type::mapped_type{});
      } else if constexpr (requires { table().insert(key); }) {
        return table().insert(key);
      } else if constexpr (requires { table().insert(key_type(key)); }) {
        return table().insert(key_type(key));
      } else if constexpr (requires { table().insert(key, {}); }) {
        return table().insert(key, {});
      } else if constexpr (requires { table()[key]; }) {
        return table()[key];
      } else {
        return table().emplace(key);
      }
    });
  }

  bool find(const key_type& key) {
    if constexpr (requires { table().contains(key); }) {
      return table().contains(key);
    } else if constexpr (requires { table().find(key) != table().end(); }) {
      return table().find(key) != table().end();
    } else if constexpr (requires { table().count(key); }) {
      return table().count(key) != 0;
    } else {
      return static_cast<bool>(table().find(key));
    }
  }

  void erase(const key_type& key)
    requires requires(table_type& table) { table.erase(key); }
  {
    static_cast<void>(table().erase(key));
  }

  void erase(const key_type& key)
    requires(
        !requires(table_type& table) { table.erase(key); } &&
        requires(table_type& table) { table.remove(key); })
  {
    static_cast<void>(table().remove(key));
  }

  /// The braces keep a template that takes any key from taking the iterator.
  void erase_first()
    requires requires(table_type& table) { table.erase({table.begin()}), table.begin() != table.end(); }
  {
    if (const auto first = table().begin(); first != table().end()) {
      static_cast<void>(table().erase(first));
    }
  }

  template <class Visit>
  void for_each(Visit visit)
    requires requires(table_type& table) { table.begin() != table.end(); } &&
             (yields_keys<table_type, key_type> || yields_pairs<table_type, key_type> ||
              points_to_keys<table_type, key_type>)
  {
    auto at = table().begin();
    for (const auto end = table().end(); at != end; ++at) {
      if constexpr (points_to_keys<table_type, key_type>) {
        visit(at.key());
      } else if constexpr (yields_pairs<table_type, key_type>) {
        visit((*at).first);
      } else {
        visit(*at);
      }
    }
  }

  auto hash(const key_type& key)
    requires requires(table_type& table) { static_cast<std::uint64_t>(table.hash_function()(key)); }
  {
    return table().hash_function()(key);
  }

  auto bucket_count()
    requires requires(table_type& table) { table.bucket_count(); }
  {
    return table().bucket_count();
  }

  std::size_t bucket_size(const key_type& key)
    requires requires(table_type& table) { table.bucket_count(), table.bucket_size(table.bucket(key)); }
  {
    return table().bucket_count() == 0 ? 0
                                       : static_cast<std::size_t>(table().bucket_size(table().bucket(key)));
  }

 private:
  table_type& table() { return table_behind(handle_); }

  template <class Value>
  decltype(auto) insert_pair(const key_type& key, Value value) {
    if constexpr (requires { table().emplace(key, std::move(value)); }) {
      return table().emplace(key, std::move(value));
    } else if constexpr (requires { table().insert(key, std::move(value)); }) {
      return table().insert(key, std::move(value));
    } else if constexpr (requires { table().insert({key, std::move(value)}); }) {
      return table().insert({key, std::move(value)});
    } else if constexpr (requires { table().insert_or_assign(key, std::move(value)); }) {
      return table().insert_or_assign(key, std::move(value));
    } else {
      return table()[key];
    }
  }

  std::invoke_result_t<Make&> handle_;
};

struct no_erase {};

template <class Key, class Make, class Insert, class Contains, class Erase>
class lambda_access {
 public:
  lambda_access(Make& make, Insert& inserter, Contains& finder, Erase& eraser)
      : handle_(make()), insert_(inserter), contains_(finder), erase_(eraser) {}

  bool insert(const Key& key) {
    return took_key([&]() -> decltype(auto) { return insert_(handle_, key); });
  }
  bool find(const Key& key) { return static_cast<bool>(contains_(handle_, key)); }
  void erase(const Key& key)
    requires(!std::same_as<Erase, no_erase>)
  {
    static_cast<void>(erase_(handle_, key));
  }

 private:
  std::invoke_result_t<Make&> handle_;
  Insert& insert_;
  Contains& contains_;
  Erase& erase_;
};

struct no_equality {};

template <class Key, class Make, class Equal>
class hash_access {
 public:
  hash_access(Make& make, Equal& equality) : hasher_(make()), equal_(equality) {}

  auto hash(const Key& key) { return hasher_(key); }
  bool equal(const Key& left, const Key& right)
    requires(!std::same_as<Equal, no_equality>)
  {
    return equal_(left, right);
  }

 private:
  std::invoke_result_t<Make&> hasher_;
  Equal& equal_;
};

template <class Key, class Parse>
class parser_access {
 public:
  explicit parser_access(Parse& parser) : parse_(parser) {}
  decltype(auto) parse(const std::vector<Key>& keys) { return parse_(keys); }

 private:
  Parse& parse_;
};

}  // namespace hashflood::detail
