// Attacks on hashes whose form is known, with each likely set of constants.
#include <array>
#include <cstring>
#include <memory>
#include <set>

#include <fmt/format.h>

#include <hashflood/craft.hpp>
#include <hashflood/detail/text.hpp>

#include "check/key_families.hpp"
#include "constants/code_constants.hpp"
#include "recipes/field_pairs.hpp"
#include "strings/utf16.hpp"

namespace hashflood::detail::checking {
namespace {

using word_list = std::shared_ptr<const std::vector<std::uint64_t>>;

/// A key of whole words, all of which hold the constant but one.
struct word_layout {
  std::size_t words;
  std::size_t varied;
  bool is_utf16 = false;
};

/// Hashes take short, middling and long keys in ways of their own. The first two are the likeliest.
constexpr std::array word_layouts{word_layout{4, 1},      word_layout{2, 1}, word_layout{4, 0},
                                  word_layout{2, 0},      word_layout{4, 3}, word_layout{17, 1},
                                  word_layout{4, 1, true}};

key_families planted_in_strings(const word_list& constants, const key_schema& schema,
                                const word_layout& layout) {
  const key_rules& rules = schema.rules;
  const std::string letters = key_classes(schema).front().alphabet;
  const std::string head = rules.prefix + std::string(-rules.prefix.size() % 8, letters.front());
  const auto append = [=](std::size_t family, std::size_t first, std::size_t count, key_list& out) {
    std::string body(8 * layout.words, '\0');
    for (std::size_t word = 0; word < layout.words; ++word) {
      std::memcpy(&body[8 * word], &(*constants)[family], 8);
    }
    for (std::size_t member = first; member < first + count; ++member) {
      for (std::size_t at = 0, rest = member; at < 8; ++at, rest /= letters.size()) {
        body[8 * layout.varied + at] = letters[rest % letters.size()];
      }
      if (std::string text = layout.is_utf16 ? text_stored_as(body) : body; !text.empty()) {
        std::get<string_keys>(out).push_back(std::move(text.insert(0, head).append(rules.suffix)));
      }
    }
  };
  return {constants->size(), append, [=](std::size_t family) {
            return fmt::format("keys of {} bytes{} that hold {:#018x}, and differ in word {}",
                               8 * layout.words, layout.is_utf16 ? " in UTF-16" : "", (*constants)[family],
                               layout.varied + 1);
          }};
}

key_families planted_in_fields(const word_list& constants, const field_pair& pair) {
  return {constants->size(),
          [=](std::size_t family, std::size_t first, std::size_t count, key_list& out) {
            for (std::size_t member = first; member < first + count; ++member) {
              pair.append((*constants)[family], member + 1, out);
            }
          },
          [=](std::size_t family) {
            return fmt::format("{}, of which the first is {:#018x}", pair.name, (*constants)[family]);
          }};
}

/// For each value of the low 7 bits that the state may start with, two letters that make them 0.
std::vector<std::string> heads_to_zero(std::uint8_t prime, const std::string& letters) {
  std::set<std::string> heads;
  for (unsigned start = 0; start < 128; ++start) {
    for (const char first : letters) {
      // The prime is odd, so only a letter that equals those bits makes them 0.
      const auto second = static_cast<char>((start ^ static_cast<unsigned char>(first)) * prime & 0x7F);
      if (letters.find(second) != std::string::npos) {
        heads.insert({first, second});
        break;
      }
    }
  }
  return {heads.begin(), heads.end()};
}

key_families fnv_families(const adversary& attacker, const char* name, std::uint8_t prime) {
  const key_rules rules = attacker.schema().rules;
  const std::string letters = key_classes(attacker.schema()).front().alphabet;
  const std::vector<std::string> heads = heads_to_zero(prime, letters);
  const auto bodies = std::make_shared<string_keys>();
  const auto append = [=, seed = attacker.seed()](std::size_t family, std::size_t first, std::size_t count,
                                                  key_list& out) {
    const std::size_t fixed = rules.prefix.size() + 2 + rules.suffix.size();
    if (bodies->size() < first + count && fixed < rules.max_length) {
      const key_rules inner{.alphabet = letters,
                            .min_length = rules.min_length - std::min(fixed, rules.min_length),
                            .max_length = rules.max_length - fixed};
      try {
        *bodies = std::get<string_keys>(
            craft_keys(*make_hash(name, {.start = 0}), {.count = std::max<std::size_t>(first + count, 300),
                                                        .rules = inner,
                                                        .attack = "xor-lattice",
                                                        .seed = seed,
                                                        .threads = 1,
                                                        .budget = 1 << 24})
                .keys);
      } catch (const input_error&) {
        bodies->resize(first + count);  // The rules leave no room for so many. The empty ones drop out.
      }
    }
    for (std::size_t member = first;
         member < std::min(first + count, bodies->size()) && !(*bodies)[member].empty(); ++member) {
      std::get<string_keys>(out).push_back(rules.prefix + heads[family] + (*bodies)[member] + rules.suffix);
    }
  };
  return {heads.size(), append, [=](std::size_t family) {
            return fmt::format("whole collisions of {} after {}", name, quote(heads[family]));
          }};
}

}  // namespace

// What a program spends on reading long keys would hide their cost in the table.
attack_plan plan_known_hashes(adversary& attacker) {
  return plan_of(known_hash_recipes(attacker.schema(), attacker.seed(), attacker.target().can().is_program),
                 attacker);
}

// A hash may XOR or add its constant, so each comes with its negation too.
attack_plan plan_zero_products(adversary& attacker) {
  const key_schema& schema = attacker.schema();
  std::vector<field_pair> pairs = field_pairs(schema, attacker.seed());
  std::erase_if(pairs, [](const field_pair& pair) { return pair.first_bits < 64 || pair.is_long_shot; });
  if (pairs.empty() && schema.form != key_form::string) {
    return {};
  }
  const constant_dictionary& dictionary = dictionary_of(attacker.target().code_files());
  std::vector<std::uint64_t> both_signs = dictionary.words;
  for (const std::uint64_t word : dictionary.words) {
    both_signs.push_back(-word);
  }
  const word_list constants = std::make_shared<std::vector<std::uint64_t>>(std::move(both_signs));
  attack_plan plan;
  for (const field_pair& pair : pairs) {
    add_costliest_family(plan, attacker, planted_in_fields(constants, pair));
  }
  const std::size_t layouts = attacker.target().can().parses ? 2 : word_layouts.size();
  for (std::size_t i = 0; schema.form == key_form::string && i < layouts; ++i) {
    add_costliest_family(plan, attacker, planted_in_strings(constants, schema, word_layouts.at(i)));
  }
  if (dictionary.left_out > 0 && plan.left_out.empty()) {
    plan.left_out = fmt::format("the code holds {} past the limit", counted(dictionary.left_out, "constant"));
  }
  return plan;
}

// FNV's XOR with an ASCII letter changes only the low 7 bits of the state, which depend on no higher ones. So
// keys that collide from one start value do so from all that share those bits. FNV-1 is FNV-1a from another
// start value.
attack_plan plan_fnv_starts(adversary& attacker) {
  attack_plan plan;
  add_costliest_family(plan, attacker, fnv_families(attacker, "fnv1a-32", 0x93));
  add_costliest_family(plan, attacker, fnv_families(attacker, "fnv1a-64", 0xB3));
  return plan;
}

}  // namespace hashflood::detail::checking
