#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include <hashflood/detail/check/key_fields.hpp>

// An attack on one field of a key sees only that field. A view says what the attack's keys stand for, and the
// adapter builds the whole key from them.
namespace hashflood::detail {

/// What the type of a key says about one of its fields.
struct field_type {
  key_form form = key_form::string;
  unsigned bits = 64;
  std::size_t unit_bytes = 1;    ///< Of a string.
  std::size_t fixed_length = 0;  ///< Of a string. 0: any.
  bool ends_at_nul = false;
};

struct key_view {
  std::string label{};  ///< Empty for the whole key.
  key_schema schema{};  ///< Of the attack's keys.
  key_schema whole{};
  std::optional<std::size_t> field{};
  std::string other_fields{};  ///< A whole key.
  /// The attack's bytes fill the units of a wide string. Otherwise each byte becomes one unit.
  bool fills_units = false;
};

/// Gives the fields of one key in turn. Their text lives as long as the list and the view do.
class field_reader {
 public:
  field_reader(const key_view& view, const key_list& keys, std::size_t index);

  field_value next();
  /// For the field that `next` gave last.
  bool fills_units() const { return view_.fills_units && view_.field.value_or(0) + 1 == taken_; }

 private:
  const key_view& view_;
  field_value own_;
  std::string_view packed_;
  std::size_t taken_ = 0;
};

}  // namespace hashflood::detail
