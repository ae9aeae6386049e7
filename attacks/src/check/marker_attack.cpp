// Replaces ordinary keys again and again, until erased ones have left a marker in every slot.
#include <algorithm>

#include <hashflood/detail/check/attack_plan.hpp>

namespace hashflood::detail::checking {
namespace {

/// Fills the table with `size` keys, and then keeps `kept` in it.
trial churn_trial(const adversary& attacker, std::size_t size, std::size_t kept) {
  // m·ln m erasures leave a marker in all m slots, and a table may have several slots per key.
  constexpr std::size_t rounds_per_key = 48;
  constexpr std::size_t most_rounds = 1'000'000;
  const std::size_t rounds = std::min(rounds_per_key * size, std::max(most_rounds, 8 * size));
  const auto before_any_erase = [size](const script& crafted) {
    return script{
        crafted.keys,
        {{action::insert, 0, size}, {action::find, size, key_count(crafted.keys) - size, workload::churn}}};
  };
  const step churn{
      .what = action::churn, .count = size, .measures = workload::churn, .least = kept, .most = rounds};
  return {{attacker.random_keys(size + 256), {churn}, 0, attacker.seed().derive(1).value()},
          size,
          before_any_erase};
}

/// Filling a table with markers takes quadratic time, so a large size is left to cases of doubt.
size_plan churn_sizes(std::vector<std::size_t> sizes, const size_plan& usual) {
  const bool has_reserve =
      sizes.size() > 3 && sizes.back() > std::max(usual.screening, usual.sizes.back() * 3 / 8);
  size_plan plan{.sizes = std::move(sizes)};
  if (has_reserve) {
    plan.reserve = plan.sizes.back();
    plan.sizes.pop_back();
  }
  plan.screening = *std::upper_bound(plan.sizes.begin(), plan.sizes.end() - 1, usual.screening / 2);
  return plan;
}

/// The cost follows the number of slots, which stays the same until the table first grows. So the sizes start
/// there. They stop short of each growth, which shards reach at different times.
size_plan sizes_from_first_growth(adversary& attacker) {
  constexpr std::size_t fewest_keys = 20;
  size_plan usual = attacker.target().sizes();
  const std::size_t largest = usual.sizes.back();
  const auto growth = std::ranges::find_if(
      attacker.rehashes(), [](const rehash_point& point) { return point.keys >= fewest_keys; });
  std::vector<std::size_t> sizes;
  for (std::size_t size = growth == attacker.rehashes().end() ? largest : growth->keys * 4 / 5;
       size <= largest; size *= 4) {
    sizes.push_back(size);
  }
  if (sizes.size() >= 3) {
    return churn_sizes(std::move(sizes), usual);
  }
  // A table that starts large takes many keys to fill with markers.
  return {std::move(usual.sizes), std::max(usual.screening, largest / 4)};
}

/// Growth clears the markers, and shards grow by chance as keys come and go. With a quarter of the keys gone,
/// they seldom do.
attack_variant churn_with_room(adversary& attacker) {
  return {.label = "",
          .make = [&attacker](std::size_t size) { return churn_trial(attacker, size, size - size / 4); },
          .sizes = sizes_from_first_growth(attacker),
          .spreads_evenly = true};
}

/// Where slots come in groups, markers spread only from groups that fill up, which takes a high load.
attack_variant churn_when_nearly_full(adversary& attacker) {
  const auto make = [&attacker](std::size_t wanted) {
    const std::size_t size = attacker.keys_before_growth(wanted);
    return churn_trial(attacker, size, size);
  };
  const size_plan usual = attacker.target().sizes();
  return {.label = "in a nearly full table",
          .make = make,
          .sizes = churn_sizes(usual.sizes, usual),
          .spreads_evenly = true};
}

}  // namespace

attack_plan plan_deletion_markers(adversary& attacker) {
  return {{churn_with_room(attacker), churn_when_nearly_full(attacker)}};
}

}  // namespace hashflood::detail::checking
