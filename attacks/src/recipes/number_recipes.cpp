#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_set>

#include <fmt/format.h>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/check/recipes.hpp>
#include <hashflood/detail/live_table.hpp>

namespace hashflood::detail {
namespace {

/// Multiples of a step, which may depend on how many are wanted.
struct progression {
  std::string label;
  std::function<uint128(std::size_t count)> step;
};

progression fixed_step(std::string label, uint128 step) {
  return {std::move(label), [step](std::size_t) { return step; }};
}

integer_keys multiples_below(uint128 step, unsigned bits, std::size_t count) {
  integer_keys keys;
  for (uint128 i = 1; i <= std::min<uint128>(count, wide_mask(bits) / step); ++i) {
    keys.push_back(i * step);
  }
  return keys;
}

std::vector<progression> power_strides(unsigned bits) {
  std::vector<progression> strides{fixed_step("consecutive keys", 1)};
  for (const unsigned shift : {8U, 12U, 16U, 24U, 32U, 40U, 64U, 96U}) {
    if (shift + 14 <= bits) {
      strides.push_back(fixed_step(fmt::format("multiples of 2^{}", shift), uint128{1} << shift));
    }
  }
  strides.push_back({"keys that differ only in their top bits", [bits](std::size_t count) {
                       return uint128{1} << (bits - std::min(bits, bit_length(count)));
                     }});
  return strides;
}

uint128 standard_library_buckets(std::size_t count) {
  return live_bucket_counts<std::unordered_set<std::size_t>>(count).back();
}

uint128 java_hashtable_buckets(std::size_t count) {
  std::size_t buckets = 11;
  while (buckets * 3 / 4 < count) {
    buckets = 2 * buckets + 1;
  }
  return buckets;
}

std::vector<progression> common_moduli() {
  return {fixed_step("multiples of 2^31-1", wide_mask(31)),
          fixed_step("multiples of 2^61-1", wide_mask(61)),
          fixed_step("multiples of 10^6", 1'000'000),
          fixed_step("multiples of 10^9+7", 1'000'000'007),
          {"multiples of std::unordered_map's bucket count", standard_library_buckets},
          {"multiples of java.util.Hashtable's bucket count", java_hashtable_buckets},
          {"multiples of 2^j-1, where the keys fill 2^j slots",
           [](std::size_t count) { return wide_mask(bit_length((count - 1) | 1)); }},
          {"multiples of 2^j-1, where they fill half",
           [](std::size_t count) { return wide_mask(bit_length(2 * count - 1)); }}};
}

/// A floating-point hash may read the bits or convert the value, so each progression comes both ways.
key_recipes recipes_of(const key_schema& schema, const std::vector<progression>& progressions) {
  key_recipes recipes;
  const bool floating = schema.form == key_form::floating_point;
  for (const progression& each : progressions) {
    recipes.push_back({each.label + (floating ? ", as bit patterns" : ""), [=](std::size_t count) {
                         return multiples_below(each.step(count), schema.bits, count);
                       }});
    if (floating) {
      recipes.push_back({each.label, [=](std::size_t count) {
                           integer_keys keys = multiples_below(each.step(count), 63, count);
                           for (uint128& key : keys) {
                             key = schema.float_pattern(static_cast<double>(low_half(key)));
                           }
                           return keys;
                         }});
    }
  }
  return recipes;
}

key_recipe neighbouring_floats(const key_schema& schema, double first) {
  return {fmt::format("the numbers just above {}", first), [=](std::size_t count) {
            integer_keys keys = multiples_below(1, schema.bits, count);
            for (uint128& key : keys) {
              key += schema.float_pattern(first);
            }
            return keys;
          }};
}

key_recipe spelt(const key_rules& rules, const progression& numbers, unsigned bits,
                 std::string_view pattern) {
  const bool hexadecimal = pattern.find('x') != std::string_view::npos;
  const std::string label = fmt::format("{}, in {} bits, as {}", numbers.label, bits,
                                        fmt::format(fmt::runtime(pattern), hexadecimal ? 0xABC : 123));
  return {
      label, [=](std::size_t count) {
        string_keys keys;
        for (const uint128 number : multiples_below(numbers.step(count), bits, count)) {
          keys.push_back(rules.prefix + fmt::format(fmt::runtime(pattern), low_half(number)) + rules.suffix);
        }
        return keys;
      }};
}

}  // namespace

key_recipes stride_recipes(const key_schema& schema, experiment_seed /*seed*/) {
  key_recipes recipes = recipes_of(schema, power_strides(schema.bits));
  if (schema.form == key_form::floating_point) {
    for (const double first : {1.0, 1e30}) {
      recipes.push_back(neighbouring_floats(schema, first));
    }
  } else {
    // Signed keys are negative here, and unsigned ones near their maximum.
    recipes.push_back({"multiples of 2^16, negated", [bits = schema.bits](std::size_t count) {
                         integer_keys keys = multiples_below(1U << 16, bits, count);
                         for (uint128& key : keys) {
                           key = -key & wide_mask(bits);
                         }
                         return keys;
                       }});
  }
  return recipes;
}

key_recipes fold_recipes(const key_schema& schema, experiment_seed /*seed*/) {
  std::vector<progression> folds;
  for (unsigned half = 16; half + 8 <= schema.bits; half *= 2) {
    folds.push_back(fixed_step(fmt::format("equal halves of {} bits", half), wide_mask(half) + 2));
    folds.push_back(fixed_step(fmt::format("halves of {} bits with one sum", half), wide_mask(half)));
  }
  return recipes_of(schema, folds);
}

key_recipes multiple_recipes(const key_schema& schema, experiment_seed /*seed*/) {
  key_recipes recipes = recipes_of(schema, common_moduli());
  for (key_recipe& recipe : recipes) {
    recipe.fits_one_size = true;
  }
  return recipes;
}

key_recipes numeric_string_recipes(const key_schema& schema, experiment_seed /*seed*/) {
  key_recipes recipes;
  // Runtimes stop treating a string as a number at 29, 31 or 63 bits.
  for (const unsigned bits : {29U, 63U}) {
    recipes.push_back(spelt(schema.rules, power_strides(bits).back(), bits, "{}"));
  }
  const progression wide = fixed_step("multiples of 2^32", uint128{1} << 32);
  for (const progression& each :
       {power_strides(63).front(), wide, fixed_step("equal halves", wide_mask(32) + 2), common_moduli()[4]}) {
    recipes.push_back(spelt(schema.rules, each, 63, "{}"));
  }
  recipes.back().fits_one_size = true;
  for (const std::string_view pattern : {"-{}", "0x{:x}", "{}.0", "1.{:016}"}) {
    recipes.push_back(spelt(schema.rules, wide, 53, pattern));
  }
  return recipes;
}

}  // namespace hashflood::detail
