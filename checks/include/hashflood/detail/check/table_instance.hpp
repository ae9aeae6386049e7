#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include <hashflood/check_report.hpp>
#include <hashflood/detail/check/key_views.hpp>
#include <hashflood/detail/check/subject.hpp>

// The boundary between the user's table and the check. The check is compiled once, without the meter; only a
// thin adapter is a template, and it runs a whole batch of operations for each virtual call.
namespace hashflood::detail {

enum class table_op : std::uint8_t {
  insert,
  find,
  erase,
  erase_first,
  hash,
  compare,  ///< Whether the key equals the next one.
  count_buckets,
  parse,  ///< Takes `value` keys.
};

enum class call_answer : std::uint8_t { pending, yes, no, threw };

struct table_call {
  table_op op = table_op::find;
  std::uint32_t key = 0;  ///< An index into the batch's keys.
  call_answer answer = call_answer::pending;
  std::uint64_t value = 0;  ///< The work; for `hash` and `count_buckets`, the result.
};

/// How an adapter reads the meter around each operation.
struct work_meter {
  std::uint64_t (*work_so_far)(const work_counter& counter) = nullptr;
  const work_counter* counter = nullptr;
  bool takes_bucket_sizes = false;  ///< An operation costs the size of its key's bucket instead.

  std::uint64_t read() const { return work_so_far(*counter); }
};

/// A table's keys, in the user's own type.
struct listed_keys {
  std::shared_ptr<const void> keys{};
  std::size_t count = 0;
};

/// The keys that calls refer to: the listed ones, if there are any.
struct key_batch {
  const key_view& view;
  const key_list& keys;
  const void* listed = nullptr;
};

class table_instance {
 public:
  virtual ~table_instance() = default;

  /// Inserted keys must outlive the table, which may hold views of them. Lets `std::bad_alloc` through.
  virtual void execute(const key_batch& batch, std::span<table_call> calls, const work_meter& meter) = 0;
  /// In the order of iteration.
  virtual listed_keys contents() { return {}; }
};

/// A table, a parser or a hash function of the user's.
struct table_maker {
  std::string identity;  ///< The same for the same check in another run of the program.
  std::vector<field_type> fields;
  checking::subject_abilities can;
  bool compares = false;  ///< A hash function that comes with its equality.
  std::function<std::unique_ptr<table_instance>()> make;
};

struct check_settings {
  key_rules rules{.alphabet = "bytes"};
  check_budget budget{};
  work_counter counter{};
  check_options options{};

  void take(const key_rules& given) { rules = given; }
  void take(const check_budget& given) { budget = given; }
  void take(const work_counter& given) { counter = given; }
  void take(const check_options& given) { options = given; }
  template <class Function>
  void take(const key_builder<Function>& /*given*/) {}
};

check_report check_table(const table_maker& maker, const check_settings& settings);

}  // namespace hashflood::detail
