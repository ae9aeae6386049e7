#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace hashflood::detail::analyzing {

enum class slot_choice { low_bits, top_bits, remainder };

/// How a table turns a hash value into a slot.
struct slot_rule {
  slot_choice choice = slot_choice::low_bits;
  /// The sizes through which it grows, ascending. Empty: the powers of two.
  std::vector<std::uint64_t> sizes{};
  /// What the table does to a value first.
  std::uint64_t (*spread)(std::uint64_t value) = nullptr;
  /// The user gave its one size, so it never grows.
  bool is_fixed = false;
};

/// A rule at one size, for a hash of `value_bits` bits.
struct slot_function {
  const slot_rule* rule = nullptr;
  std::uint64_t size = 1;
  unsigned value_bits = 64;

  void slots_of(std::span<const std::uint64_t> values, std::span<std::uint64_t> slots) const;

  /// Calls `visit(index, slot)` for each value.
  template <std::invocable<std::size_t, std::uint64_t> Visitor>
  void for_each_slot(std::span<const std::uint64_t> values, Visitor visit) const {
    std::array<std::uint64_t, 512> slots;
    for (std::size_t first = 0; first < values.size(); first += slots.size()) {
      const std::size_t count = std::min(slots.size(), values.size() - first);
      slots_of(values.subspan(first, count), slots);
      for (std::size_t at = 0; at < count; ++at) {
        visit(first + at, slots[at]);
      }
    }
  }
};

/// The rule's smallest size at which `keys` keys stay within `load`, or else its largest.
std::uint64_t size_for(const slot_rule& rule, std::size_t keys, double load);

}  // namespace hashflood::detail::analyzing
