#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <hashflood/detail/skip_list/height.hpp>
#include <hashflood/detail/skip_list/node.hpp>

namespace hashflood::detail {

/// The links of a skip list, which own its nodes and know nothing of keys.
///
/// Design. The bottom level is a doubly linked ring, so iterators go both ways and need only a pointer. Each
/// upper level, a lane, is singly linked. A search runs along the top lane and drops a level whenever the
/// next node is too far. Empty lanes are closed at once: a list that was once large would otherwise search
/// through all of them for ever.
template <class Value>
class skip_levels {
 public:
  using node = skip_node<Value>;
  /// Where a search left each open lane.
  using trail = std::array<typename node::lane*, skip_list_max_height - 1>;

  skip_levels() = default;
  skip_levels(skip_levels&& other) noexcept { swap(other); }
  skip_levels& operator=(skip_levels&& other) noexcept {
    skip_levels(std::move(other)).swap(*this);
    return *this;
  }
  ~skip_levels() {
    for (skip_ring* link = ring_.next; link != &ring_;) {
      typename node::deleter{}(static_cast<node*>(std::exchange(link, link->next)));
    }
  }

  skip_ring* end() const { return &ring_; }
  std::size_t size() const { return size_; }
  unsigned height() const { return size_ == 0 ? 0 : open_lanes_ + 1; }

  /// The first node whose value is not `before` the goal, or the end. No node is asked twice.
  template <class Before>
  skip_ring* search(const Before& before, trail* left_at = nullptr) const {
    skip_ring* at = &ring_;
    typename node::lane* lanes = lanes_.data();
    node* too_far = nullptr;
    for (unsigned level = open_lanes_; level-- > 0;) {
      while (lanes[level].next != too_far && before(lanes[level].next->value)) {
        at = lanes[level].next;
        lanes = lanes[level].next->lanes();
      }
      too_far = lanes[level].next;
      if (left_at != nullptr) {
        (*left_at)[level] = &lanes[level];
      }
    }
    const skip_ring* last = too_far != nullptr ? too_far : &ring_;
    do {
      at = at->next;
    } while (at != last && before(static_cast<node*>(at)->value));
    return at;
  }

  /// `successor` and `left_at` come from a search for the new node.
  node* link(typename node::owner owned, skip_ring* successor, trail& left_at) noexcept {
    node* added = owned.release();
    for (; open_lanes_ < added->lane_count(); ++open_lanes_) {
      left_at[open_lanes_] = &lanes_[open_lanes_];
    }
    for (unsigned level = 0; level < added->lane_count(); ++level) {
      added->lanes()[level].next = std::exchange(left_at[level]->next, added);
    }
    added->next = successor;
    added->previous = std::exchange(successor->previous, added);
    added->previous->next = added;
    ++size_;
    return added;
  }

  /// `found` and `left_at` come from a search for the node.
  void erase(skip_ring* found, const trail& left_at) noexcept {
    const typename node::owner leaving(static_cast<node*>(found));
    for (unsigned level = 0; level < leaving->lane_count(); ++level) {
      *left_at[level] = leaving->lanes()[level];
    }
    found->previous->next = found->next;
    found->next->previous = found->previous;
    while (open_lanes_ > 0 && lanes_[open_lanes_ - 1].next == nullptr) {
      --open_lanes_;
    }
    --size_;
  }

  void swap(skip_levels& other) noexcept {
    std::swap(ring_, other.ring_);
    std::swap(lanes_, other.lanes_);
    std::swap(open_lanes_, other.open_lanes_);
    std::swap(size_, other.size_);
    close_ring();
    other.close_ring();
  }

 private:
  void close_ring() noexcept {
    if (size_ == 0) {
      ring_.next = ring_.previous = &ring_;
    } else {
      ring_.next->previous = ring_.previous->next = &ring_;
    }
  }

  // Mutable only so that one search serves both lookups and changes; a lookup writes nothing.
  mutable skip_ring ring_;
  mutable std::array<typename node::lane, skip_list_max_height - 1> lanes_{};
  unsigned open_lanes_ = 0;
  std::size_t size_ = 0;
};

}  // namespace hashflood::detail
