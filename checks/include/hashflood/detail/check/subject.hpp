#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include <hashflood/check_report.hpp>
#include <hashflood/detail/battery/key_domain.hpp>

// The boundary between the user's table and the check. The check is compiled once, without the meter; only a
// thin adapter is a template, and it runs a whole batch of operations for each virtual call.
namespace hashflood::detail {

enum class table_op : std::uint8_t { insert, find, erase, hash, count_buckets, parse_all };
enum class call_answer : std::uint8_t { pending, yes, no, threw };

struct table_call {
  table_op op = table_op::find;
  std::uint32_t key = 0;  ///< An index into the batch's keys.
  call_answer answer = call_answer::pending;
  std::uint64_t value = 0;  ///< The work; for `hash` and `count_buckets`, the result.
};

enum class table_meter : std::uint8_t { blocks, buckets, counter, model };

struct work_meter {
  table_meter kind = table_meter::blocks;
  const work_counter* counter = nullptr;

  std::uint64_t read() const;
};

class table_instance {
 public:
  virtual ~table_instance() = default;

  /// Inserted keys must outlive the table, which may hold views of them. Lets `std::bad_alloc` through.
  virtual void execute(const key_list& keys, std::span<table_call> calls, const work_meter& meter) = 0;
  /// In the order of iteration.
  virtual key_list contents() = 0;
};

struct subject_abilities {
  bool finds = false;  ///< False for a parser, which takes all keys in one call, and for a hash alone.
  bool erases = false;
  bool iterates = false;
  bool hashes = false;
  bool counts_buckets = false;
  bool sizes_buckets = false;
  bool parses = false;
};

struct check_subject {
  std::string identity;  ///< The same for the same check in another run of the program.
  key_form form;
  unsigned bits;
  subject_abilities can;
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
};

/// The running GoogleTest test, which <hashflood/gtest.hpp> reports.
struct test_scope {
  std::string name{};  ///< Empty outside a test.
  std::int64_t started = 0;
};

check_report check_table(const check_subject& subject, const check_settings& settings);

}  // namespace hashflood::detail
