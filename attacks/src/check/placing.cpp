// Finds out whether a table has a secret: do the same misses get costly in two tables, as both take the same
// keys? Looking at the change leaves out what a key costs to hash.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <hashflood/detail/check/adversary.hpp>
#include <hashflood/detail/statistics.hpp>

namespace hashflood::detail::checking {
namespace {

/// A likeness is a correlation in standard deviations. One victim only opens the question, so its bar is
/// lower.
constexpr double likely_alike = 5;
constexpr double surely_alike = 7;

script misses_around_inserts(key_list keys, std::size_t stored) {
  const step misses = listed_misses(stored, key_count(keys) - stored);
  return {std::move(keys), {{action::insert, 0, 1}, misses, {action::insert, 1, stored - 1}, misses}};
}

/// A parser gives only totals, so the same sets of keys take the place of the misses.
script separate_parses(key_list keys, std::size_t keys_per_set) {
  script made{std::move(keys)};
  for (std::size_t first = 0; first + keys_per_set <= key_count(made.keys); first += keys_per_set) {
    made.steps.push_back(
        {.what = action::insert, .first = first, .count = keys_per_set, .lists_costs = true});
  }
  return made;
}

/// 1 for each miss that got costlier; or, where nearly all did, for each that did so by more than most.
std::vector<double> marks_in(const std::vector<std::uint64_t>& values, bool are_totals) {
  std::vector<double> changes(values.begin(), values.end());
  if (!are_totals) {
    changes.resize(values.size() / 2);
    std::transform(changes.begin(), changes.end(), values.begin() + std::ssize(changes), changes.begin(),
                   [](double before, std::uint64_t after) { return static_cast<double>(after) - before; });
  }
  const auto count_above = [&](double bar) {
    return std::count_if(changes.begin(), changes.end(), [bar](double change) { return change > bar; });
  };
  double bar = 0;
  if (20 * count_above(0) > 19 * std::ssize(changes)) {
    bar = median(changes);
    bar -= count_above(bar) == 0 ? 0.5 : 0;
  }
  std::transform(changes.begin(), changes.end(), changes.begin(),
                 [bar](double change) { return change > bar ? 1 : 0; });
  return changes;
}

std::size_t count_marked(const std::vector<double>& marks) {
  return static_cast<std::size_t>(std::accumulate(marks.begin(), marks.end(), 0.0));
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

const adversary::placing_test& adversary::test_for(std::size_t group) {
  constexpr std::size_t enough_marks = 8;
  if (placing_tests_.contains(group)) {
    return placing_tests_[group];
  }
  placing_test& test = placing_tests_[group];
  const bool parses = target_.can().parses;
  const auto try_trace = [&](script trace) {
    test.trace = std::move(trace);
    // A generator that was never seeded repeats only in the first table of each process.
    test.marks = marks_in(study(test.trace, group == 0).values, parses);
  };
  if (parses) {
    try_trace(separate_parses(random_keys(128 * 48, group), 48));
    return test;
  }
  const key_class looked_at = key_classes(schema())[group];
  const bool is_long = looked_at.look == key_class::shape::text && looked_at.size > 64;
  const std::size_t wanted = group == 0 ? 2048 : (is_long ? 256 : 768);
  const std::size_t largest = target_.sizes().sizes.back();
  const key_list keys = random_keys(wanted + std::min(wanted / 3, largest), group);
  try_trace(misses_around_inserts(keys, std::min({wanted / 3, largest, key_count(keys) / 4})));
  const auto note_places = [&](std::size_t stored) {
    test.places = stored * test.marks.size() / std::max<std::size_t>(count_marked(test.marks), 1);
  };
  note_places(test.trace.steps.back().first);
  if (group != 0 || count_marked(test.marks) >= 4 * enough_marks) {
    return test;
  }
  // In a very large table few misses meet a key, so those are sought among many.
  const key_list many = random_keys(largest + (std::size_t{1} << 16));
  const std::size_t stored = std::min(largest, key_count(many) / 4);
  try_trace(misses_around_inserts(many, stored));
  note_places(stored);
  key_list fewer = slice(many, 0, stored);
  for (std::size_t i = 0; i < test.marks.size() && key_count(fewer) < stored + wanted; ++i) {
    append_keys(fewer, many, stored + i, test.marks[i] > 0 || i < wanted / 2 ? 1 : 0);
  }
  try_trace(misses_around_inserts(std::move(fewer), stored));
  return test;
}

double adversary::likeness(std::size_t group, const script& trace, unsigned process) {
  const std::vector<double>& own = test_for(group).marks;
  const run_result theirs = target_.run(trace, {.process = process, .on_first_table = group == 0});
  return correlation(own, marks_in(theirs.values, target_.can().parses)) *
         std::sqrt(static_cast<double>(own.size()));
}

bool adversary::places_alike(std::size_t group, unsigned victims) {
  const placing_test& test = test_for(group);
  const double nearly_all = 0.99 * std::sqrt(static_cast<double>(test.marks.size()));
  std::vector<double> likenesses;
  // Two victims that agree with the adversary on every key settle it.
  while (likenesses.size() < victims &&
         (likenesses.size() != 2 || std::min(likenesses[0], likenesses[1]) < nearly_all)) {
    likenesses.push_back(likeness(group, test.trace, static_cast<unsigned>(likenesses.size()) + 1));
  }
  const bool is_alike = median(likenesses) > (victims == 1 ? likely_alike : surely_alike);
  placing_tests_[group].is_alike_in_part = is_alike && median(likenesses) < nearly_all;
  return is_alike;
}

const std::vector<std::size_t>& adversary::classes_placed_alike() {
  // Enough for a verdict, if the seed is the time in seconds.
  constexpr unsigned victims = 12;
  if (alike_) {
    return *alike_;
  }
  const auto start_afresh = [this](unsigned count) {
    target_.start_together(count);
    placing_tests_.clear();
    lessons_.clear();
  };
  std::vector<std::size_t> alike;
  bool is_fresh = false;
  const std::size_t classes = target_.can().parses ? 1 : key_classes(schema()).size();
  // A table with no secret for ordinary keys has none for the others, so they would add nothing.
  for (std::size_t group = 0; group < classes && alike != std::vector<std::size_t>{0}; ++group) {
    bool is_alike = places_alike(group, 1);
    if (is_alike && !std::exchange(is_fresh, true)) {
      start_afresh(1);
      is_alike = places_alike(group, 1);
    }
    if (is_alike) {
      alike.push_back(group);
    }
  }
  if (!alike.empty()) {
    start_afresh(victims);
    // Two seeds of a weak hash may be alike by chance. Keys that are learned have to suit most of them.
    std::erase_if(alike, [this](std::size_t group) { return !places_alike(group, 7); });
  }
  return alike_.emplace(std::move(alike));
}

placing adversary::placing_of_ordinary_keys() {
  if (!classes_placed_alike().empty() && classes_placed_alike().front() == 0) {
    return placing::alike;
  }
  const placing_test& test = test_for(0);
  const std::size_t marked = count_marked(test.marks);
  if (marked == 0 || marked == test.marks.size()) {
    return placing::unknown;
  }
  script in_second_table = test.trace;
  in_second_table.steps.insert(in_second_table.steps.begin(), {action::renew});
  return likeness(0, in_second_table, adversary_process) > surely_alike ? placing::differs_by_process
                                                                        : placing::differs_by_instance;
}

// A table that filters by a tag also shows few collisions, but it grows.
std::size_t adversary::spare_places() {
  constexpr std::size_t most_usual_places = 6000;
  const auto is_growth = [](const rehash_point& point) { return point.keys >= 200 && point.keys <= 1000; };
  const bool is_large =
      target_.can().finds && test_for(0).places > most_usual_places && count_marked(test_for(0).marks) > 0;
  return is_large && std::none_of(rehashes().begin(), rehashes().end(), is_growth) ? test_for(0).places : 0;
}

}  // namespace hashflood::detail::checking
