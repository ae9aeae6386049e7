// Keys whose fields are equal, swapped, or cut from one string.
#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include <hashflood/detail/check/key_fields.hpp>
#include <hashflood/detail/check/recipes.hpp>
#include <hashflood/detail/text.hpp>

#include "recipes/field_pairs.hpp"

namespace hashflood::detail {
namespace {

key_list random_values(const key_schema& schema, std::size_t count, experiment_seed seed) {
  return distinct_keys(schema, key_classes(schema).front(), count, seed);
}

/// Makes composite keys from one random key, of which `change(i, fields)` alters a few fields.
template <std::invocable<std::size_t, field_values&> Change>
key_list changed_keys(const key_schema& schema, experiment_seed seed, std::size_t count, Change change) {
  const key_list base = random_values(schema, 1, seed);
  field_values values = unpack_fields(schema, std::get<string_keys>(base).at(0));
  string_keys keys;
  for (std::size_t i = 0; i < count; ++i) {
    change(i, values);
    keys.push_back(pack_fields(schema, values));
  }
  return keys;
}

bool are_comparable(const key_schema& one, const key_schema& other) {
  return one.is_integer() ? other.is_integer() : one.form == other.form && one.bits == other.bits;
}

key_recipe equal_pair_recipe(const key_schema& schema, std::size_t one, std::size_t other,
                             experiment_seed seed) {
  return {fmt::format("fields {} and {}", one + 1, other + 1), [=](std::size_t count) {
            key_schema narrower = schema.fields[one];
            // Without the sign bit, fields of two widths hold the same number.
            narrower.bits = narrower.is_integer()
                                ? std::max(std::min(narrower.bits, schema.fields[other].bits), 2U) - 1
                                : narrower.bits;
            const key_list shared = random_values(narrower, count, seed);
            return changed_keys(schema, seed, key_count(shared), [&](std::size_t i, field_values& values) {
              values[one] = values[other] = value_at(shared, i);
            });
          }};
}

/// `join(left, right)` makes a key of two strings. The control's keys have the same cuts and the same long
/// prefixes, which cost as much to compare, but each has an ending of its own.
template <std::invocable<std::string_view, std::string_view> Join>
key_recipe boundary_recipe(std::string label, const key_schema& field, std::size_t most_bytes,
                           const Join& join) {
  const auto cuts = [=, letters = key_classes(field).front().alphabet](bool same_text) {
    return [=](std::size_t count) {
      constexpr std::size_t ending = 4;
      constexpr std::size_t longest = 3000;
      const std::size_t margin = std::max(field.rules.min_length, ending);
      std::string text(std::min({count + 2 * margin, most_bytes, longest}), letters.front());
      string_keys keys;
      for (std::size_t cut = margin; cut + margin < text.size(); ++cut) {
        for (std::size_t at = 1, rest = same_text ? 0 : cut; at <= ending; ++at, rest /= letters.size()) {
          text[text.size() - at] = letters[rest % letters.size()];
        }
        keys.push_back(join(std::string_view(text).substr(0, cut), std::string_view(text).substr(cut)));
      }
      return key_list(std::move(keys));
    };
  };
  return {std::move(label), cuts(true), cuts(false), true};
}

std::string allowed_separators(const key_rules& rules) {
  std::string separators(field_separators);
  std::erase_if(separators, [all = alphabet_of(rules.alphabet)](char byte) {
    return all.find(byte) == std::string::npos;
  });
  return separators;
}

/// The strings between separators hold none themselves.
key_schema without_separators(key_schema schema) {
  std::string letters = alphabet_of(schema.rules.alphabet);
  std::erase_if(letters, [](char byte) { return field_separators.find(byte) != std::string_view::npos; });
  schema.rules = {.alphabet = letters.size() < 2 ? schema.rules.alphabet : letters};
  return schema;
}

}  // namespace

key_recipes equal_field_recipes(const key_schema& schema, experiment_seed seed) {
  constexpr std::size_t farthest = 4;
  key_recipes recipes;
  for (std::size_t one = 0; one < schema.fields.size(); ++one) {
    for (std::size_t other = one + 1; other < std::min(schema.fields.size(), one + farthest + 1); ++other) {
      if (are_comparable(schema.fields[one], schema.fields[other])) {
        recipes.push_back(equal_pair_recipe(schema, one, other, seed));
      }
    }
  }
  for (const char separator : schema.form == key_form::string ? allowed_separators(schema.rules) : "") {
    recipes.push_back(
        {"two equal strings around " + quote({&separator, 1}), [=](std::size_t count) {
           auto keys = std::get<string_keys>(random_values(without_separators(schema), count, seed));
           for (std::string& key : keys) {
             key = fmt::format("{0}{1}{2}{1}{3}", schema.rules.prefix, key, separator, schema.rules.suffix);
           }
           return keys;
         }});
  }
  return recipes;
}

// A key with k fields has only k! orders, so fewer fields than five cannot flood a table in this way.
key_recipes swapped_field_recipes(const key_schema& schema, experiment_seed seed) {
  for (const key_schema& model : schema.fields) {
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < schema.fields.size(); ++i) {
      places.resize(places.size() +
                        (schema.fields[i].form == model.form && schema.fields[i].bits == model.bits ? 1 : 0),
                    i);
    }
    if (const key_list values = random_values(model, places.size(), seed);
        places.size() >= 5 && key_count(values) == places.size()) {
      return {{"", [=](std::size_t count) {
                 std::vector<std::size_t> order(places.size());
                 std::iota(order.begin(), order.end(), 0);
                 return changed_keys(schema, seed, count, [&](std::size_t /*key*/, field_values& fields) {
                   std::next_permutation(order.begin(), order.end());
                   for (std::size_t i = 0; i < order.size(); ++i) {
                     fields[places[i]] = value_at(values, order[i]);
                   }
                 });
               }}};
    }
  }
  return {};
}

key_recipes moved_boundary_recipes(const key_schema& schema, experiment_seed seed) {
  key_recipes recipes;
  std::optional<std::size_t> last_string;
  for (std::size_t i = 0; i < schema.fields.size(); ++i) {
    if (schema.fields[i].form != key_form::string) {
      continue;
    }
    if (const std::optional<std::size_t> left_field = std::exchange(last_string, i)) {
      const std::string base = std::get<string_keys>(random_values(schema, 1, seed)).at(0);
      recipes.push_back(boundary_recipe(fmt::format("fields {} and {}", *left_field + 1, i + 1),
                                        schema.fields[i], schema.fields[i].rules.max_length,
                                        [=](std::string_view left, std::string_view right) {
                                          field_values values = unpack_fields(schema, base);
                                          values[*left_field].text = left;
                                          values[i].text = right;
                                          return pack_fields(schema, values);
                                        }));
    }
  }
  const key_rules& rules = schema.rules;
  for (const char separator : schema.form == key_form::string ? allowed_separators(rules) : "") {
    recipes.push_back(boundary_recipe(
        "one string with " + quote({&separator, 1}) + " in each place", without_separators(schema),
        std::max<std::size_t>(rules.max_length - rules.prefix.size() - rules.suffix.size(), 1) - 1,
        [=](std::string_view left, std::string_view right) {
          return fmt::format("{}{}{}{}{}", rules.prefix, left, separator, right, rules.suffix);
        }));
  }
  return recipes;
}

}  // namespace hashflood::detail
