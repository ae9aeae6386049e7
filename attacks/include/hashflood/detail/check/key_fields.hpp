#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/check/key_schema.hpp>

// A composite key is packed field by field: a number in 16 bytes, and a string after 4 bytes of length.
namespace hashflood::detail {

/// The schema of the field says which member counts.
struct field_value {
  uint128 number = 0;
  std::string_view text{};
};

using field_values = std::vector<field_value>;

void append_field(std::string& packed, const key_schema& field, const field_value& value);
std::string pack_fields(const key_schema& schema, std::span<const field_value> values);

/// Takes the first field off `packed`. Its text points into the packed key.
field_value take_field(std::string_view& packed, const key_schema& field);
field_values unpack_fields(const key_schema& schema, std::string_view packed);

field_value value_at(const key_list& keys, std::size_t index);

/// One field of each composite key.
key_list column_of(const key_schema& schema, const key_list& keys, std::size_t field);
/// The composite keys that have these fields. All columns must be equally long.
key_list from_columns(const key_schema& schema, std::span<const key_list> columns);

}  // namespace hashflood::detail
