#include <cstring>

#include <hashflood/detail/check/key_fields.hpp>

namespace hashflood::detail {
namespace {

template <class Number>
void append_number(std::string& packed, Number number) {
  packed.append(reinterpret_cast<const char*>(&number), sizeof number);
}

template <class Number>
Number take_number(std::string_view& packed) {
  Number number = 0;
  std::memcpy(&number, packed.data(), sizeof number);
  packed.remove_prefix(sizeof number);
  return number;
}

}  // namespace

void append_field(std::string& packed, const key_schema& field, const field_value& value) {
  if (field.form == key_form::string) {
    append_number(packed, static_cast<std::uint32_t>(value.text.size()));
    packed += value.text;
  } else {
    append_number(packed, value.number);
  }
}

std::string pack_fields(const key_schema& schema, std::span<const field_value> values) {
  std::string packed;
  for (std::size_t i = 0; i < values.size(); ++i) {
    append_field(packed, schema.fields[i], values[i]);
  }
  return packed;
}

field_value take_field(std::string_view& packed, const key_schema& field) {
  if (field.form != key_form::string) {
    return {take_number<uint128>(packed)};
  }
  const auto length = take_number<std::uint32_t>(packed);
  const std::string_view text = packed.substr(0, length);
  packed.remove_prefix(length);
  return {.text = text};
}

field_values unpack_fields(const key_schema& schema, std::string_view packed) {
  field_values values;
  values.reserve(schema.fields.size());
  for (const key_schema& field : schema.fields) {
    values.push_back(take_field(packed, field));
  }
  return values;
}

field_value value_at(const key_list& keys, std::size_t index) {
  const auto* strings = std::get_if<string_keys>(&keys);
  return strings != nullptr ? field_value{.text = (*strings)[index]}
                            : field_value{std::get<integer_keys>(keys)[index]};
}

key_list column_of(const key_schema& schema, const key_list& keys, std::size_t field) {
  key_list column = schema.fields[field].no_keys();
  for (const std::string& key : std::get<string_keys>(keys)) {
    const field_value value = unpack_fields(schema, key)[field];
    if (auto* strings = std::get_if<string_keys>(&column)) {
      strings->emplace_back(value.text);
    } else {
      std::get<integer_keys>(column).push_back(value.number);
    }
  }
  return column;
}

key_list from_columns(const key_schema& schema, std::span<const key_list> columns) {
  string_keys keys(key_count(columns.front()));
  for (std::size_t i = 0; i < keys.size(); ++i) {
    for (std::size_t field = 0; field < columns.size(); ++field) {
      append_field(keys[i], schema.fields[field], value_at(columns[field], i));
    }
  }
  return keys;
}

}  // namespace hashflood::detail
