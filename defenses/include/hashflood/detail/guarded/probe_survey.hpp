#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include <hashflood/detail/guarded/slot_array.hpp>
#include <hashflood/probe_statistics.hpp>

// Passes over a whole table that retrace each element's probe path. `hash_of` gives the hash of a slot, or
// nothing for an element that no lookup can find.
namespace hashflood::detail {

template <class Function, class Slot>
concept findable_hash = std::same_as<std::invoke_result_t<Function, Slot*>, std::optional<std::uint64_t>>;

/// Drops the overflow marks that no element needs any longer. Moves nothing.
template <class Slot, class Matcher, findable_hash<Slot> HashOf>
void refresh_marks(slot_array<Slot, Matcher>& array, HashOf hash_of) {
  // In case hashing throws: a spare mark costs time, but a missing one would hide an element.
  const auto mark_all = [](slot_array<Slot, Matcher>* unfinished) { unfinished->set_all_marks(0xFF); };
  std::unique_ptr<slot_array<Slot, Matcher>, decltype(mark_all)> on_failure(&array, mark_all);
  array.set_all_marks(0);
  array.for_each([&](slot_position<Slot> position, std::size_t group) {
    if (const std::optional<std::uint64_t> hash = hash_of(position.slot)) {
      for (probe_path path(array.home_of(*hash).number()); path.group() != group;
           path.advance(array.mask())) {
        array.group(path.group()).set_mark(tag_byte(*hash).mark());
      }
    }
  });
  static_cast<void>(on_failure.release());
}

/// Fills in the figures for hits and misses.
template <class Slot, class Matcher, findable_hash<Slot> HashOf>
void survey_probes(const slot_array<Slot, Matcher>& array, HashOf hash_of, probe_statistics& statistics) {
  const std::size_t mask = array.mask();
  std::size_t hits = 0;
  array.for_each([&](slot_position<Slot> position, std::size_t group) {
    const std::optional<std::uint64_t> hash = hash_of(position.slot);
    if (!hash) {
      return;
    }
    probe_path path(array.home_of(*hash).number());
    while (path.group() != group) {
      path.advance(mask);
    }
    ++hits;
    statistics.mean_hit += static_cast<double>(path.length());
    statistics.longest_hit = std::max(statistics.longest_hit, path.length());
  });
  statistics.mean_hit /= static_cast<double>(std::max<std::size_t>(hits, 1));

  constexpr unsigned marks = 8;
  for (std::size_t home = 0; home < array.group_count(); ++home) {
    for (unsigned mark = 0; mark < marks; ++mark) {
      probe_path path(home);
      while (array.group(path.group()).has_mark(mark) && path.length() < statistics.probe_limit) {
        path.advance(mask);
      }
      statistics.mean_miss += static_cast<double>(path.length());
      statistics.longest_miss = std::max(statistics.longest_miss, path.length());
    }
  }
  statistics.mean_miss /= static_cast<double>(marks * (mask + 1));
}

}  // namespace hashflood::detail
