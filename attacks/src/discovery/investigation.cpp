#include "discovery/investigation.hpp"

#include <algorithm>
#include <bit>
#include <tuple>
#include <unordered_map>

#include <fmt/format.h>

#include <hashflood/detail/uniform.hpp>

#include "algebra/counting.hpp"

namespace hashflood::detail {
namespace {

key_list first_keys(key_list keys, std::size_t count) {
  std::visit([count](auto& list) { list.resize(std::min(list.size(), count)); }, keys);
  return keys;
}

auto merit_of(const weakness& found) {
  return std::tuple(found.survives_reseeding, found.shared == agreement::whole_value, key_count(found.keys));
}

}  // namespace

investigation::investigation(const hash_factory& fresh_instance, const oracle_request& request)
    : fresh_instance_(fresh_instance), request_(request), instance_(fresh_instance()), random_(request.seed) {
  validate(request.rules);
  try {
    take_first_look();
  } catch (const oracle_budget_spent&) {
    throw input_error("discovery needs a budget of at least 2 calls and 256 queries");
  }
}

void investigation::take_first_look() {
  constexpr std::size_t samples = 128;
  key_list keys = integer_keys(samples);
  if (request_.kind == key_kind::integer) {
    for (uint128& key : std::get<integer_keys>(keys)) {
      key = random_integer(key_bits());
    }
  } else {
    const key_frame frame(request_.rules);
    for (std::string& key : keys.emplace<string_keys>(samples)) {
      key = frame.blank(frame.start() + std::min<std::size_t>(frame.longest_body(), 24), random_);
    }
  }
  const std::vector<std::uint64_t> values = ask(keys);
  const std::vector<std::uint64_t> others = ask(fresh_instance_(), keys);
  bool fits_int32 = true;
  bool xored = true;
  bool added = true;
  std::uint64_t seen = 0;
  for (std::size_t i = 0; i < samples; ++i) {
    seen |= values[i];
    fits_int32 = fits_int32 && static_cast<std::int64_t>(values[i]) == static_cast<std::int32_t>(values[i]);
  }
  sign_extended_ = fits_int32 && high_half(uint128{seen} << 1) != 0;
  result_.value_bits = sign_extended_ ? 32 : bit_length(seen);
  for (std::size_t i = 0; i < samples; ++i) {
    xored = xored && (values[i] ^ others[i]) == (values[0] ^ others[0]);
    added = added && ((values[i] - others[i] - values[0] + others[0]) & low_mask(value_bits())) == 0;
  }
  result_.seeded = values != others;
  seed_comes_last_ = result_.seeded && (xored || added);
}

oracle_budget investigation::budget_left() const {
  return {request_.budget.queries - result_.queries, request_.budget.calls - result_.calls,
          request_.budget.batch};
}

uint128 investigation::random_integer(unsigned bits) { return uniform_bits(random_, bits); }

std::vector<std::uint64_t> investigation::ask(const key_list& keys) { return ask(instance_, keys); }

std::vector<std::uint64_t> investigation::ask(const batch_hash& instance, const key_list& keys) {
  const std::size_t size = key_count(keys);
  if (size == 0) {
    return {};
  }
  if (size > budget_left().queries || budget_left().calls == 0) {
    throw oracle_budget_spent();
  }
  result_.queries += size;
  ++result_.calls;
  std::vector<std::uint64_t> values = instance(keys);
  if (values.size() != size) {
    throw measurement_error(fmt::format("the hash gave {} values for {} keys", values.size(), size));
  }
  return values;
}

__int128_t investigation::number(std::uint64_t value) const {
  return sign_extended_ ? __int128_t{static_cast<std::int64_t>(value)} : __int128_t{value};
}

key_list investigation::group_of(const key_list& keys, const std::vector<std::uint64_t>& values,
                                 shared_mask mask) const {
  std::unordered_map<std::uint64_t, std::size_t> tally;
  std::uint64_t commonest = 0;
  std::size_t most = 0;
  for (const std::uint64_t value : values) {
    if (const std::size_t times = ++tally[value & mask.bits]; times > most) {
      most = times;
      commonest = value & mask.bits;
    }
  }
  // Some k of n random values agree in b bits with a chance below 2^(n − (k − 1)·b). A constant hash has no
  // bits.
  const auto bits =
      static_cast<std::size_t>(value_bits() == 0 ? 64 : std::popcount(mask.bits & low_mask(value_bits())));
  const bool beyond_chance = 4 * most >= values.size() && most * bits >= bits + values.size() + 26;
  return std::visit(
      [&]<class Keys>(const Keys& all) {
        Keys group;
        for (std::size_t i = 0; beyond_chance && i < all.size(); ++i) {
          if ((values[i] & mask.bits) == commonest) {
            group.push_back(all[i]);
          }
        }
        return key_list(std::move(group));
      },
      keys);
}

key_list investigation::colliding(const key_list& keys, shared_mask mask) {
  return key_count(keys) < 2 ? first_keys(keys, 0) : group_of(keys, ask(keys), mask);
}

bool investigation::survive(const key_list& keys, shared_mask mask) {
  // Spread over the set, as its first keys may differ in one stage only.
  const key_list sample = std::visit(
      []<class Keys>(const Keys& all) {
        Keys some;
        for (std::size_t i = 0; i < all.size(); i += all.size() / 64 | 1) {
          some.push_back(all[i]);
        }
        return key_list(std::move(some));
      },
      keys);
  return !result_.seeded || key_count(group_of(sample, ask(fresh_instance_(), sample), mask)) != 0;
}

bool investigation::submit(std::string name, std::string description, const key_list& keys,
                           shared_mask mask) {
  key_list group = colliding(keys, mask);
  if (key_count(group) == 0) {
    return false;
  }
  const bool survives = survive(group, mask);
  result_.weaknesses.push_back({std::move(name), std::move(description),
                                first_keys(std::move(group), request_.count), mask.shared, survives});
  std::stable_sort(result_.weaknesses.begin(), result_.weaknesses.end(),
                   [](const weakness& a, const weakness& b) { return merit_of(a) > merit_of(b); });
  return true;
}

bool investigation::is_settled() const {
  return !result_.weaknesses.empty() &&
         merit_of(result_.weaknesses.front()) == std::tuple(true, true, request_.count);
}

shared_mask investigation::low_bits(unsigned bits) const {
  return {agreement::low_bits, low_mask(std::min(bits, value_bits()))};
}

shared_mask investigation::top_bits(unsigned bits) const {
  return {agreement::top_bits,
          low_mask(value_bits()) & ~low_mask(value_bits() - std::min(bits, value_bits()))};
}

shared_mask investigation::both_ends(unsigned bits) const {
  return {agreement::low_and_top_bits, low_bits(bits).bits | top_bits(bits).bits};
}

std::vector<std::pair<std::size_t, std::size_t>> equal_pairs(const std::vector<std::uint64_t>& values,
                                                             std::size_t most) {
  std::vector<std::uint32_t> slots(std::bit_ceil(2 * values.size()));  // Positions, counted from 1.
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t i = 0; i < values.size() && pairs.size() < most; ++i) {
    std::size_t slot = splitmix_finalizer(values[i]) & (slots.size() - 1);
    while (slots[slot] != 0 && values[slots[slot] - 1] != values[i]) {
      slot = (slot + 1) & (slots.size() - 1);
    }
    if (slots[slot] != 0) {
      pairs.emplace_back(slots[slot] - 1, i);
    }
    slots[slot] = static_cast<std::uint32_t>(i + 1);
  }
  return pairs;
}

uint128 affine_modulus(const std::vector<std::uint64_t>& values, const investigation& study) {
  uint128 common = 0;
  __int128_t least = study.number(values.front());
  __int128_t greatest = least;
  for (std::size_t i = 0; i + 3 < values.size(); i += 4) {
    const __int128_t excess = study.number(values[i]) + study.number(values[i + 1]) -
                              study.number(values[i + 2]) - study.number(values[i + 3]);
    common = wide_gcd(common, static_cast<uint128>(excess < 0 ? -excess : excess));
    least = std::min(least, study.number(values[i]));
    greatest = std::max(greatest, study.number(values[i]));
  }
  // No excess means that no sum wrapped round, as with the identity.
  if (common == 0) {
    return uint128{1} << 64;
  }
  return common > static_cast<uint128>(greatest - least) && common > 1 && common <= uint128{1} << 64 ? common
                                                                                                     : 0;
}

bool is_binary_affine(const std::vector<std::uint64_t>& values) {
  for (std::size_t i = 0; i + 3 < values.size(); i += 4) {
    if ((values[i] ^ values[i + 1]) != (values[i + 2] ^ values[i + 3])) {
      return false;
    }
  }
  return true;
}

std::uint64_t difference_mod(__int128_t a, __int128_t b, uint128 modulus) {
  const auto m = static_cast<__int128_t>(modulus);
  return static_cast<std::uint64_t>(((a - b) % m + m) % m);
}

std::string modulus_text(uint128 modulus) {
  return is_power_of_two(modulus) ? fmt::format("2^{}", bit_length(modulus - 1))
                                  : std::to_string(low_half(modulus));
}

}  // namespace hashflood::detail
