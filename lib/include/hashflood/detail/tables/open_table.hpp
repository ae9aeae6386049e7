#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <hashflood/detail/tables/probe_sequence.hpp>
#include <hashflood/detail/tables/resizing.hpp>
#include <hashflood/detail/tables/work_counts.hpp>

namespace hashflood::detail {

/// Whether a table rebuilds itself once deletion markers hold half of the slots that keys do not.
enum class markers { cleared, kept };

/// A set with open addressing that counts the slots it reads. The hash gives a `probe_start`, or just a slot.
template <probing Kind, std::regular Key, bucket_hash_maker<Key> Maker>
class open_table {
 public:
  open_table(Maker make_hash, resizing policy, markers marker_policy = markers::cleared)
      : make_hash_(std::move(make_hash)), policy_(policy), marker_policy_(marker_policy) {
    reset(policy.first_size());
  }

  /// Throws `input_error` when the table is full and of fixed size.
  bool insert(const Key& key) {
    const place found = search(key);
    counts_.insert.add(found.steps);
    if (found.present) {
      return false;
    }
    if (policy_.max_load && (!found.slot || policy_.is_overfull(size_ + 1, slots_.size()))) {
      rehash(policy_.grown(slots_.size()));
      store(key, search(key));
    } else {
      store(key, found);
    }
    clear_piled_markers();
    return true;
  }

  bool find(const Key& key) {
    const place found = search(key);
    (found.present ? counts_.hit : counts_.miss).add(found.steps);
    return found.present;
  }

  bool erase(const Key& key) {
    const place found = search(key);
    counts_.erase.add(found.steps);
    if (!found.present) {
      return false;
    }
    slots_[*found.slot].state = slot_state::marker;
    ++markers_;
    if (const std::uint64_t smaller = policy_.shrunk(--size_, slots_.size()); smaller < slots_.size()) {
      rehash(smaller);
    }
    clear_piled_markers();
    return true;
  }

  /// In the order of the slots.
  std::vector<Key> keys() const {
    std::vector<Key> all;
    for (const slot& each : slots_) {
      if (each.state == slot_state::full) {
        all.push_back(each.key);
      }
    }
    return all;
  }

  std::size_t size() const { return size_; }
  std::size_t marker_count() const { return markers_; }
  std::uint64_t bucket_count() const { return slots_.size(); }
  const work_counts& counts() const { return counts_; }
  void reset_counts() { counts_ = {}; }

 private:
  enum class slot_state : std::uint8_t { empty, full, marker };

  struct slot {
    Key key{};
    slot_state state = slot_state::empty;
  };

  struct place {
    std::optional<std::uint64_t> slot;  ///< The key's, or else the first free one on its path.
    std::uint64_t steps = 0;
    bool present = false;
  };

  place search(const Key& key) const {
    const probe_start start = (*hash_)(key);
    if (start.home >= slots_.size()) {
      throw input_error("the hash names a slot outside the table");
    }
    place found;
    for (probe_sequence<Kind> path(start, slots_.size()); found.steps < slots_.size(); path.advance()) {
      ++found.steps;
      const slot& tried = slots_[path.slot()];
      if (tried.state == slot_state::full && tried.key == key) {
        return {path.slot(), found.steps, true};
      }
      if (tried.state != slot_state::full && !found.slot) {
        found.slot = path.slot();
      }
      if (tried.state == slot_state::empty) {
        break;
      }
    }
    return found;
  }

  void store(const Key& key, const place& found) {
    if (!found.slot) {
      throw input_error("the table is full: all " + std::to_string(slots_.size()) + " slots hold keys");
    }
    markers_ -= slots_[*found.slot].state == slot_state::marker ? 1U : 0U;
    slots_[*found.slot] = {key, slot_state::full};
    ++size_;
  }

  void clear_piled_markers() {
    if (marker_policy_ == markers::cleared && 2 * markers_ > slots_.size() - size_) {
      rehash(slots_.size());
    }
  }

  void reset(std::uint64_t slots) {
    hash_.emplace(make_hash_(slots));
    slots_.assign(slots, {});
    size_ = 0;
    markers_ = 0;
  }

  void rehash(std::uint64_t slots) {
    std::uint64_t steps = slots_.size();
    const std::vector<Key> all = keys();
    reset(slots);
    for (const Key& key : all) {
      const place found = search(key);
      steps += found.steps;
      store(key, found);
    }
    counts_.rehash.add(steps);
  }

  Maker make_hash_;
  resizing policy_;
  markers marker_policy_;
  std::vector<slot> slots_;
  std::optional<std::invoke_result_t<Maker&, std::uint64_t>> hash_;  // A lambda cannot be assigned.
  std::size_t size_ = 0;
  std::size_t markers_ = 0;
  work_counts counts_;
};

}  // namespace hashflood::detail
