#include "table.hpp"

#include <hashflood/detail/modular.hpp>

#include "open_layouts.hpp"

namespace hashflood::test::generated {
namespace {

std::size_t fit_to_slot_rule(const design& plan, double capacity) {
  const auto whole = static_cast<std::size_t>(capacity);
  return plan.slot == slot_rule::prime ? detail::prime_at_least(whole) : whole;
}

std::size_t grown(const design& plan, std::size_t capacity) {
  return fit_to_slot_rule(plan, static_cast<double>(capacity) * plan.growth);
}

bool is_overloaded(const design& plan, std::size_t used, std::size_t capacity) {
  return static_cast<double>(used) > plan.most_load * static_cast<double>(capacity);
}

template <subject_key Key>
std::unique_ptr<layout<Key>> make_layout(const design& plan, std::size_t capacity) {
  switch (plan.policy) {
    case collision_policy::chains:
    case collision_policy::trees:
      return std::make_unique<chained_layout<Key>>(plan, capacity);
    case collision_policy::tree_on_hash:
      return std::make_unique<hash_tree_layout<Key>>(plan);
    case collision_policy::robin_hood:
      return std::make_unique<robin_hood_layout<Key>>(plan, capacity);
    case collision_policy::hopscotch_with_list:
    case collision_policy::hopscotch_with_tree:
      return std::make_unique<hopscotch_layout<Key>>(plan, capacity);
    case collision_policy::cuckoo_with_stash:
      return std::make_unique<cuckoo_layout<Key>>(plan, capacity);
    default:
      return std::make_unique<probing_layout<Key>>(plan, capacity);
  }
}

}  // namespace

std::size_t capacity_for(const design& plan, std::size_t keys) {
  std::size_t capacity = fit_to_slot_rule(plan, static_cast<double>(plan.first_capacity));
  while (is_overloaded(plan, keys, capacity)) {
    capacity = grown(plan, capacity);
  }
  return capacity;
}

template <subject_key Key>
table<Key>::table(const design& plan, std::uint64_t secret)
    : plan_(plan), hash_(plan, secret), shards_(std::size_t{1} << plan.shard_bits) {
  for (shard& part : shards_) {
    part.capacity = capacity_for(plan, 0);
    part.array = make_layout<Key>(plan, part.capacity);
  }
}

template <subject_key Key>
typename table<Key>::shard& table<Key>::shard_of(std::uint64_t hash) {
  return shards_[shard_number(plan_, hash)];
}

template <subject_key Key>
void table<Key>::make_room(shard& part) {
  const std::size_t markers = plan_.flaw == fault::markers_never_cleared ? 0 : part.array->markers();
  if (plan_.policy == collision_policy::tree_on_hash ||
      !is_overloaded(plan_, part.size + markers + 1, part.capacity)) {
    return;
  }
  // Clearing only a few markers would soon have to be done again.
  if (markers <= part.size / 4) {
    part.capacity = grown(plan_, part.capacity);
  }
  const auto old = std::exchange(part.array, make_layout<Key>(plan_, part.capacity));
  for (entry<Key>& moved : old->entries()) {
    part.array->add(std::move(moved));
  }
}

template <subject_key Key>
bool table<Key>::insert(const Key& key) {
  entry<Key> added{hash_(key), key};
  shard& part = shard_of(added.hash);
  if (plan_.flaw != fault::keeps_repeats && part.array->contains(added)) {
    return false;
  }
  make_room(part);
  part.array->add(std::move(added));
  ++part.size;
  return true;
}

template <subject_key Key>
bool table<Key>::contains(const Key& key) {
  const entry<Key> wanted{hash_(key), key};
  return shard_of(wanted.hash).array->contains(wanted);
}

template <subject_key Key>
bool table<Key>::erase(const Key& key) {
  const entry<Key> wanted{hash_(key), key};
  shard& part = shard_of(wanted.hash);
  const bool erased = part.array->erase(wanted);
  part.size -= erased ? 1 : 0;
  return erased;
}

template <subject_key Key>
std::vector<Key> table<Key>::keys_in_order() const {
  std::vector<Key> keys;
  for (const shard& part : shards_) {
    for (entry<Key>& each : part.array->entries()) {
      keys.push_back(std::move(each.key));
    }
  }
  return keys;
}

template class table<std::uint64_t>;
template class table<std::string>;

}  // namespace hashflood::test::generated
