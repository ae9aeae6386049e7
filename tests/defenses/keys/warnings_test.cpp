// Which keys the compiler warns of. The tests in CMakeLists.txt check that the warning is really shown.
#include <array>
#include <chrono>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include <hashflood/seeded_hash.hpp>

namespace doubted {

struct tagged : std::string {
  long id;
  bool operator==(const tagged&) const = default;
};
struct below_tagged : tagged {};

class case_blind : public std::string {
 public:
  case_blind();
  friend bool operator==(const case_blind&, const case_blind&);
};

template <class Item>
class versioned : public std::vector<Item> {
 public:
  auto operator<=>(const versioned&) const = default;

 private:
  int version_ = 0;
};

struct timeout : std::chrono::seconds {
  bool strict;
  bool operator==(const timeout&) const = default;
};

struct account {
  int number;
  bool operator==(const account&) const = default;
  friend int hashflood_fields(const account& key) { return key.number; }
};
struct sub_account final : account {
  int branch;
  bool operator==(const sub_account&) const = default;
};

struct route {
  std::vector<int> hops;
  int tenant;
  auto begin() const { return hops.begin(); }
  auto end() const { return hops.end(); }
  bool operator==(const route&) const = default;
};

struct with_a_member : std::string {
  int id;
};
struct branch_account : account {
  int branch;
};

struct unusual_route {
  std::vector<int> hops;
  std::reference_wrapper<int> tenant;
  auto begin() const { return hops.begin(); }
  auto end() const { return hops.end(); }
  bool operator==(const unusual_route&) const;
};

struct shape {
  int id;
  virtual ~shape() = default;
  virtual bool operator==(const shape& other) const;
  friend int hashflood_fields(const shape& key) { return key.id; }
};
struct circle : shape {
  bool operator==(const shape& other) const override;
};

enum class flags {};
bool operator==(flags, flags);

struct by_member : std::string {
  int hashflood_fields() const;
};
class by_private_member : public std::string {
  static int hashflood_fields(const by_private_member&);
};
struct by_mutable_reference : std::string {
  friend int hashflood_fields(by_mutable_reference&);
};
struct without_a_body : std::string {};
auto hashflood_fields(const without_a_body&);
struct declared_globally : std::string {};
struct declared_in_hashflood : std::string {};
template <class Item>
struct template_declared_globally : std::vector<Item> {};

}  // namespace doubted

int hashflood_fields(const doubted::declared_globally&);

template <class Item>
int hashflood_fields(const doubted::template_declared_globally<Item>&);

namespace hashflood {
int hashflood_fields(const doubted::declared_in_hashflood&);
}

namespace trusted {

struct name : std::string {
  using std::string::string;
};
struct digest : std::array<unsigned char, 16> {};
struct savings : doubted::account {};
struct declares_its_own : doubted::tagged {
  friend long hashflood_fields(const declares_its_own& key) { return key.id; }
};
struct wraps_one_range {
  std::vector<int> hops;
  auto begin() const { return hops.begin(); }
  auto end() const { return hops.end(); }
  bool operator==(const wraps_one_range&) const = default;
};
class container {
 public:
  using value_type = int;
  using size_type = std::size_t;
  using const_iterator = const int*;
  container();
  const_iterator begin() const;
  const_iterator end() const;
  friend bool operator==(const container&, const container&);
};

}  // namespace trusted

namespace hashflood::test {
namespace {

template <class... Keys>
constexpr int equality_warnings = ((detail::equality_may_disagree<Keys>() ? 1 : 0) + ...);
template <class... Keys>
constexpr int fields_warnings = ((detail::has_unusable_fields<Keys> ? 1 : 0) + ...);

TEST(KeyWarnings, AreGivenWhereEqualityMaySeeSomethingElse) {
  using namespace doubted;
  EXPECT_EQ((equality_warnings<tagged, below_tagged, case_blind, versioned<int>>), 4);
  EXPECT_EQ((equality_warnings<timeout, sub_account, route, flags>), 4);
  EXPECT_EQ((equality_warnings<with_a_member, branch_account, unusual_route, circle>), 4);
}

TEST(KeyWarnings, AreGivenForFieldsThatCannotBeUsed) {
  using namespace doubted;
  EXPECT_EQ((fields_warnings<by_member, by_private_member, by_mutable_reference>), 3);
  EXPECT_EQ((fields_warnings<without_a_body, declared_globally, declared_in_hashflood>), 3);
  EXPECT_EQ(fields_warnings<template_declared_globally<int>>, 1);
}

template <class... Keys>
constexpr int warnings = equality_warnings<Keys...> + fields_warnings<Keys...>;

TEST(KeyWarnings, AreNotGivenForSoundKeys) {
  using namespace trusted;
  EXPECT_EQ((warnings<name, digest, savings>), 0);
  EXPECT_EQ((warnings<declares_its_own, wraps_one_range, container, doubted::account>), 0);
  EXPECT_EQ((warnings<int, std::byte, std::errc, std::string, std::vector<bool>, std::map<int, int>,
                      std::chrono::seconds, std::array<int, 2>>),
            0);
}

}  // namespace
}  // namespace hashflood::test
