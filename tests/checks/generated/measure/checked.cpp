#include "checked.hpp"

#include <hashflood/checks.hpp>
#include <hashflood/secret.hpp>

#include "checks/generated/subjects/table.hpp"

namespace hashflood::test::generated {
namespace {

/// Drawn before main(), so every fork inherits it.
const std::uint64_t process_secret = secret_source().next();

using number_pair = std::pair<std::uint32_t, std::uint32_t>;
using string_pair = std::pair<std::string, std::string>;

std::uint64_t stored(std::uint64_t key) { return key; }
std::uint64_t stored(std::uint32_t key) { return key; }
std::uint64_t stored(double key) { return std::bit_cast<std::uint64_t>(key); }
std::uint64_t stored(number_pair key) { return std::uint64_t{key.first} << 32 | key.second; }
const std::string& stored(const std::string& key) { return key; }
std::string stored(const string_pair& key) { return stored_pair(key.first, key.second); }

template <class Key, class Stored>
Key restored(const Stored& key) {
  if constexpr (std::same_as<Key, string_pair>) {
    const std::size_t start = key.find(':') + 1;
    return {key.substr(start, std::stoul(key)), key.substr(start + std::stoul(key))};
  } else if constexpr (std::same_as<Key, number_pair>) {
    return {key >> 32, key};
  } else if constexpr (std::same_as<Key, double>) {
    return std::bit_cast<double>(key);
  } else {
    return static_cast<Key>(key);
  }
}

/// What the check may see of any table.
template <class Key>
class closed_view {
 public:
  using key_type = Key;

  explicit closed_view(const design& plan)
      : table_(plan, plan.seed == seeding::per_process ? process_secret : secret_source().next()) {}

  bool insert(const Key& key) { return table_.insert(stored(key)); }
  bool contains(const Key& key) { return table_.contains(stored(key)); }
  void erase(const Key& key) { table_.erase(stored(key)); }

 protected:
  using stored_key = std::remove_cvref_t<decltype(stored(std::declval<Key>()))>;

  const table<stored_key>& whole() const { return table_; }

 private:
  table<stored_key> table_;
};

template <class Key>
class open_view : public closed_view<Key> {
 public:
  using closed_view<Key>::closed_view;

  auto hash_function() const {
    return [this](const Key& key) { return this->whole().hash_function()(stored(key)); };
  }

  auto begin() {
    listed_.clear();
    for (const auto& key : this->whole().keys_in_order()) {
      listed_.push_back(restored<Key>(key));
    }
    return listed_.begin();
  }
  auto end() { return listed_.end(); }

 private:
  std::vector<Key> listed_;
};

template <class Key>
check_report check_as(const design& plan, const check_options& options) {
  const key_rules rules{.alphabet =
                            std::string(plan.keys == key_type::case_blind_string ? token_bytes : "bytes")};
  return plan.is_open_to_view ? check_flooding([&plan] { return open_view<Key>(plan); }, rules, options)
                              : check_flooding([&plan] { return closed_view<Key>(plan); }, rules, options);
}

}  // namespace

check_report check_design(const design& plan, const check_options& options) {
  constexpr std::array by_key_type{check_as<std::uint64_t>, check_as<std::uint32_t>, check_as<number_pair>,
                                   check_as<double>,        check_as<std::string>,   check_as<std::string>,
                                   check_as<string_pair>};
  return by_key_type.at(static_cast<std::size_t>(plan.keys))(plan, options);
}

}  // namespace hashflood::test::generated
