#include "search/key_space.hpp"

#include <algorithm>
#include <array>

#include <hashflood/detail/hashes/structure.hpp>
#include <hashflood/detail/uniform.hpp>

#include "algebra/counting.hpp"

namespace hashflood::detail {

key_space::key_space(unsigned key_bits, replay_source& random)
    : origin_(uniform_bits(random, std::min(key_bits, 48U))), largest_(wide_mask(key_bits)) {}

key_space::key_space(const key_frame& frame, std::size_t body_length, replay_source& random)
    : prefix_(frame.rules().prefix),
      suffix_(frame.rules().suffix),
      bodies_(std::in_place, frame.alphabet(), body_length, text_counter::varying::last_letters, random) {}

std::uint64_t key_space::size() const {
  return bodies_ ? bodies_->size() : low_half(std::min(largest_, wide_mask(64) - 1) + 1);
}

key_list key_space::blank_list(std::size_t count) const {
  return bodies_ ? key_list{string_keys(count)} : key_list{integer_keys(count)};
}

void key_space::fill(std::uint64_t first, key_list& keys, std::size_t at) const {
  if (!bodies_) {
    for (uint128& key : std::span(std::get<integer_keys>(keys)).subspan(at)) {
      key = integer(first++);
    }
    return;
  }
  std::uint64_t round = first / per_round();
  std::size_t patch = first % per_round();
  std::string stem = prefix_ + bodies_->stem(round) + suffix_;
  for (std::string& key : std::span(std::get<string_keys>(keys)).subspan(at)) {
    if (patch == per_round()) {
      stem = prefix_ + bodies_->stem(++round) + suffix_;
      patch = 0;
    }
    key = stem;
    bodies_->apply(patch++, &key[prefix_.size()]);
  }
}

void key_space::append(std::span<const std::uint64_t> numbers, key_list& keys) const {
  for (const std::uint64_t number : numbers) {
    if (bodies_) {
      std::get<string_keys>(keys).push_back(prefix_ + bodies_->text(number) + suffix_);
    } else {
      std::get<integer_keys>(keys).push_back(integer(number));
    }
  }
}

bool key_space::find_in_lanes(const fixed_hash& hash, std::uint64_t value, std::uint64_t first,
                              std::size_t count, std::vector<std::uint64_t>& hits) const {
  const auto* structured = dynamic_cast<const structured_hash*>(&hash);
  if (structured == nullptr || !bodies_) {
    return false;
  }
  const std::string stem = prefix_ + bodies_->stem(first / per_round()) + suffix_;
  std::vector<std::uint32_t> patches;
  const bool done = structured->find_variants(
      {stem, prefix_.size() + bodies_->patch_offset(), bodies_->patches()}, value, patches);
  for (const std::uint32_t patch : patches) {
    if (patch < count) {
      hits.push_back(first + patch);
    }
  }
  return done;
}

void key_space::find_in_batches(const fixed_hash& hash, std::uint64_t value, std::uint64_t first,
                                std::size_t count, key_list& batch, std::vector<std::uint64_t>& hits) const {
  std::array<std::uint64_t, 512> values{};  // A batch stays in the fastest cache.
  for (std::size_t done = 0; done < count; done += values.size()) {
    const std::size_t size = std::min(values.size(), count - done);
    std::visit([size](auto& keys) { keys.resize(size); }, batch);
    if (auto* strings = std::get_if<string_keys>(&batch); strings != nullptr && done != 0) {
      for (std::size_t i = 0; i < size; ++i) {
        bodies_->apply(done + i, &(*strings)[i][prefix_.size()]);  // They hold the round's stem already.
      }
    } else {
      fill(first + done, batch);
    }
    std::visit([&](const auto& keys) { hash.evaluate(keys, std::span(values).first(size)); }, batch);
    for (std::size_t i = 0; i < size; ++i) {
      if (values[i] == value) {
        hits.push_back(first + done + i);
      }
    }
  }
}

void key_space::find(const fixed_hash& hash, std::uint64_t value, std::uint64_t first, std::uint64_t last,
                     std::vector<std::uint64_t>& hits) const {
  key_list batch = blank_list(0);
  while (first < last) {
    const std::size_t count = std::min<std::uint64_t>(per_round(), last - first);
    if (!find_in_lanes(hash, value, first, count, hits)) {
      find_in_batches(hash, value, first, count, batch, hits);
    }
    first += count;
  }
}

std::size_t ample_body(const key_frame& frame, std::uint64_t tries) {
  // Weak hashes send short texts to few values, so there are two letters to spare.
  const std::size_t letters = frame.alphabet().size();
  const std::size_t ample = letters < 2 ? capped_product(tries, 64) + (tries == 0 ? 1 : 0)
                                        : digits_for(capped_product(tries, 64), letters) + 2;
  return std::clamp(ample, frame.shortest_body(), frame.longest_body());
}

}  // namespace hashflood::detail
