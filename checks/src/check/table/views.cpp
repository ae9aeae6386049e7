#include "check/table/views.hpp"

#include <fmt/format.h>

#include <hashflood/error.hpp>

namespace hashflood::detail {

field_reader::field_reader(const key_view& view, const key_list& keys, std::size_t index)
    : view_(view), own_(value_at(keys, index)), packed_(view.field ? view.other_fields : own_.text) {}

field_value field_reader::next() {
  const std::size_t field = taken_++;
  if (view_.whole.fields.empty()) {
    return own_;
  }
  const field_value value = take_field(packed_, view_.whole.fields[field]);
  return view_.field == field ? own_ : value;
}

namespace checking {
namespace {

key_schema schema_of(const field_type& type, const key_rules& rules) {
  key_schema schema{type.form, type.bits, rules};
  if (schema.is_integer() && rules.key_bits.value_or(schema.bits) < schema.bits) {
    schema = {key_form::unsigned_integer, *rules.key_bits, rules};
  }
  if (type.fixed_length != 0) {
    schema.rules.min_length = schema.rules.max_length = type.fixed_length;
  }
  if (type.ends_at_nul) {
    schema.rules.alphabet = alphabet_of(rules.alphabet);
    std::erase(schema.rules.alphabet, '\0');
  }
  validate(schema.rules);
  return schema;
}

}  // namespace

std::vector<key_view> views_of(std::span<const field_type> fields, const key_rules& rules,
                               experiment_seed seed) {
  constexpr std::size_t most_fields = 32;
  validate(rules);
  if (fields.empty() || fields.size() > most_fields) {
    throw input_error(
        fmt::format("a key must have from 1 to {} fields, not {}; pass a hashflood::key_builder "
                    "that takes those which a client can choose",
                    most_fields, fields.size()));
  }
  key_schema whole = schema_of(fields.front(), rules);
  std::string others;
  if (fields.size() > 1) {
    whole = {key_form::composite};
    for (const field_type& type : fields) {
      whole.fields.push_back(schema_of(type, rules));
    }
    others = std::get<string_keys>(distinct_keys(whole, key_classes(whole).front(), 1, seed)).at(0);
  }
  std::vector<key_view> views{{"", whole, whole}};
  for (std::size_t i = 0; i < fields.size(); ++i) {
    key_view view = views.front();
    if (fields.size() > 1) {
      views.push_back(view = {fmt::format("field {}", i + 1), whole.fields[i], whole, i, others});
    }
    if (fields[i].unit_bytes > 1 && rules.alphabet == "bytes") {
      view.label += view.field ? ", as raw bytes" : "as raw bytes";
      view.fills_units = true;
      views.push_back(std::move(view));
    }
  }
  return views;
}

key_list whole_keys(const key_view& view, const key_list& keys) {
  if (!view.field) {
    return keys;
  }
  field_values values = unpack_fields(view.whole, view.other_fields);
  string_keys whole(key_count(keys));
  for (std::size_t i = 0; i < whole.size(); ++i) {
    values[*view.field] = value_at(keys, i);
    whole[i] = pack_fields(view.whole, values);
  }
  return whole;
}

}  // namespace checking
}  // namespace hashflood::detail
