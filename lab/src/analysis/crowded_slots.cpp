#include "analysis/crowded_slots.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "analysis/input/readers.hpp"

namespace hashflood::detail::analyzing {
namespace {

/// Slots share so many counters, which fit in the second-level cache. The time per key then stays the same
/// for any number of keys, and a crowd of a few hundred still stands out among ten million.
constexpr std::uint64_t most_counters = 1 << 17;
constexpr std::uint64_t smallest_power = 64;
/// Ordinary steps, such as 60 or 255, are multiples of smaller sizes too often.
constexpr std::uint64_t smallest_other_size = 500;
constexpr std::size_t most_other_sizes = 12;
/// Under a weak hash, a crowd must be this many times as full as any other slot. Patterns in ordinary keys
/// fill many slots unevenly, with no such gap.
constexpr double gap = 4;

/// A hash that mixes only partly can put ordinary keys into one slot of 32 or 64, as h·31 + c does with a
/// name that is written twice. A crowd must be denser than this.
constexpr std::uint64_t least_density = 256;

using counters = std::vector<std::uint32_t>;

double surprise_needed(double places) { return std::log(places * most_tests / false_alarms_per_analysis); }

/// The least load that no counter reaches by chance, by Chernoff's bound.
std::uint32_t least_crowd(double mean, std::size_t places) {
  const double needed = surprise_needed(static_cast<double>(places));
  double load = std::ceil(mean + std::max<double>(fewest_keys - 1, std::sqrt(2 * mean * needed)));
  while (load * std::log(load / mean) - load + mean < needed) {
    ++load;
  }
  return static_cast<std::uint32_t>(load);
}

double pairs_among(double keys) { return keys * (keys - 1) / 2; }

struct full_counters {
  std::uint64_t size = 0;
  double mean = 0;
  std::vector<std::uint32_t> places{};
  double excess = 0;
  double steps = 0;
};

/// How many of the fullest counters stand above a gap. They must be fewer than the keys in each.
std::size_t count_above_gap(std::vector<std::uint32_t>& full, const counters& loads, double mean,
                            double fullest_other) {
  const auto is_fuller = [&loads](std::uint32_t a, std::uint32_t b) { return loads[a] > loads[b]; };
  const std::size_t most =
      std::min<std::size_t>(loads[*std::min_element(full.begin(), full.end(), is_fuller)], full.size());
  std::partial_sort(full.begin(), full.begin() + static_cast<std::ptrdiff_t>(std::min(most + 1, full.size())),
                    full.end(), is_fuller);
  for (std::size_t count = 1; count <= most && count <= loads[full[count - 1]]; ++count) {
    const double next = count < full.size() ? loads[full[count]] : fullest_other;
    if (loads[full[count - 1]] - mean >= gap * (next - mean)) {
      return count;
    }
  }
  return 0;
}

full_counters full_ones_of(const counters& loads, std::uint64_t size, std::size_t keys, mixing mixes,
                           bool is_fixed) {
  const std::uint64_t slots_per_counter = (size - 1) / loads.size() + 1;
  full_counters full{
      size, static_cast<double>(keys) * static_cast<double>(slots_per_counter) / static_cast<double>(size)};
  const std::uint32_t least = least_crowd(full.mean, loads.size());
  std::uint32_t fullest_other = 0;
  for (std::uint32_t place = 0; place < loads.size(); ++place) {
    if (loads[place] >= least) {
      full.places.push_back(place);
    } else {
      fullest_other = std::max(fullest_other, loads[place]);
    }
  }
  if (mixes != mixing::thorough && !full.places.empty()) {
    full.places.resize(count_above_gap(full.places, loads, full.mean, fullest_other));
  }
  for (const std::uint32_t place : full.places) {
    full.excess += loads[place] - full.mean;
    full.steps += pairs_among(loads[place] - full.mean);
  }
  // The lowest bits of a weak hash often follow a pattern. That is harmless where the table must outgrow the
  // size.
  const bool is_outgrown = (mixes == mixing::none || mixes == mixing::partial) && !is_fixed &&
                           size < most_counters && static_cast<double>(size) * gap < full.excess;
  const bool is_too_thin =
      mixes == mixing::partial &&
      size < full.places.size() * (is_fixed ? std::min(least_density, size) : least_density);
  return is_outgrown || is_too_thin ? full_counters() : full;
}

counters count_slots(std::span<const std::uint64_t> values, const slot_function& slots) {
  counters loads(std::min(slots.size, most_counters));
  slots.for_each_slot(values, [counts = loads.data()](std::size_t /*index*/, std::uint64_t slot) {
    ++counts[slot % most_counters];
  });
  return loads;
}

void halve(counters& loads, slot_choice choice) {
  const std::size_t half = loads.size() / 2;
  for (std::size_t at = 0; at < half; ++at) {
    loads[at] =
        choice == slot_choice::top_bits ? loads[2 * at] + loads[2 * at + 1] : loads[at] + loads[at + half];
  }
  loads.resize(half);
}

/// Largest size first.
std::vector<full_counters> full_ones_by_size(std::span<const std::uint64_t> values, const slot_rule& rule,
                                             const suspect_hash& hash) {
  std::vector<full_counters> found;
  if (rule.sizes.empty()) {
    const std::uint64_t largest = std::min({std::bit_ceil(16 * values.size()), most_counters,
                                            std::uint64_t{1} << std::min(hash.value_bits, 63U)});
    for (counters loads = count_slots(values, {&rule, largest, hash.value_bits});
         loads.size() >= smallest_power; halve(loads, rule.choice)) {
      found.push_back(full_ones_of(loads, loads.size(), values.size(), hash.mixes, rule.is_fixed));
    }
    return found;
  }
  // An attack may be aimed at a table that holds more than these keys.
  const std::uint64_t largest = std::max<std::uint64_t>(4 * values.size(), 2 * most_counters);
  for (auto size = rule.sizes.rbegin(); size != rule.sizes.rend() && found.size() < most_other_sizes;
       ++size) {
    if (rule.sizes.size() == 1 || (*size <= largest && *size >= smallest_other_size)) {
      found.push_back(full_ones_of(count_slots(values, {&rule, *size, hash.value_bits}), *size, values.size(),
                                   hash.mixes, rule.is_fixed));
    }
  }
  return found;
}

/// Narrows a crowd to the members whose `label` many of them share, if those are at least half of what chance
/// leaves.
bool narrow_by(std::span<const std::uint64_t> labels, crowd& found) {
  std::vector<std::pair<std::uint64_t, std::uint32_t>> sorted;
  sorted.reserve(labels.size());
  for (std::size_t at = 0; at < labels.size(); ++at) {
    sorted.emplace_back(labels[at], found.members[at]);
  }
  std::sort(sorted.begin(), sorted.end());
  crowd narrowed{found.shares, found.table_size, 0};
  for (std::size_t first = 0, end = 0; first < sorted.size(); first = end) {
    while (end < sorted.size() && sorted[end].first == sorted[first].first) {
      ++end;
    }
    if (2 * (end - first) >= fewest_keys) {
      ++narrowed.groups;
      narrowed.steps += pairs_among(static_cast<double>(end - first));
      for (std::size_t at = first; at < end; ++at) {
        narrowed.members.push_back(sorted[at].second);
      }
    }
  }
  const bool explains_it = 2 * narrowed.steps >= found.steps;
  if (explains_it) {
    std::sort(narrowed.members.begin(), narrowed.members.end());
    found = std::move(narrowed);
  }
  return explains_it;
}

std::optional<crowd> gather(std::span<const std::uint64_t> values, const slot_function& slots,
                            const full_counters& full) {
  crowd found{crowd::sharing::slot, full.size, full.places.size()};
  found.by_chance = full.mean * static_cast<double>(full.places.size());
  found.steps = full.steps;
  std::vector<bool> is_full(most_counters);
  for (const std::uint32_t place : full.places) {
    is_full[place] = true;
  }
  std::vector<std::uint64_t> their_values;
  std::vector<std::uint64_t> their_slots;
  slots.for_each_slot(values, [&](std::size_t index, std::uint64_t slot) {
    if (is_full[slot % most_counters]) {
      found.members.push_back(static_cast<std::uint32_t>(index));
      their_values.push_back(values[index]);
      their_slots.push_back(slot);
    }
  });
  // A hash that was given the number of buckets gives slots.
  const bool are_slots = slots.rule->is_fixed && their_values == their_slots;
  if (!are_slots && narrow_by(their_values, found)) {
    found.shares = crowd::sharing::value;
  } else if (full.size > most_counters && !narrow_by(their_slots, found)) {
    return std::nullopt;  // They share only a counter.
  }
  return found;
}

}  // namespace

std::optional<crowd> find_crowded_slots(std::span<const std::uint64_t> values, const slot_rule& rule,
                                        const suspect_hash& hash) {
  const std::vector<full_counters> by_size = full_ones_by_size(values, rule, hash);
  double most_steps = 0;
  for (const full_counters& full : by_size) {
    most_steps = std::max(most_steps, full.steps);
  }
  // One doubling past the size that the keys were made for halves the steps.
  for (const full_counters& full : by_size) {
    if (full.steps > 0.7 * most_steps) {
      if (std::optional<crowd> found = gather(values, {&rule, full.size, hash.value_bits}, full)) {
        return found;
      }
    }
  }
  return std::nullopt;
}

double most_overflow_by_chance(std::size_t keys, std::uint64_t slots) {
  // Lundberg's bound: Pr[overflow ≥ c] ≤ e^(−θc) at each slot, where load·(e^θ − 1) = θ.
  const double load = static_cast<double>(keys) / static_cast<double>(slots);
  double low = 0;
  double high = 64;
  for (int step = 0; step < 40; ++step) {
    const double theta = (low + high) / 2;
    (load * std::expm1(theta) < theta ? low : high) = theta;
  }
  return std::max<double>(surprise_needed(static_cast<double>(slots)) / low, fewest_keys);
}

bool has_overflowing_run(std::span<const std::uint64_t> values, const slot_function& slots) {
  const auto shift = static_cast<unsigned>(std::bit_width((slots.size - 1) / most_counters));
  counters loads(((slots.size - 1) >> shift) + 1);
  slots.for_each_slot(values, [&](std::size_t /*index*/, std::uint64_t slot) { ++loads[slot >> shift]; });
  const double most = most_overflow_by_chance(values.size(), slots.size);
  const std::uint64_t room = std::uint64_t{1} << shift;
  std::uint64_t overflow = 0;
  for (int lap = 0; lap < 2; ++lap) {
    for (const std::uint32_t load : loads) {
      overflow = std::max(overflow + load, room) - room;
      if (static_cast<double>(overflow) > most) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace hashflood::detail::analyzing
