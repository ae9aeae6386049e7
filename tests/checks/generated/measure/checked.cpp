#include "checked.hpp"

#include <hashflood/checks.hpp>
#include <hashflood/secret.hpp>

#include "checks/generated/subjects/table.hpp"

namespace hashflood::test::generated {
namespace {

/// Drawn before main(), so every fork inherits it.
const std::uint64_t process_secret = secret_source().next();

/// What the check may see of any table.
template <class Key>
class closed_view {
 public:
  using key_type = Key;

  explicit closed_view(const design& plan)
      : table_(plan, plan.seed == seeding::per_process ? process_secret : secret_source().next()) {}

  bool insert(const Key& key) { return table_.insert(key); }
  bool contains(const Key& key) { return table_.contains(key); }
  void erase(const Key& key) { table_.erase(key); }

 protected:
  using stored_key = std::conditional_t<std::integral<Key>, std::uint64_t, Key>;

  const table<stored_key>& whole() const { return table_; }

 private:
  table<stored_key> table_;
};

template <class Key>
class open_view : public closed_view<Key> {
 public:
  using closed_view<Key>::closed_view;

  const hasher& hash_function() const { return this->whole().hash_function(); }

  auto begin() {
    const auto keys = this->whole().keys_in_order();
    listed_.assign(keys.begin(), keys.end());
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
  if (plan.has_string_keys()) {
    return check_as<std::string>(plan, options);
  }
  return plan.keys == key_type::number_32 ? check_as<std::uint32_t>(plan, options)
                                          : check_as<std::uint64_t>(plan, options);
}

}  // namespace hashflood::test::generated
