#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <hashflood/keys.hpp>

// What every string construction yields: a key, and stages that each offer a few changes to it which leave
// the hash alone. The stages are independent, so their choices multiply, and a few hundred bytes stand for
// any number of keys. A change is a pattern to XOR in, so that stages may overlap.
namespace hashflood::detail {

class key_product {
 public:
  /// No keys.
  key_product() = default;
  /// One key.
  explicit key_product(std::string key) : key_(std::move(key)), size_(1) {}

  /// Any of these distinct blocks of one length may stand at `offset`. The key takes the first.
  void add_blocks(std::size_t offset, std::vector<std::string> blocks);
  /// `pattern` may be XORed in at `offset`.
  void add_toggle(std::size_t offset, const std::string& pattern);

  /// Stops at 2^64 − 1.
  std::uint64_t size() const { return size_; }

  /// The key that comes next. Bytes that no stage changes may be replaced.
  std::string& key() { return key_; }

  /// Writes the next keys.
  void fill(std::span<std::string> keys);
  /// The next `count` keys, or all if there are fewer.
  string_keys take(std::size_t count);

 private:
  struct stage {
    std::size_t offset = 0;
    std::vector<std::string> steps;  ///< steps[i] leads from choice i to the next, and the last to the first.
    std::size_t choice = 0;
  };

  void advance();

  std::string key_;
  std::uint64_t size_ = 0;
  std::vector<stage> stages_;
};

}  // namespace hashflood::detail
