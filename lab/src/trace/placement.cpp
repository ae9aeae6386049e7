#include "trace/placement.hpp"

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/hashes/catalogue.hpp>
#include <hashflood/families/carter_wegman.hpp>

namespace hashflood::detail::tracing {
namespace {

/// Before the last step, which takes the remainder by the size.
std::vector<std::uint64_t> member_values(const known_member& member, const integer_keys& keys) {
  const carter_wegman hash(member.multiplier, member.offset, member.prime, member.prime);
  std::vector<std::uint64_t> values;
  for (const uint128 key : keys) {
    if (key >= member.prime) {
      throw input_error(
          fmt::format("carter-wegman needs every key below its prime, and {} is not below --modulus {}",
                      to_decimal(key), member.prime));
    }
    values.push_back(hash(low_half(key)));
  }
  return values;
}

}  // namespace

std::uint64_t trace_hashing::fit(std::uint64_t wanted) const {
  return is_secret() ? defense_->fit_buckets(wanted) : wanted;
}

bool trace_hashing::is_integer_division() const {
  return !is_secret() && !request_.member && request_.hash.name == "division" &&
         kind_of(played_.keys) == key_kind::integer;
}

std::vector<std::uint64_t> trace_hashing::values(std::uint64_t buckets, unsigned member) const {
  if (is_secret()) {
    return defense_->buckets_of(played_.keys, buckets, request_.seed.derive(member));
  }
  if (!request_.member) {
    return hash_all(*request_.hash.with_buckets(buckets), played_.keys);
  }
  std::vector<std::uint64_t> found = member_values(*request_.member, std::get<integer_keys>(played_.keys));
  for (std::uint64_t& value : found) {
    value %= buckets;
  }
  return found;
}

placement trace_hashing::homes(std::uint64_t buckets, unsigned draw) const {
  placement placed{values(buckets, 2 * draw), {}};
  const bool has_whole_value = !is_secret() && !request_.member &&
                               !find_named(hash_catalogue(), request_.hash.name, "hash").needs_buckets;
  const std::vector<std::uint64_t> whole =
      has_whole_value ? hash_all(*request_.hash.with_buckets(std::nullopt), played_.keys)
                      : std::vector<std::uint64_t>();
  for (std::size_t key = 0; key < placed.homes.size(); ++key) {
    const std::string& name = played_.names[key];
    const std::uint64_t home = placed.homes[key];
    if (is_integer_division()) {
      placed.workings.push_back(fmt::format("{} mod {} = {}", name, buckets, home));
    } else if (!is_secret() && request_.member) {
      const known_member& member = *request_.member;
      placed.workings.push_back(fmt::format("(({}·{} + {}) mod {}) mod {} = {}", member.multiplier, name,
                                            member.offset, member.prime, buckets, home));
    } else if (has_whole_value) {
      placed.workings.push_back(fmt::format("h({}) = {}, from the hash value {}", name, home, whole[key]));
    } else {
      placed.workings.push_back(fmt::format("h({}) = {}", name, home));
    }
  }
  return placed;
}

placement trace_hashing::steps(std::uint64_t buckets, unsigned draw) const {
  const std::uint64_t choices = request_.step_modulus.value_or(std::max<std::uint64_t>(buckets - 1, 1));
  // As in `run`: under division, the hash into m·q buckets, mod q, is the textbook's k mod q.
  placement placed{values(is_secret() ? fit(choices) : buckets * choices, 2 * draw + 1), {}};
  for (std::size_t key = 0; key < placed.homes.size(); ++key) {
    const std::uint64_t step = placed.homes[key] = 1 + placed.homes[key] % choices;
    placed.workings.push_back(is_integer_division()
                                  ? fmt::format("1 + {} mod {} = {}", played_.names[key], choices, step)
                                  : to_decimal(step));
  }
  return placed;
}

std::string trace_hashing::description() const {
  if (is_secret()) {
    return fmt::format("{}, drawn at random", defense_->name);
  }
  if (const std::optional<known_member>& member = request_.member) {
    return fmt::format("(({}·k + {}) mod {}) mod m", member->multiplier, member->offset, member->prime);
  }
  const hash_entry& entry = find_named(hash_catalogue(), request_.hash.name, "hash");
  const bool reads_strings_as_numbers =
      entry.kind == key_kind::integer && kind_of(played_.keys) == key_kind::string;
  return (entry.name == "division" ? "division, k mod m" : request_.hash.name) +
         (reads_strings_as_numbers ? "; k is the string as a number in radix 128" : "");
}

}  // namespace hashflood::detail::tracing
