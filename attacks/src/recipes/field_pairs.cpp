#include "recipes/field_pairs.hpp"

#include <fmt/format.h>

#include <hashflood/detail/check/key_fields.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail {
namespace {

void add_in_both_orders(std::vector<field_pair>& pairs, const field_pair& pair) {
  pairs.push_back(pair);
  pairs.push_back({pair.name + ", reversed", pair.second_bits, pair.first_bits,
                   [append = pair.append](std::uint64_t one, std::uint64_t other, key_list& out) {
                     append(other, one, out);
                   },
                   pair.is_long_shot});
}

void add_real_fields(std::vector<field_pair>& pairs, const key_schema& schema, experiment_seed seed) {
  const std::string base =
      std::get<string_keys>(distinct_keys(schema, key_classes(schema).front(), 1, seed)).at(0);
  const auto is_wide = [](const key_schema& field) { return field.is_integer() && field.bits >= 16; };
  for (std::size_t i = 0; i < schema.fields.size(); ++i) {
    std::size_t next = i + 1;
    while (next < schema.fields.size() && !is_wide(schema.fields[next])) {
      ++next;
    }
    if (next == schema.fields.size() || !is_wide(schema.fields[i])) {
      continue;
    }
    const unsigned first_bits = std::min(schema.fields[i].bits, 64U);
    const unsigned second_bits = std::min(schema.fields[next].bits, 64U);
    add_in_both_orders(pairs, {fmt::format("fields {} and {}", i + 1, next + 1), first_bits, second_bits,
                               [=](std::uint64_t first, std::uint64_t second, key_list& out) {
                                 field_values values = unpack_fields(schema, base);
                                 values[i].number = first & low_mask(first_bits);
                                 values[next].number = second & low_mask(second_bits);
                                 std::get<string_keys>(out).push_back(pack_fields(schema, values));
                               }});
  }
}

void add_parts_of_integer(std::vector<field_pair>& pairs, unsigned bits) {
  const auto add_parts = [&](const char* name, unsigned width, unsigned shift, bool is_long_shot) {
    add_in_both_orders(pairs, {name, width, width,
                               [=](std::uint64_t high, std::uint64_t low, key_list& out) {
                                 std::get<integer_keys>(out).push_back(
                                     (uint128{high & low_mask(width)} << width | (low & low_mask(width)))
                                     << shift);
                               },
                               is_long_shot});
  };
  if (bits >= 32) {
    add_parts("the high and the low half", bits / 2, 0, false);
  }
  if (bits >= 64) {
    add_parts("the low two quarters", bits / 4, 0, true);
    add_parts("the high two quarters", bits / 4, bits / 2, true);
  }
}

void add_parts_of_string(std::vector<field_pair>& pairs, const key_rules& rules) {
  const auto add_key = [prefix = rules.prefix, suffix = rules.suffix](const std::string& middle,
                                                                      key_list& out) {
    std::get<string_keys>(out).push_back(prefix + middle + suffix);
  };
  for (const unsigned bytes : {4U, 8U}) {
    add_in_both_orders(pairs, {fmt::format("two binary numbers of {} bytes", bytes), 8 * bytes, 8 * bytes,
                               [=](std::uint64_t first, std::uint64_t second, key_list& out) {
                                 add_key(std::string(reinterpret_cast<const char*>(&first), bytes)
                                             .append(reinterpret_cast<const char*>(&second), bytes),
                                         out);
                               },
                               true});
  }
  for (const char separator : field_separators.substr(0, 5)) {
    add_in_both_orders(pairs, {"two decimal numbers around " + quote({&separator, 1}), 32, 32,
                               [=](std::uint64_t first, std::uint64_t second, key_list& out) {
                                 add_key(std::to_string(first & low_mask(32)) + separator +
                                             std::to_string(second & low_mask(32)),
                                         out);
                               },
                               true});
  }
}

}  // namespace

std::vector<field_pair> field_pairs(const key_schema& schema, experiment_seed seed) {
  std::vector<field_pair> pairs;
  if (schema.form == key_form::composite) {
    add_real_fields(pairs, schema, seed);
  } else if (schema.form == key_form::string) {
    add_parts_of_string(pairs, schema.rules);
  } else if (schema.is_integer()) {
    add_parts_of_integer(pairs, schema.bits);
  }
  return pairs;
}

}  // namespace hashflood::detail
