#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <hashflood/detail/guarded/slot_array.hpp>
#include <hashflood/probe_statistics.hpp>

// Passes over a whole table that retrace each element's probe path. `hash_of` gives the hash of a slot.
namespace hashflood::detail {

/// Drops the overflow marks that no element needs any longer. Moves nothing.
template <class Slot, class Matcher, std::invocable<Slot*> HashOf>
void refresh_marks(slot_array<Slot, Matcher>& array, HashOf hash_of) {
  array.set_all_marks(0);
  try {
    array.for_each([&](slot_position<Slot> position, std::size_t group) {
      const std::uint64_t hash = hash_of(position.slot);
      for (probe_path path(hash, array.mask()); path.group() != group; path.advance(array.mask())) {
        array.group(path.group()).set_mark(mark_of(hash));
      }
    });
  } catch (...) {
    array.set_all_marks(0xFF);  // A spare mark costs time; a missing one would hide an element.
    throw;
  }
}

/// Fills in the figures for hits and misses.
template <class Slot, class Matcher, std::invocable<Slot*> HashOf>
void survey_probes(const slot_array<Slot, Matcher>& array, HashOf hash_of, probe_statistics& statistics) {
  const std::size_t mask = array.mask();
  std::size_t hits = 0;
  array.for_each([&](slot_position<Slot> position, std::size_t group) {
    probe_path path(hash_of(position.slot), mask);
    while (path.group() != group) {
      path.advance(mask);
    }
    ++hits;
    statistics.mean_hit += static_cast<double>(path.length());
    statistics.longest_hit = std::max(statistics.longest_hit, path.length());
  });
  statistics.mean_hit /= static_cast<double>(std::max<std::size_t>(hits, 1));

  constexpr unsigned marks = 8;
  for (std::size_t home = 0; home <= mask; ++home) {
    for (unsigned mark = 0; mark < marks; ++mark) {
      probe_path path(home, mask);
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
