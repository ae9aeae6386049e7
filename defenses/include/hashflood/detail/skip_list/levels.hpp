#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <hashflood/detail/skip_list/height.hpp>
#include <hashflood/detail/skip_list/node.hpp>

namespace hashflood::detail {

/// The links of a skip list, which know nothing of keys and own no node.
///
/// Design. The bottom level is a ring, so iterators go both ways and need only a pointer. Each upper level is
/// a lane. A search runs along the top lane and drops a level whenever the next node is too far. Lanes are
/// linked both ways, so a node joins or leaves at a known place without a comparison. Empty lanes are closed
/// at once: a list that was once large would otherwise search through all of them for ever.
class skip_levels {
 public:
  skip_levels() = default;
  skip_levels(skip_levels&& other) noexcept { swap(other); }
  skip_levels& operator=(skip_levels&&) = delete;
  ~skip_levels() = default;

  skip_link* end() const { return &ring_; }
  std::size_t size() const { return size_; }
  unsigned height() const { return size_ == 0 ? 0 : open_lanes_ + 1; }
  /// Changes with every change to the links.
  std::uint64_t edits() const { return edits_; }

  /// The first node that is not `before` the goal, or the end. No node is asked twice.
  template <std::predicate<skip_link*> Before>
  skip_link* search(const Before& before) const {
    skip_link* at = nullptr;
    skip_link* too_far = nullptr;
    for (unsigned level = open_lanes_; level-- > 0;) {
      skip_link* next = at != nullptr ? at->lane(level).next : lane_heads_[level];
      for (; next != too_far && before(next); next = at->lane(level).next) {
        at = next;
      }
      too_far = next;
    }
    const skip_link* last = too_far != nullptr ? too_far : &ring_;
    at = at != nullptr ? at : &ring_;
    do {
      at = at->next;
    } while (at != last && before(at));
    return at;
  }

  void link(skip_link* added, skip_link* successor) noexcept {
    added->next = successor;
    added->previous = std::exchange(successor->previous, added);
    added->previous->next = added;
    // The neighbour in each lane is found by going back in the level below: two steps, on average.
    skip_link* left = node_or_null(added->previous);
    for (unsigned level = 0; level < added->lane_count; ++level) {
      while (left != nullptr && left->lane_count <= level) {
        left = level == 0 ? node_or_null(left->previous) : left->lane(level - 1).previous;
      }
      skip_link* right = std::exchange(next_in_lane(left, level), added);
      added->lane(level) = {left, right};
      if (right != nullptr) {
        right->lane(level).previous = added;
      }
    }
    open_lanes_ = std::max(open_lanes_, added->lane_count);
    ++size_;
    ++edits_;
  }

  void unlink(skip_link* leaving) noexcept {
    for (unsigned level = 0; level < leaving->lane_count; ++level) {
      const auto [left, right] = leaving->lane(level);
      next_in_lane(left, level) = right;
      if (right != nullptr) {
        right->lane(level).previous = left;
      }
    }
    leaving->previous->next = leaving->next;
    leaving->next->previous = leaving->previous;
    while (open_lanes_ > 0 && lane_heads_[open_lanes_ - 1] == nullptr) {
      --open_lanes_;
    }
    --size_;
    ++edits_;
  }

  void swap(skip_levels& other) noexcept {
    std::swap(ring_, other.ring_);
    std::swap(lane_heads_, other.lane_heads_);
    std::swap(open_lanes_, other.open_lanes_);
    std::swap(size_, other.size_);
    close_ring();
    other.close_ring();
  }

 private:
  skip_link* node_or_null(skip_link* link) const { return link == &ring_ ? nullptr : link; }

  skip_link*& next_in_lane(skip_link* left, unsigned level) {
    return left != nullptr ? left->lane(level).next : lane_heads_[level];
  }

  void close_ring() noexcept {
    if (size_ == 0) {
      ring_.next = ring_.previous = &ring_;
    } else {
      ring_.next->previous = ring_.previous->next = &ring_;
    }
    ++edits_;
  }

  // Mutable only so that one search serves both lookups and changes; a lookup writes nothing.
  mutable skip_link ring_;
  std::array<skip_link*, skip_list_max_height - 1> lane_heads_{};
  unsigned open_lanes_ = 0;
  std::size_t size_ = 0;
  std::uint64_t edits_ = 0;
};

}  // namespace hashflood::detail
