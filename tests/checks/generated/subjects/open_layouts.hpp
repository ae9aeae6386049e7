#pragma once

#include <optional>
#include <utility>

#include "chained_layouts.hpp"

namespace hashflood::test::generated {

/// An array of slots, and beside it an overflow for the policies that can run out of room.
template <subject_key Key>
class open_layout : public layout<Key> {
 public:
  open_layout(const design& plan, std::size_t capacity)
      : layout<Key>(plan),
        slots_(capacity),
        overflow_(plan,
                  plan.policy == collision_policy::hopscotch_with_tree ? 0 : overflow<Key>::never_a_tree) {}

  bool contains(const entry<Key>& wanted) final { return locate(wanted) || overflow_.contains(wanted); }

  bool erase(const entry<Key>& wanted) final {
    const std::optional<std::size_t> at = locate(wanted);
    if (at) {
      slots_[*at].reset();
      close_gap(*at);
    }
    return at || overflow_.erase(wanted);
  }

  std::vector<entry<Key>> entries() const final {
    std::vector<entry<Key>> all = overflow_.entries();
    for (const auto& slot : slots_) {
      if (slot) {
        all.push_back(*slot);
      }
    }
    return all;
  }

 protected:
  virtual std::optional<std::size_t> locate(const entry<Key>& wanted) = 0;
  virtual void close_gap(std::size_t /*at*/) {}

  std::size_t capacity() const { return slots_.size(); }
  std::size_t home(std::uint64_t hash) const { return home_of(this->plan(), hash, capacity()); }
  std::size_t distance(std::size_t from, std::size_t to) const {
    return (to + capacity() - from) % capacity();
  }
  std::optional<entry<Key>>& slot(std::size_t at) { return slots_[at % capacity()]; }
  bool holds(std::size_t at, const entry<Key>& wanted) {
    return slot(at) && this->matches(*slot(at), wanted);
  }
  void spill(entry<Key> added) { overflow_.add(std::move(added)); }

 private:
  std::vector<std::optional<entry<Key>>> slots_;
  overflow<Key> overflow_;
};

/// Linear and quadratic probing, double hashing, and groups with tags. Erasing leaves a marker.
template <subject_key Key>
class probing_layout final : public open_layout<Key> {
 public:
  probing_layout(const design& plan, std::size_t capacity)
      : open_layout<Key>(plan, capacity),
        width_(plan.policy == collision_policy::tagged_groups ? group_size : 1),
        tags_(capacity, never_used) {}

  void add(entry<Key> added) override {
    const std::size_t at = *walk(added.hash, [&](std::size_t each) { return !this->slot(each); });
    markers_ -= tags_[at] == marker ? 1U : 0U;
    tags_[at] = tag_of(added.hash);
    this->slot(at) = std::move(added);
  }

  std::size_t markers() const override { return markers_; }

 private:
  static constexpr std::uint8_t never_used = 0x80;
  static constexpr std::uint8_t marker = 0x81;

  std::uint8_t tag_of(std::uint64_t hash) const {
    return static_cast<std::uint8_t>(width_ == 1 ? 0 : hash >> 24 & 0x7F);
  }

  /// The first slot on the hash's path that is `wanted`, up to the first group with a slot that was never
  /// used.
  template <std::predicate<std::size_t> Wanted>
  std::optional<std::size_t> walk(std::uint64_t hash, Wanted wanted) {
    const collision_policy policy = this->plan().policy;
    const std::size_t groups = this->capacity() / width_;
    const std::size_t step = policy == collision_policy::double_hashing ? step_of(hash, groups) : 1;
    const bool widens = policy == collision_policy::quadratic_probing || width_ > 1;
    bool ends_here = false;
    for (std::size_t group = home_of(this->plan(), hash, groups), probes = 1; probes <= groups && !ends_here;
         group = (group + (widens ? probes : step)) % groups, ++probes) {
      ++places_visited;
      for (std::size_t at = group * width_; at < (group + 1) * width_; ++at) {
        if (wanted(at)) {
          return at;
        }
        ends_here = ends_here || tags_[at] == never_used;
      }
    }
    return std::nullopt;
  }

  std::optional<std::size_t> locate(const entry<Key>& wanted) override {
    const std::uint8_t tag = tag_of(wanted.hash);
    return walk(wanted.hash, [&](std::size_t at) { return tags_[at] == tag && this->holds(at, wanted); });
  }

  void close_gap(std::size_t at) override {
    tags_[at] = marker;
    ++markers_;
  }

  std::size_t width_;
  std::vector<std::uint8_t> tags_;
  std::size_t markers_ = 0;
};

template <subject_key Key>
class robin_hood_layout final : public open_layout<Key> {
 public:
  using open_layout<Key>::open_layout;

  void add(entry<Key> added) override {
    std::size_t at = this->home(added.hash);
    for (std::size_t travelled = 0; this->slot(at); ++at, ++travelled) {
      ++places_visited;
      if (const std::size_t resident = displacement(at); resident < travelled) {
        std::swap(added, *this->slot(at));
        travelled = resident;
      }
    }
    this->slot(at) = std::move(added);
  }

 private:
  std::size_t displacement(std::size_t at) { return this->distance(this->home(this->slot(at)->hash), at); }

  std::optional<std::size_t> locate(const entry<Key>& wanted) override {
    for (std::size_t at = this->home(wanted.hash), travelled = 0;; ++at, ++travelled) {
      ++places_visited;
      if (!this->slot(at) || displacement(at) < travelled) {
        return std::nullopt;
      }
      if (this->holds(at, wanted)) {
        return at % this->capacity();
      }
    }
  }

  void close_gap(std::size_t at) override {
    for (; this->slot(at + 1) && displacement(at + 1) > 0; ++at) {
      this->slot(at) = std::exchange(this->slot(at + 1), std::nullopt);
    }
  }
};

template <subject_key Key>
class hopscotch_layout final : public open_layout<Key> {
 public:
  hopscotch_layout(const design& plan, std::size_t capacity)
      : open_layout<Key>(plan, capacity), members_(capacity) {}

  void add(entry<Key> added) override {
    const std::size_t home = this->home(added.hash);
    std::size_t offset = 0;
    while (offset < farthest_search && this->slot(home + offset)) {
      ++offset;
    }
    while (offset >= neighbourhood && offset < farthest_search) {
      const std::size_t gained = pull_closer(home + offset);
      offset = gained == 0 ? farthest_search : offset - gained;
    }
    if (offset == farthest_search) {
      return this->spill(std::move(added));
    }
    members_[home] |= 1U << offset;
    this->slot(home + offset) = std::move(added);
  }

 private:
  static constexpr std::size_t neighbourhood = 16;
  static constexpr std::size_t farthest_search = 128;

  /// Moves an earlier entry into the free slot, within its own neighbourhood. Gives how far the free slot
  /// moved.
  std::size_t pull_closer(std::size_t free) {
    for (std::size_t back = neighbourhood - 1; back > 0; --back) {
      auto& candidate = this->slot(free - back);
      const std::size_t home = this->home(candidate->hash);
      if (const std::size_t offset = this->distance(home, free); offset < neighbourhood && offset >= back) {
        members_[home] ^= 1U << offset | 1U << (offset - back);
        this->slot(free) = std::exchange(candidate, std::nullopt);
        return back;
      }
    }
    return 0;
  }

  std::optional<std::size_t> locate(const entry<Key>& wanted) override {
    last_home_ = this->home(wanted.hash);
    ++places_visited;
    for (unsigned members = members_[last_home_]; members != 0; members &= members - 1) {
      ++places_visited;
      if (const std::size_t at = last_home_ + static_cast<std::size_t>(std::countr_zero(members));
          this->holds(at, wanted)) {
        return at % this->capacity();
      }
    }
    return std::nullopt;
  }

  void close_gap(std::size_t at) override { members_[last_home_] ^= 1U << this->distance(last_home_, at); }

  /// For each home, which slots of its neighbourhood hold its entries.
  std::vector<unsigned> members_;
  std::size_t last_home_ = 0;
};

template <subject_key Key>
class cuckoo_layout final : public open_layout<Key> {
 public:
  using open_layout<Key>::open_layout;

  void add(entry<Key> added) override {
    constexpr int most_evictions = 64;
    std::optional<entry<Key>> homeless = std::move(added);
    std::size_t at = this->home(homeless->hash);
    for (int evictions = 0; evictions < most_evictions; ++evictions) {
      ++places_visited;
      if (homeless.swap(this->slot(at)); !homeless) {
        return;
      }
      at = at == this->home(homeless->hash) ? this->home(second_hash(homeless->hash))
                                            : this->home(homeless->hash);
    }
    this->spill(std::move(*homeless));
  }

 private:
  std::optional<std::size_t> locate(const entry<Key>& wanted) override {
    for (const std::uint64_t hash : {wanted.hash, second_hash(wanted.hash)}) {
      ++places_visited;
      if (this->holds(this->home(hash), wanted)) {
        return this->home(hash);
      }
    }
    return std::nullopt;
  }
};

}  // namespace hashflood::test::generated
