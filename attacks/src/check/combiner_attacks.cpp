// Fields that a public function combines collide under any secret hash that follows: for each first field,
// one second field cancels it.
#include <algorithm>
#include <bit>
#include <memory>

#include <fmt/format.h>

#include <hashflood/detail/modular.hpp>

#include "check/key_families.hpp"
#include "constants/code_constants.hpp"
#include "recipes/field_pairs.hpp"

namespace hashflood::detail::checking {
namespace {

enum class combining : std::uint8_t {
  multiply_add,
  multiply_xor,
  rotate_xor,
  shift_add_xor,  ///< Boost's hash_combine before 1.81, and its many copies.
  add_and_mix,    ///< Boost's from 1.81 on.
  xxh64_round,    ///< CPython's tuples from 3.8 on.
};

/// A public function of two fields a and b.
struct combiner {
  combining form;
  std::uint64_t constant;
  unsigned word_bits = 64;
  bool starts_from_a = false;  ///< Otherwise a is combined into a state of 0.
  unsigned left = 6;
  unsigned right = 2;

  /// Key number `index` of those that have the same value as (0, `origin`).
  std::pair<std::uint64_t, std::uint64_t> member(std::uint64_t index, std::uint64_t origin) const {
    if (form != combining::xxh64_round) {
      return {index + 1, partner_of(index + 1, origin)};
    }
    // CPython reduces a larger field first. One a in 16 has such a partner, so no search reaches the next.
    constexpr unsigned field_bits = 60;
    std::uint64_t a = (index + 1) << 10;
    while (partner_of(a, origin) >> field_bits != 0) {
      ++a;
    }
    return {a, partner_of(a, origin)};
  }

  /// The b for which (a, b) has the same value as (0, `origin`).
  std::uint64_t partner_of(std::uint64_t a, std::uint64_t origin) const {
    switch (form) {
      case combining::multiply_add:
        return origin - constant * a;
      case combining::multiply_xor:
        return origin ^ constant * a;
      case combining::rotate_xor:
        return origin ^
               (word_bits == 32 ? std::rotl(static_cast<std::uint32_t>(a), static_cast<int>(constant))
                                : std::rotl(a, static_cast<int>(constant)));
      case combining::shift_add_xor:
        return (state_after(0) ^ (origin + addend(state_after(0))) ^ state_after(a)) - addend(state_after(a));
      case combining::xxh64_round:
        return origin + (after_round(0) - after_round(a)) * inverse_of_odd(constant);
      default:
        return origin + mixed(0) - mixed(a);
    }
  }

  std::string formula() const {
    switch (form) {
      case combining::multiply_add:
        return fmt::format("{} * a + b", static_cast<std::int64_t>(constant));
      case combining::multiply_xor:
        return fmt::format("{} * a XOR b", constant);
      case combining::rotate_xor:
        return fmt::format("rotl(a, {}) XOR b", constant);
      case combining::shift_add_xor:
        return fmt::format("s ^= v + {:#x} + (s << {}) + (s >> {})", constant, left, right);
      case combining::xxh64_round:
        return "CPython's hash of tuples";
      default:
        return "Boost's hash_combine";
    }
  }

 private:
  std::uint64_t state_after(std::uint64_t a) const {
    return (starts_from_a ? a : a + constant) & low_mask(word_bits);
  }
  std::uint64_t addend(std::uint64_t state) const { return constant + (state << left) + (state >> right); }

  std::uint64_t after_round(std::uint64_t a) const {
    return std::rotl(0x27D4EB2F165667C5 + a * constant, 31) * 0x9E3779B185EBCA87;
  }

  std::uint64_t mixed(std::uint64_t a) const {
    constexpr std::uint64_t multiplier = 0xE9846AF9B1A615D;
    std::uint64_t x = a + constant;
    x = (x ^ x >> 32) * multiplier;
    x = (x ^ x >> 32) * multiplier;
    return x ^ x >> 28;
  }
};

void add_multiplier(std::vector<combiner>& all, std::uint64_t multiplier) {
  all.insert(all.end(), {{combining::multiply_add, multiplier}, {combining::multiply_xor, multiplier}});
}

/// Those of common libraries, books and code generators.
std::vector<combiner> common_combiners() {
  std::vector<combiner> all{{combining::multiply_add, ~std::uint64_t{0}},
                            {combining::add_and_mix, 0x9E3779B9},
                            {combining::xxh64_round, 0xC2B2AE3D27D4EB4F}};
  for (const std::uint64_t multiplier : {1U, 2U, 17U, 23U, 31U, 33U, 37U, 131U, 397U, 65599U, 1000003U}) {
    add_multiplier(all, multiplier);
  }
  for (const bool starts_from_a : {false, true}) {
    all.insert(all.end(), {{combining::shift_add_xor, 0x9E3779B9, 64, starts_from_a},
                           {combining::shift_add_xor, 0x9E3779B9, 32, starts_from_a},
                           {combining::shift_add_xor, golden_ratio_64, 64, starts_from_a},
                           {combining::shift_add_xor, golden_ratio_64, 64, starts_from_a, 12, 4}});
  }
  return all;
}

std::vector<combiner> rarer_combiners(std::span<const std::uint64_t> constants) {
  constexpr std::uint64_t largest_small_multiplier = 1024;
  std::vector<combiner> all;
  for (std::uint64_t multiplier = 3; multiplier <= largest_small_multiplier; ++multiplier) {
    add_multiplier(all, multiplier);
  }
  for (const std::uint64_t multiplier :
       {10'000U, 10'007U, 92'821U, 100'000U, 100'003U, 1'000'000U, 16'777'619U, 486'187'739U, 1'000'000'007U,
        1'540'483'477U, 2'654'435'761U, 2'654'435'769U, 2'773'833'001U}) {
    add_multiplier(all, multiplier);
  }
  for (unsigned shift = 1; shift < 64; ++shift) {
    for (const std::uint64_t near : {low_mask(shift), low_mask(shift) + 1, low_mask(shift) + 2}) {
      add_multiplier(all, near);
    }
    all.push_back({combining::rotate_xor, shift, shift < 32 ? 32U : 64U});
  }
  for (const std::uint64_t constant : constants) {
    add_multiplier(all, constant);
    all.insert(all.end(),
               {{combining::shift_add_xor, constant}, {combining::shift_add_xor, constant, 64, true}});
  }
  return all;
}

}  // namespace

attack_plan plan_cancelling_fields(adversary& attacker) {
  struct candidate {
    std::size_t pair;
    combiner function;
  };
  const subject_abilities can = attacker.target().can();
  const auto pairs =
      std::make_shared<std::vector<field_pair>>(field_pairs(attacker.schema(), attacker.seed()));
  const auto candidates = std::make_shared<std::vector<candidate>>();
  const auto add = [&](std::size_t pair, const std::vector<combiner>& functions) {
    for (const combiner& function : functions) {
      candidates->push_back({pair, function});
    }
  };
  for (std::size_t pair = 0; pair < pairs->size(); ++pair) {
    add(pair, common_combiners());
  }
  if (can.is_program) {
    // Only the first are tried, and these are the likeliest.
    std::stable_partition(candidates->begin(), candidates->end(), [](const candidate& each) {
      const bool is_javas = each.function.form == combining::multiply_add && each.function.constant == 31;
      return is_javas || each.function.form >= combining::shift_add_xor;
    });
  }
  for (std::size_t pair = 0; pair < pairs->size(); ++pair) {
    // A parser takes far more keys for each candidate. A wide constant needs a wide field to cancel it.
    if (!(*pairs)[pair].is_long_shot && (can.finds || can.is_program)) {
      add(pair, rarer_combiners((*pairs)[pair].second_bits == 64
                                    ? std::span(dictionary_of(attacker.target().code_files()).words)
                                    : std::span<const std::uint64_t>()));
    }
  }
  const auto append = [=](std::size_t family, std::size_t first, std::size_t count, key_list& out) {
    const auto& [index, function] = (*candidates)[family];
    const field_pair& pair = (*pairs)[index];
    // Far from 0 and from the sign bit, so that b wraps late. Each family has keys of its own.
    // A runtime may fold or round a wide field before it combines it.
    const unsigned bits = can.is_program ? std::min(pair.second_bits, 32U) : pair.second_bits;
    const std::uint64_t origin = low_mask(bits - 3) * 3 - family % 4096;
    for (std::uint64_t member = first; member < first + count; ++member) {
      const auto [a, b] = function.member(member, origin);
      pair.append(a, b, out);
    }
  };
  attack_plan plan;
  add_costliest_family(plan, attacker, {candidates->size(), append, [=](std::size_t family) {
                                          const auto& [index, function] = (*candidates)[family];
                                          return (*pairs)[index].name + ", with one value of " +
                                                 function.formula();
                                        }});
  return plan;
}

}  // namespace hashflood::detail::checking
