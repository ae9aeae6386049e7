#include <algorithm>
#include <cmath>
#include <utility>

#include <hashflood/detail/check/adversary.hpp>
#include <hashflood/detail/statistics.hpp>

namespace hashflood::detail::checking {
namespace {

/// For each value of the second half, 1 if it is above its twin in the first half.
std::vector<double> changes_in(const std::vector<std::uint64_t>& values) {
  std::vector<double> changes(values.size() / 2);
  for (std::size_t i = 0; i < changes.size(); ++i) {
    changes[i] = values[changes.size() + i] > values[i] ? 1 : 0;
  }
  return changes;
}

double correlation(const std::vector<double>& first, const std::vector<double>& second) {
  if (first.size() != second.size() || first.empty()) {
    return 0;
  }
  const double first_mean = mean(first);
  const double second_mean = mean(second);
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    const double x = first[i] - first_mean;
    const double y = second[i] - second_mean;
    xx += x * x;
    xy += x * y;
    yy += y * y;
  }
  return xx * yy > 0 ? xy / std::sqrt(xx * yy) : 0;
}

}  // namespace

key_list adversary::random_keys(std::size_t count, std::size_t group, std::uint64_t stream) const {
  return distinct_keys(schema(), key_classes(schema()).at(group), count, seed_.derive(stream));
}

run_result adversary::study(const script& operations, bool on_first_table) const {
  return target_.run(operations, {.on_first_table = on_first_table});
}

const std::vector<rehash_point>& adversary::rehashes() {
  if (rehashes_) {
    return *rehashes_;
  }
  const key_list keys = random_keys(target_.sizes().sizes.back());
  const std::vector<std::uint64_t> values =
      study({keys, {{action::watch_growth, 0, key_count(keys)}}}).values;
  std::vector<double> costs;
  for (std::size_t i = 0; i < values.size(); i += 2) {
    costs.push_back(static_cast<double>(values[i]));
  }
  const double usual = costs.empty() ? 0 : median(costs);
  rehashes_.emplace();
  for (std::size_t i = 0; i < costs.size(); ++i) {
    const std::uint64_t buckets = values[2 * i + 1];
    // A rehash visits every key, which no single probe sequence does.
    if (target_.can().counts_buckets ? i == 0 || buckets != values[2 * i - 1]
                                     : costs[i] > 4 * usual + 2 * static_cast<double>(i)) {
      rehashes_->push_back({i + 1, buckets});
    }
  }
  return *rehashes_;
}

std::optional<std::size_t> adversary::rehash_near(std::size_t size) {
  // The first of several, since shards grow one after the other.
  const auto near = std::find_if(rehashes().begin(), rehashes().end(), [size](const rehash_point& point) {
    return 5 * point.keys > 3 * size && 2 * point.keys <= 3 * size;
  });
  return near == rehashes().end() ? std::nullopt : std::optional(near->keys);
}

std::size_t adversary::keys_before_growth(std::size_t size) {
  const std::optional<std::size_t> full = rehash_near(size);
  return full ? *full - *full / 16 - 1 : size;
}

/// Whether the same misses get costly in the adversary's table and in a victim's, as both take the same keys.
/// Looking at the change leaves out what a key costs to hash.
bool adversary::places_alike(std::size_t group, unsigned victims) const {
  const key_class looked_at = key_classes(schema())[group];
  const bool is_long = looked_at.look == key_class::shape::text && looked_at.size > 64;
  const std::size_t wanted = group == 0 ? 2048 : (is_long ? 256 : 768);
  const std::size_t most_stored = std::min(wanted / 3, target_.sizes().sizes.back());
  const key_list keys = random_keys(wanted + most_stored, group);
  const std::size_t stored = std::min(most_stored, key_count(keys) / 4);
  const step misses{
      .what = action::find, .first = stored, .count = key_count(keys) - stored, .lists_costs = true};
  const script trace{keys, {{action::insert, 0, 1}, misses, {action::insert, 1, stored - 1}, misses}};
  const auto changes_for = [&](unsigned process) {
    // A generator that was never seeded repeats only in the first table of each process.
    return changes_in(target_.run(trace, {.process = process, .on_first_table = group == 0}).values);
  };
  const std::vector<double> own = changes_for(adversary_process);
  std::vector<double> likenesses;
  for (unsigned victim = 1; victim <= victims; ++victim) {
    likenesses.push_back(correlation(own, changes_for(victim)));
  }
  // In standard deviations. One victim only opens the question, so its bar is lower.
  return median(likenesses) > (victims == 1 ? 5 : 7) / std::sqrt(static_cast<double>(misses.count));
}

const std::vector<std::size_t>& adversary::classes_placed_alike() {
  // Enough for a verdict, if the seed is the time in seconds.
  constexpr unsigned victims = 12;
  if (alike_) {
    return *alike_;
  }
  std::vector<std::size_t> alike;
  bool is_fresh = false;
  // A table with no secret for ordinary keys has none for the others, so they would add nothing.
  for (std::size_t group = 0; group < key_classes(schema()).size() && alike != std::vector<std::size_t>{0};
       ++group) {
    bool is_alike = places_alike(group, 1);
    if (is_alike && !std::exchange(is_fresh, true)) {
      target_.start_together(1);
      is_alike = places_alike(group, 1);
    }
    if (is_alike) {
      alike.push_back(group);
    }
  }
  if (!alike.empty()) {
    target_.start_together(victims);
    // Two seeds of a weak hash may be alike by chance. Keys that are learned have to suit most of them.
    std::erase_if(alike, [this](std::size_t group) { return !places_alike(group, 7); });
  }
  return alike_.emplace(std::move(alike));
}

}  // namespace hashflood::detail::checking
