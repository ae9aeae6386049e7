#include <algorithm>
#include <cctype>
#include <cmath>

#include <fmt/format.h>

#include <hashflood/detail/check/recipes.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail {
namespace {

/// Makes the part of a key between its prefix and its suffix.
class key_mould {
 public:
  key_mould(const key_schema& schema, experiment_seed seed)
      : rules_(schema.rules), letters_(key_classes(schema).front().alphabet), seed_(seed) {}

  std::size_t fixed_bytes() const { return rules_.prefix.size() + rules_.suffix.size(); }
  std::size_t least() const { return rules_.min_length - std::min(fixed_bytes(), rules_.min_length); }
  std::size_t most() const { return rules_.max_length - fixed_bytes(); }
  const std::string& letters() const { return letters_; }
  std::string around(const std::string& middle) const { return rules_.prefix + middle + rules_.suffix; }

  /// The letters that it takes to tell `count` keys apart.
  std::size_t digits_for(std::size_t count) const {
    const auto base = static_cast<double>(std::max<std::size_t>(letters_.size(), 2));
    return static_cast<std::size_t>(std::log(static_cast<double>(count)) / std::log(base)) + 1;
  }

  /// Writes `number` over `digits` letters that lie `gap` apart.
  void spell(std::string& text, std::size_t number, std::size_t first, std::size_t digits,
             std::size_t gap = 1) const {
    for (std::size_t i = 0; i < digits; ++i, number /= letters_.size()) {
      text[first + i * gap] = letters_[number % letters_.size()];
    }
  }

  std::string random_text(std::size_t length, std::uint64_t index = 0) const {
    replay_source source(seed_.derive(index));
    std::string text(length, ' ');
    for (char& byte : text) {
      byte = letters_[source.next() % letters_.size()];
    }
    return text;
  }

 private:
  key_rules rules_;
  std::string letters_;
  experiment_seed seed_;
};

struct byte_window {
  std::string_view name;
  std::size_t eighths;  ///< How far along the key it lies.
  std::size_t offset = 0;
  std::size_t gap = 1;  ///< 2 finds a hash that samples every other byte.
};

key_recipe window_recipe(const key_mould& frame, std::size_t length, const byte_window& window) {
  return {fmt::format("keys of {} bytes that differ only {}", length + frame.fixed_bytes(), window.name),
          [=](std::size_t count) {
            const std::size_t digits = frame.digits_for(count);
            const std::size_t width = (digits - 1) * window.gap + 1 + window.offset;
            string_keys keys;
            std::string text = frame.random_text(length);
            for (std::size_t i = 0; width <= length && i < std::min(count, key_set_bytes / length); ++i) {
              frame.spell(text, i, (length - width + window.offset) * window.eighths / 8 + window.offset,
                          digits, window.gap);
              keys.push_back(frame.around(text));
            }
            return keys;
          },
          {},
          length > 100};
}

/// The control has the same padding and a core of its own, which comes last. It so shares prefixes as the
/// crafted keys do, and costs as much to read, to compare and to follow through a trie. Every core
/// sorts after the padding, so that both sets reach a tree in sorted order.
key_recipe padding_recipe(const key_mould& frame, char pad, bool leading) {
  const auto padded = [=](bool same_core) {
    return [=](std::size_t count) {
      string_keys keys;
      const std::size_t core_bytes = std::max<std::size_t>(frame.least(), 4);
      for (std::size_t i = 0; i < count && core_bytes + i <= frame.most() && i * i / 2 < key_set_bytes; ++i) {
        std::string core = pad == '0' && same_core ? std::string(core_bytes, '7')
                                                   : frame.random_text(core_bytes, same_core ? 0 : i);
        core.front() = core.front() > pad ? core.front() : frame.letters().back();
        keys.push_back(
            frame.around(leading || !same_core ? std::string(i, pad) + core : core + std::string(i, pad)));
      }
      return key_list(std::move(keys));
    };
  };
  return {fmt::format("keys that differ only in {} {} bytes", leading ? "leading" : "trailing",
                      quote(std::string(1, pad))),
          padded(true), padded(false), true};
}

/// Orders of 8 distinct pieces.
key_recipe anagram_recipe(const key_mould& frame, std::size_t piece) {
  return {fmt::format("orders of the same {}", piece == 1 ? "bytes" : "8-byte words"),
          [=](std::size_t count) {
            std::vector<std::string> pieces;
            for (std::size_t i = 0; i < 8; ++i) {
              pieces.push_back(frame.random_text(piece));
              frame.spell(pieces.back(), i, 0, std::min<std::size_t>(piece, 3));
            }
            std::sort(pieces.begin(), pieces.end());
            string_keys keys;
            do {
              std::string text;
              for (const std::string& each : pieces) {
                text += each;
              }
              text.resize(std::max(text.size(), frame.least()), frame.letters().front());
              keys.push_back(frame.around(text));
            } while (keys.size() < count && std::next_permutation(pieces.begin(), pieces.end()));
            return keys;
          }};
}

key_recipe doubled_recipe(const key_mould& frame, std::size_t half) {
  return {fmt::format("two equal halves of {} bytes", half), [=](std::size_t count) {
            string_keys keys;
            for (std::size_t i = 0; i < count; ++i) {
              const std::string text = frame.random_text(half, i);
              keys.push_back(frame.around(text + text));
            }
            return keys;
          }};
}

key_recipe letter_case_recipe(const key_mould& frame) {
  return {"one word in upper and lower case", [=](std::size_t count) {
            string_keys keys;
            for (std::size_t i = 0; i < count; ++i) {
              std::string text(std::max(frame.least(), std::min<std::size_t>(frame.most(), 18)), 'a');
              for (std::size_t at = 0; at < std::min<std::size_t>(text.size(), 18); ++at) {
                text[at] = static_cast<char>(((i >> at & 1) != 0 ? 'A' : 'a') + at % 6);
              }
              keys.push_back(frame.around(text));
            }
            return keys;
          }};
}

}  // namespace

key_recipes window_recipes(const key_schema& schema, experiment_seed seed) {
  key_recipes recipes;
  const key_mould frame(schema, seed);
  const std::vector<byte_window> ends{{"at the start", 0}, {"in the middle", 4}, {"at the end", 8}};
  const std::vector<byte_window> inner{{"a quarter of the way along", 2, 1},
                                       {"three quarters of the way along", 6},
                                       {"in alternate bytes", 5, 0, 2},
                                       {"in the other alternate bytes", 5, 1, 2}};
  // Odd lengths leave a tail behind whole words.
  std::vector<std::size_t> lengths{7, 23, 75, 301, 1203};
  for (std::size_t& length : lengths) {
    length = std::clamp(length, frame.least(), frame.most());
  }
  lengths.erase(std::unique(lengths.begin(), lengths.end()), lengths.end());
  for (const std::size_t length : lengths) {
    for (const byte_window& window : ends) {
      recipes.push_back(window_recipe(frame, length, window));
    }
    for (const byte_window& window : inner) {
      if (length == 301 || (length == lengths.back() && length < 301)) {
        recipes.push_back(window_recipe(frame, length, window));
      }
    }
  }
  return recipes;
}

key_recipes padding_recipes(const key_schema& schema, experiment_seed seed) {
  key_recipes recipes;
  for (const char pad : {'\0', ' ', '0'}) {
    if (alphabet_of(schema.rules.alphabet).find(pad) != std::string::npos) {
      recipes.push_back(padding_recipe(key_mould(schema, seed), pad, true));
      recipes.push_back(padding_recipe(key_mould(schema, seed), pad, false));
    }
  }
  return recipes;
}

key_recipes rearrangement_recipes(const key_schema& schema, experiment_seed seed) {
  const key_mould frame(schema, seed);
  return {anagram_recipe(frame, 1), anagram_recipe(frame, 8), doubled_recipe(frame, 8),
          letter_case_recipe(frame)};
}

}  // namespace hashflood::detail
