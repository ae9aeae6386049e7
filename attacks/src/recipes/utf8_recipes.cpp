// The differentials of the Murmur hashes have no pair in printable ASCII, but some in UTF-8.
#include <array>
#include <bit>
#include <concepts>
#include <optional>

#include <hashflood/detail/check/recipes.hpp>
#include <hashflood/detail/hashes/word_hashes.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood::detail {
namespace {

/// Two words of text.
using text_pair = std::array<std::string, 2>;

/// Left out: controls and spaces, which a reader may trim, and what it would have to escape.
bool is_plain_ascii(unsigned char byte) { return byte > ' ' && byte < 0x7F && byte != '"' && byte != '\\'; }

/// Whether it is made of plain ASCII and of characters from U+00C0 to U+07FF.
bool is_plain_text(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (!is_plain_ascii(byte) &&
        (byte < 0xC3 || byte > 0xDF || ++at == text.size() || (text[at] & 0xC0) != 0x80)) {
      return false;
    }
  }
  return true;
}

template <std::unsigned_integral Word>
Word random_text_word(replay_source& source) {
  std::array<unsigned char, sizeof(Word)> bytes{};
  for (std::size_t at = 0; at < bytes.size();) {
    const std::uint64_t bits = source.next();
    if (bits >> 63 == 0 || at + 1 == bytes.size()) {
      bytes.at(at++) = static_cast<unsigned char>('!' + bits % 94);
    } else {
      bytes.at(at++) = static_cast<unsigned char>(0xC3 + bits % 29);
      bytes.at(at++) = static_cast<unsigned char>(0x80 | (bits >> 32 & 0x3F));
    }
  }
  return std::bit_cast<Word>(bytes);
}

/// Two words whose scrambled forms differ in just this bit.
template <class Murmur, class Word = typename Murmur::word>
std::optional<text_pair> pair_that_flips(unsigned bit, replay_source& source) {
  constexpr int most_tries = 1 << 16;
  const auto text_of = [](const Word& word) {
    return std::string_view(reinterpret_cast<const char*>(&word), sizeof word);
  };
  for (int tried = 0; tried < most_tries; ++tried) {
    const auto word = random_text_word<Word>(source);
    const Word partner = Murmur::unscramble(Murmur::scramble(word) ^ Word{1} << bit);
    if (is_plain_text(text_of(partner)) && is_plain_text(text_of(word))) {
      return text_pair{std::string(text_of(word)), std::string(text_of(partner))};
    }
  }
  return std::nullopt;
}

/// One block for each bit of a key's number.
string_keys keys_of_blocks(const text_pair& blocks, const key_rules& rules, std::size_t count) {
  const std::size_t word_bytes = blocks[0].size() / 2;
  string_keys keys(count, rules.prefix + std::string(-rules.prefix.size() % word_bytes, 'a'));
  for (std::size_t number = 0; number < count; ++number) {
    for (unsigned bit = 0; bit < bit_length(count - 1); ++bit) {
      keys[number] += blocks.at(number >> bit & 1);
    }
    keys[number] += rules.suffix;
  }
  return keys;
}

/// The second word of a block takes back what the first did to the state. In the control it does not.
template <class Murmur>
void add_differential(key_recipes& recipes, const char* title, unsigned opening_bit, const key_rules& rules,
                      experiment_seed seed) {
  replay_source source(seed);
  const auto opening = pair_that_flips<Murmur>(opening_bit, source);
  const auto closing =
      opening ? pair_that_flips<Murmur>(8 * sizeof(typename Murmur::word) - 1, source) : std::nullopt;
  if (closing) {
    const auto keys_with = [&](const std::string& other_block) {
      return [rules, blocks = text_pair{(*opening)[0] + (*closing)[0], other_block}](std::size_t count) {
        return keys_of_blocks(blocks, rules, count);
      };
    };
    const std::string cancelling = (*opening)[1] + (*closing)[1];
    recipes.push_back(
        {title, keys_with(cancelling), keys_with((*opening)[1] + std::string(cancelling.size() / 2, 'a'))});
  }
}

}  // namespace

key_recipes utf8_differential_recipes(const key_schema& schema, experiment_seed seed) {
  key_recipes recipes;
  // Bit 18 becomes the top bit in MurmurHash3's rotation by 13.
  add_differential<murmur3_32>(recipes, "MurmurHash3", 18, schema.rules, seed);
  add_differential<murmur2_32>(recipes, "MurmurHash2", 31, schema.rules, seed);
  add_differential<murmur2_64>(recipes, "MurmurHash64A", 63, schema.rules, seed);
  return recipes;
}

}  // namespace hashflood::detail
