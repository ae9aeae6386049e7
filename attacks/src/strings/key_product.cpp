#include "strings/key_product.hpp"

#include <algorithm>
#include <cstring>
#include <string_view>

#include "algebra/counting.hpp"

namespace hashflood::detail {
namespace {

void xor_into(std::string& text, std::size_t offset, std::string_view pattern) {
  char* bytes = &text[offset];
  std::size_t i = 0;
  for (; i + 8 <= pattern.size(); i += 8) {
    const std::uint64_t word = load<std::uint64_t>(&bytes[i]) ^ load<std::uint64_t>(&pattern[i]);
    std::memcpy(&bytes[i], &word, sizeof word);
  }
  for (; i < pattern.size(); ++i) {
    bytes[i] = static_cast<char>(bytes[i] ^ pattern[i]);
  }
}

}  // namespace

void key_product::add_blocks(std::size_t offset, std::vector<std::string> blocks) {
  const std::string first = blocks.front();
  key_.replace(offset, first.size(), first);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    xor_into(blocks[i], 0, i + 1 < blocks.size() ? blocks[i + 1] : first);
  }
  size_ = capped_product(size_, blocks.size());
  stages_.push_back({offset, std::move(blocks)});
}

void key_product::add_toggle(std::size_t offset, const std::string& pattern) {
  size_ = capped_product(size_, 2);
  stages_.push_back({offset, {pattern, pattern}});
}

void key_product::advance() {
  for (stage& wheel : stages_) {
    xor_into(key_, wheel.offset, wheel.steps[wheel.choice]);
    if (++wheel.choice < wheel.steps.size()) {
      return;
    }
    wheel.choice = 0;
  }
}

void key_product::fill(std::span<std::string> keys) {
  for (std::string& next : keys) {
    next = key_;
    advance();
  }
}

string_keys key_product::take(std::size_t count) {
  string_keys keys(std::min<std::uint64_t>(count, size_));
  fill(keys);
  return keys;
}

}  // namespace hashflood::detail
