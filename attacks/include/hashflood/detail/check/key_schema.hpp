#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <hashflood/experiment_seed.hpp>
#include <hashflood/key_rules.hpp>
#include <hashflood/keys.hpp>

namespace hashflood::detail {

enum class key_form { unsigned_integer, signed_integer, floating_point, string, composite };

/// The keys that the subject of a check takes. A number travels as its bit pattern: two's complement, or
/// IEEE 754 of 32 or 64 bits. A composite key travels as a string, which key_fields.hpp packs.
struct key_schema {
  key_form form = key_form::unsigned_integer;
  unsigned bits = 64;
  key_rules rules{};
  std::vector<key_schema> fields{};  ///< Of a composite key. None of them is composite.

  key_kind kind() const { return form >= key_form::string ? key_kind::string : key_kind::integer; }
  bool is_integer() const { return form <= key_form::signed_integer; }
  key_list no_keys() const;

  uint128 float_pattern(double value) const;
  double float_value(uint128 pattern) const;
  /// False for NaN, which equals no key, and for −0, which equals another.
  bool holds(uint128 pattern) const;
};

/// The fields of a composite key. Any other key is its own only field.
template <class Schema>
  requires std::same_as<std::remove_const_t<Schema>, key_schema>
std::span<Schema> fields_of(Schema& schema) {
  return schema.fields.empty() ? std::span<Schema>(&schema, 1) : std::span<Schema>(schema.fields);
}

/// A kind of key that a hash may treat in a way of its own: decimal strings, small integers and so on.
struct key_class {
  enum class shape { integer, negative, whole_float, fraction, mixed_float, text, decimal, fields };

  std::string name;
  shape look = shape::integer;
  std::size_t size = 0;    ///< Random bits of a number, or random bytes of a string.
  std::string alphabet{};  ///< Its bytes themselves.
  std::vector<key_class> fields{};
};

/// The classes that the schema allows. The first is that of ordinary keys.
std::vector<key_class> key_classes(const key_schema& schema);

/// With only the letters a to z in its text, unless that leaves too few keys.
key_class in_lower_case(key_class group);

/// Overwrites `keys` with `count` random keys, which may repeat, reusing their memory.
void draw_keys(const key_schema& schema, const key_class& group, std::size_t count, replay_source& source,
               key_list& keys);

/// `count` distinct random keys; fewer when the class is too small.
key_list distinct_keys(const key_schema& schema, const key_class& group, std::size_t count,
                       experiment_seed seed);

/// Ordinary keys that match `crafted` in number, lengths and alphabet; empty when there are too few.
std::optional<key_list> control_for(const key_schema& schema, const key_list& crafted, experiment_seed seed);

/// The same for two sets that one control can serve.
std::string control_signature(const key_list& crafted);

/// Tests keys against a schema. It leaves out the numbers that tables use as markers.
class key_filter {
 public:
  explicit key_filter(const key_schema& schema);

  bool accepts(uint128 key) const;
  bool accepts(std::string_view key) const;

 private:
  const key_schema& schema_;
  std::vector<rule_filter> texts_;  ///< One for each field.
};

/// Keeps the first of each key that the schema allows, in order.
key_list allowed_keys(const key_schema& schema, key_list keys);

key_list slice(const key_list& keys, std::size_t first, std::size_t count);
void append_keys(key_list& keys, const key_list& from, std::size_t first, std::size_t count);
key_list joined(key_list first, const key_list& second);
std::size_t key_bytes(const key_list& keys);

}  // namespace hashflood::detail
