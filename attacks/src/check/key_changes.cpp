#include <algorithm>
#include <array>
#include <bitset>
#include <numeric>
#include <span>

#include <hashflood/detail/check/key_changes.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood::detail {
namespace {

integer_keys changed_numbers(const key_schema& schema, integer_keys keys, key_change change,
                             replay_source& source) {
  // A sum must neither wrap nor change its sign, which would move its remainder.
  const uint128 largest = *std::max_element(keys.begin(), keys.end());
  const uint128 top = wide_mask(schema.bits - (largest >> (schema.bits - 1) == 0 ? 1 : 0));
  const uint128 random = uniform_bits(source, schema.bits - 1);
  for (uint128& key : keys) {
    key = change == key_change::addition ? key + random % (top - largest + 1) : key ^ random;
  }
  return keys;
}

std::span<char> body_of(std::string& key, const key_rules& rules) {
  return std::span(key).subspan(rules.prefix.size(), key.size() - rules.prefix.size() - rules.suffix.size());
}

void replace_letters(string_keys& keys, const key_rules& rules, replay_source& source) {
  std::string letters = alphabet_of(rules.alphabet);
  std::erase(letters, '\0');
  std::vector<char> others(letters.begin(), letters.end());
  shuffle(others, source);
  std::array<char, 256> replacement{};
  for (std::size_t i = 0; i < letters.size(); ++i) {
    replacement.at(static_cast<unsigned char>(letters[i])) = others[i];
  }
  for (std::string& key : keys) {
    for (char& byte : body_of(key, rules)) {
      byte = replacement.at(static_cast<unsigned char>(byte));
    }
  }
}

/// At each position, a value that keeps all the bytes there within the alphabet, and ASCII if they are.
void xor_letters(string_keys& keys, const key_rules& rules, replay_source& source) {
  std::bitset<256> allowed;
  for (const char letter : alphabet_of(rules.alphabet)) {
    allowed[static_cast<unsigned char>(letter)] = letter != '\0';
  }
  std::vector<std::bitset<256>> used;
  for (std::string& key : keys) {
    const std::span<char> body = body_of(key, rules);
    used.resize(std::max(used.size(), body.size()));
    for (std::size_t at = 0; at < body.size(); ++at) {
      used[at].set(static_cast<unsigned char>(body[at]));
    }
  }
  std::vector<std::size_t> values(127);
  std::iota(values.begin(), values.end(), 1);
  std::string mask;
  std::size_t varied = 0;
  std::size_t varied_and_changed = 0;
  for (const std::bitset<256>& bytes : used) {
    shuffle(values, source);
    const auto fitting = std::find_if(values.begin(), values.end(), [&](std::size_t value) {
      std::size_t byte = 0;
      while (byte < 256 && (!bytes[byte] || allowed[byte ^ value])) {
        ++byte;
      }
      return byte == 256;
    });
    mask += static_cast<char>(fitting == values.end() ? 0 : *fitting);
    varied += bytes.count() > 1 ? 1U : 0U;
    varied_and_changed += bytes.count() > 1 && fitting != values.end() ? 1U : 0U;
  }
  // Any flood survives a change that misses most places in which the keys differ.
  if (2 * varied_and_changed < varied) {
    return;
  }
  for (std::string& key : keys) {
    const std::span<char> body = body_of(key, rules);
    std::transform(body.begin(), body.end(), mask.begin(), body.begin(),
                   [](char byte, char value) { return static_cast<char>(byte ^ value); });
  }
}

}  // namespace

std::optional<key_list> changed_keys(const key_schema& schema, const key_list& keys, key_change change,
                                     experiment_seed seed) {
  replay_source source(seed.derive(static_cast<std::uint64_t>(change)));
  key_list changed = keys;
  if (schema.is_integer() && change != key_change::other_letters) {
    changed = changed_numbers(schema, std::get<integer_keys>(keys), change, source);
  } else if (schema.form == key_form::string && change != key_change::addition &&
             key_count(allowed_keys(schema, keys)) == key_count(keys)) {
    (change == key_change::other_letters ? replace_letters : xor_letters)(std::get<string_keys>(changed),
                                                                          schema.rules, source);
  }
  return changed != keys && key_count(allowed_keys(schema, changed)) == key_count(keys)
             ? std::optional(changed)
             : std::nullopt;
}

}  // namespace hashflood::detail
