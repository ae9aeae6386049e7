#pragma once

#include <bit>
#include <cstdint>
#include <numeric>

namespace hashflood::detail {

enum class probing { linear, quadratic, double_hashing };

/// What a hash tells an open table. Only double hashing reads `step`, so a bare home converts.
struct probe_start {
  constexpr probe_start(std::uint64_t home_slot, std::uint64_t second_hash = 1)
      : home(home_slot), step(second_hash) {}

  std::uint64_t home;
  std::uint64_t step;
};

/// The slots that a key tries. The first `slots` of them are every slot once, whatever the size:
///  - quadratic probing adds i/2 + i²/2, which covers a power of two, so it walks the next one up and passes
///    over what lies beyond the table;
///  - double hashing raises its step to the next number that is coprime to the size.
template <probing Kind>
class probe_sequence {
 public:
  constexpr probe_sequence(probe_start start, std::uint64_t slots) : slot_(start.home), slots_(slots) {
    if constexpr (Kind == probing::double_hashing) {
      step_ = start.step % slots;
      while (std::gcd(step_, slots) != 1) {
        ++step_;
      }
    }
  }

  constexpr std::uint64_t slot() const { return slot_; }

  constexpr void advance() {
    if constexpr (Kind == probing::quadratic) {
      do {
        slot_ = (slot_ + step_++) & (std::bit_ceil(slots_) - 1);
      } while (slot_ >= slots_);
    } else {
      slot_ += step_;
      slot_ -= slot_ >= slots_ ? slots_ : 0;
    }
  }

 private:
  std::uint64_t slot_;
  std::uint64_t slots_;
  std::uint64_t step_ = 1;
};

}  // namespace hashflood::detail
