// A word that equals the constant it is XORed with becomes zero, and so does its product with any other word.
// The hash says where that can happen; this takes the shortest key in which the rules allow it.
#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/text.hpp>

#include "algebra/counting.hpp"
#include "strings/constructions.hpp"

namespace hashflood::detail {
namespace {

/// How many offsets and lengths to try. No hash needs more to offer a product, and a refusal stays quick.
constexpr std::size_t product_reach = 256;

/// `product` with only the free bytes that are in the body, or with none if the rest of it is not there.
zero_product within_body(zero_product product, std::size_t begin, std::size_t end, bool steered) {
  const bool holds_constants =
      std::all_of(product.constants.begin(), product.constants.end(), [&](const key_constant& constant) {
        return constant.bytes == 0 || (constant.offset >= begin && constant.offset + constant.bytes <= end);
      });
  // Letters that the hash ignores could not steer it.
  if (!holds_constants || (steered && product.free_end + product.twin_distance > end)) {
    return {};
  }
  product.free_begin = std::max(product.free_begin, begin);
  product.free_end = std::min(product.free_end, end - product.twin_distance);
  return product;
}

bool is_spelt_in(const letter_set& alphabet, const zero_product& product) {
  return std::all_of(product.constants.begin(), product.constants.end(), [&](const key_constant& constant) {
    return alphabet.holds_word(constant.value, constant.bytes);
  });
}

/// The letter that makes, with `letter`, the sum of the lowest and the highest.
int twin_of(char letter, const letter_set& alphabet) {
  return 2 * alphabet.lowest() + alphabet.span() - byte_value(letter);
}

/// What a free byte can be.
std::string free_letters(const zero_product& product, const letter_set& alphabet) {
  std::string letters = alphabet.letters();
  if (product.twin_distance != 0) {
    std::erase_if(letters, [&](char letter) { return !alphabet.holds(twin_of(letter, alphabet)); });
  }
  return letters;
}

key_product keys_around(const zero_product& product, std::size_t body_end, string_goal& goal) {
  key_product keys = goal.blank(body_end);
  for (const key_constant& constant : product.constants) {
    for (std::size_t i = 0; i < constant.bytes; ++i) {
      keys.key()[constant.offset + i] = static_cast<char>(constant.value >> 8 * i);
    }
  }
  const std::string letters = free_letters(product, goal.alphabet());
  for (std::size_t at = product.free_begin; at < product.free_end && keys.size() < goal.count; ++at) {
    const std::size_t first = goal.random.next() % letters.size();
    string_keys blocks(letters.size(), keys.key().substr(at, product.twin_distance + 1));
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      const char letter = letters[(first + i) % letters.size()];
      blocks[i].front() = letter;
      if (product.twin_distance != 0) {
        blocks[i].back() = static_cast<char>(twin_of(letter, goal.alphabet()));
      }
    }
    keys.add_blocks(at, std::move(blocks));
  }
  return keys;
}

}  // namespace

key_product zero_product_keys(const zero_product_form& form, bool steered, string_goal& goal) {
  const key_frame& frame = goal.frame;
  const std::size_t begin = frame.start();
  const std::size_t longest = std::min(frame.longest_body(), frame.shortest_body() + product_reach);
  zero_product best;
  std::size_t best_end = 0;
  std::uint64_t most = 0;
  bool bytes_would_do = false;
  for (std::size_t end = begin + frame.shortest_body(); end <= begin + longest && most < goal.count; ++end) {
    const std::size_t length = frame.length_to(end);
    for (std::size_t offset = begin; offset < std::min(end, begin + product_reach); ++offset) {
      const zero_product found = form.product_at(length, offset, form.seed);
      const zero_product product =
          found.free_begin < found.free_end ? within_body(found, begin, end, steered) : zero_product{};
      if (product.free_begin >= product.free_end) {
        continue;
      }
      const std::size_t free_bytes = product.free_end - product.free_begin;
      bytes_would_do = bytes_would_do || capped_power(256, free_bytes) >= goal.count;
      if (!is_spelt_in(goal.alphabet(), product)) {
        continue;
      }
      if (const std::uint64_t keys = capped_power(free_letters(product, goal.alphabet()).size(), free_bytes);
          keys > most) {
        best = product;
        best_end = end;
        most = keys;
      }
    }
  }
  if (most < goal.count && bytes_would_do) {
    throw attack_obstacle(
        fmt::format("the hash's constants do not fit --alphabet {}; --alphabet bytes would do",
                    quote(frame.rules().alphabet)));
  }
  return most == 0 ? key_product() : keys_around(best, best_end, goal);
}

}  // namespace hashflood::detail
