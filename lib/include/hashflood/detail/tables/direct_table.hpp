#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <hashflood/detail/tables/work_counts.hpp>
#include <hashflood/error.hpp>
#include <hashflood/uint128.hpp>

namespace hashflood::detail {

/// Direct addressing: one slot, here one bit, for every possible key. No hash, so nothing to flood.
class direct_table {
 public:
  static constexpr unsigned most_key_bits = 30;

  explicit direct_table(unsigned key_bits) {
    if (key_bits > most_key_bits) {
      throw input_error("direct addressing needs a slot for every possible key, so --key-bits is at most " +
                        std::to_string(most_key_bits) + ", not " + std::to_string(key_bits));
    }
    present_.resize(std::size_t{1} << key_bits);
  }

  bool insert(uint128 key) {
    counts_.insert.add(1);
    return change(key, true);
  }

  bool find(uint128 key) {
    const bool present = present_[slot_of(key)];
    (present ? counts_.hit : counts_.miss).add(1);
    return present;
  }

  bool erase(uint128 key) {
    counts_.erase.add(1);
    return change(key, false);
  }

  std::size_t size() const { return size_; }
  std::uint64_t bucket_count() const { return present_.size(); }
  const work_counts& counts() const { return counts_; }
  void reset_counts() { counts_ = {}; }

 private:
  std::size_t slot_of(uint128 key) const {
    if (key >= present_.size()) {
      throw input_error("a key is outside the " + std::to_string(present_.size()) +
                        " slots of the direct table");
    }
    return static_cast<std::size_t>(key);
  }

  bool change(uint128 key, bool present) {
    auto slot = present_[slot_of(key)];
    if (slot == present) {
      return false;
    }
    slot = present;
    size_ = present ? size_ + 1 : size_ - 1;
    return true;
  }

  std::vector<bool> present_;
  std::size_t size_ = 0;
  work_counts counts_;
};

}  // namespace hashflood::detail
