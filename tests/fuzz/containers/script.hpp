#pragma once

#include <cstdint>
#include <stdexcept>
#include <string_view>

#include <hashflood/experiment_seed.hpp>

namespace hashflood::test {

/// The fuzzer's input as a stream of choices. Past its end, every choice is 0.
class script {
 public:
  explicit script(std::string_view bytes) : bytes_(bytes) {}

  bool has_ended() const { return bytes_.empty(); }

  unsigned below(unsigned bound) {
    if (has_ended()) {
      return 0;
    }
    const auto byte = static_cast<unsigned char>(bytes_.front());
    bytes_.remove_prefix(1);
    return byte % bound;
  }

  bool one_in(unsigned count) { return below(count) == count - 1; }

 private:
  std::string_view bytes_;
};

inline void require(bool holds, const char* what) {
  if (!holds) {
    throw std::logic_error(what);
  }
}

/// What an element, an allocator or the source of secrets throws when the script says so.
struct planned_failure {};

/// The state of one run that elements need to reach.
struct stage {
  /// Counts down the steps that can fail; negative when none shall.
  static inline long steps_to_failure = -1;
  static inline long live_objects = 0;
  static inline replay_source secrets{experiment_seed{0}};

  static void step() {
    if (steps_to_failure >= 0 && steps_to_failure-- == 0) {
      throw planned_failure{};
    }
  }

  /// Makes this a `bit_source`, so that a finding replays.
  static std::uint64_t next() {
    step();
    return secrets.next();
  }
};

}  // namespace hashflood::test
