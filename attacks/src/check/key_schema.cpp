#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

#include <fmt/format.h>

#include <hashflood/detail/check/key_fields.hpp>
#include <hashflood/detail/ordinary_keys.hpp>
#include <hashflood/detail/siphash.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood::detail {
namespace {

using class_shape = key_class::shape;

bool is_visible_ascii(char byte) { return byte > ' ' && byte < '\x7F'; }

/// The allowed bytes that pass `test`, unless that leaves too few to make keys from.
template <class Test>
std::string bytes_where(const key_rules& rules, Test test) {
  const std::string all = alphabet_of(rules.alphabet);
  std::string some;
  std::copy_if(all.begin(), all.end(), std::back_inserter(some), test);
  return some.size() >= 8 ? some : all;
}

std::vector<key_class> string_classes(const key_rules& rules) {
  const std::size_t fixed = rules.prefix.size() + rules.suffix.size();
  const std::size_t least = rules.min_length - std::min(fixed, rules.min_length);
  const std::size_t most = rules.max_length - fixed;
  const std::string plain = bytes_where(rules, is_visible_ascii);
  const std::string wide = bytes_where(rules, [](char byte) { return byte != '\0'; });
  const std::size_t usual = std::clamp<std::size_t>(plain.size() < 10 ? 32 : 12, least, most);
  std::vector<key_class> classes{{"ordinary keys", class_shape::text, usual, plain}};
  const auto offer = [&](std::string name, class_shape look, std::size_t size, const std::string& alphabet) {
    const double variety = static_cast<double>(size) * std::log2(static_cast<double>(alphabet.size()));
    if (size >= least && size <= most && variety >= 19) {
      classes.push_back({std::move(name), look, size, alphabet});
    }
  };
  for (const std::size_t size : {9U, 18U}) {
    if (plain.find("0123456789") != std::string::npos) {
      offer(fmt::format("numbers of {} digits", size), class_shape::decimal, size, "0123456789");
    }
  }
  if (plain.find("0123456789") != std::string::npos && plain.find("abcdef") != std::string::npos) {
    offer("hexadecimal numbers", class_shape::text, 16, "0123456789abcdef");
  }
  for (const std::size_t size : {7U, 4U, 3U, 40U, 80U, 300U, 1100U}) {
    offer(fmt::format("keys of {} bytes", size + fixed), class_shape::text, size, size <= 4 ? wide : plain);
  }
  if (wide != plain) {
    offer("keys that are not ASCII", class_shape::text, usual, wide);
  }
  return classes;
}

std::vector<key_class> number_classes(const key_schema& schema) {
  if (schema.form == key_form::floating_point) {
    const std::size_t digits = schema.bits == 32 ? 24 : 53;
    return {{"ordinary keys", class_shape::mixed_float, digits},
            {"whole numbers", class_shape::whole_float, std::min<std::size_t>(digits, 31)},
            {"fractions below 1", class_shape::fraction, digits},
            {"numbers of any magnitude", class_shape::integer, schema.bits}};
  }
  std::vector<key_class> classes{{"ordinary keys", class_shape::integer, schema.bits}};
  for (const std::size_t bits : {60U, 31U, 22U}) {
    if (bits + 1 < schema.bits) {
      classes.push_back({fmt::format("integers below 2^{}", bits), class_shape::integer, bits});
    }
  }
  if (schema.form == key_form::signed_integer && schema.bits >= 32) {
    classes.push_back({"small negative integers", class_shape::negative, schema.bits == 32 ? 22U : 31U});
  }
  return classes;
}

uint128 draw_number(const key_schema& schema, const key_class& group, replay_source& source) {
  const uint128 bits = uniform_bits(source, static_cast<unsigned>(group.size));
  const auto scaled = [&](int whole_bits) {
    return std::ldexp(static_cast<double>(low_half(bits)), whole_bits - static_cast<int>(group.size));
  };
  switch (group.look) {
    case class_shape::negative:
      return ~bits & wide_mask(schema.bits);
    case class_shape::whole_float:
      return schema.float_pattern(static_cast<double>(low_half(bits)));
    case class_shape::fraction:
      return schema.float_pattern(scaled(0));
    case class_shape::mixed_float:
      return schema.float_pattern(scaled(schema.bits == 32 ? 20 : 30));
    default:
      return schema.holds(bits) ? bits : bits >> 2;
  }
}

void draw_string(const key_rules& rules, const key_class& group, replay_source& source, std::string& key) {
  key.resize(rules.prefix.size() + group.size + rules.suffix.size());
  char* const free = std::copy(rules.prefix.begin(), rules.prefix.end(), key.data());
  std::uint64_t word = 0;
  for (std::size_t at = 0; at < group.size; ++at, word >>= 16) {
    word = at % 4 == 0 ? source.next() : word;
    free[at] = group.alphabet[(word & 0xFFFF) * group.alphabet.size() >> 16];
  }
  if (group.look == class_shape::decimal && free[0] == '0') {
    free[0] = '1';
  }
  std::copy(rules.suffix.begin(), rules.suffix.end(), free + group.size);
}

void draw_fields(const key_schema& schema, const key_class& group, replay_source& source, std::string& key) {
  key.clear();
  std::string text;
  for (std::size_t i = 0; i < schema.fields.size(); ++i) {
    const key_schema& field = schema.fields[i];
    if (field.form == key_form::string) {
      draw_string(field.rules, group.fields[i], source, text);
      append_field(key, field, {.text = text});
    } else {
      append_field(key, field, {draw_number(field, group.fields[i], source)});
    }
  }
}

/// Random fields, with strings as long as the crafted ones, or else as ordinary ones.
std::optional<key_list> composite_control(const key_schema& schema, const key_list& crafted,
                                          experiment_seed seed) {
  const key_list random = distinct_keys(schema, key_classes(schema).front(), key_count(crafted), seed);
  if (key_count(random) < key_count(crafted)) {
    return std::nullopt;
  }
  std::vector<key_list> columns;
  for (std::size_t i = 0; i < schema.fields.size(); ++i) {
    const std::optional<key_list> matched =
        schema.fields[i].form == key_form::string
            ? control_for(schema.fields[i], column_of(schema, crafted, i), seed.derive(i))
            : std::nullopt;
    columns.push_back(matched.value_or(column_of(schema, random, i)));
  }
  return from_columns(schema, columns);
}

/// 0 for visible ASCII alone, 1 with other bytes, 2 with NUL.
int byte_range(const string_keys& keys) {
  int range = 0;
  for (const std::string& key : keys) {
    if (key.find('\0') != std::string::npos) {
      return 2;
    }
    range = range == 0 && std::all_of(key.begin(), key.end(), is_visible_ascii) ? 0 : 1;
  }
  return range;
}

/// Open tables often keep 0, the extremes and their neighbours to mark empty and erased slots.
bool is_sentinel(const key_schema& schema, uint128 key) {
  const uint128 from_extreme = (key + 2) & wide_mask(schema.bits - 1);
  return schema.form == key_form::floating_point ? key == 0 : from_extreme <= 2;
}

uint128 digest_of(uint128 key) { return key; }
std::uint64_t digest_of(const std::string& key) { return siphash<1, 3>({1, 2}, key); }

/// Sorts, since the keys are made to collide in hash tables.
template <class Key, class Test>
void keep_distinct(std::vector<Key>& keys, Test allowed) {
  std::erase_if(keys, std::not_fn(allowed));
  // A digest spares most comparisons of long keys.
  std::vector<std::pair<decltype(digest_of(Key())), std::size_t>> order(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    order[i] = {digest_of(keys[i]), i};
  }
  std::sort(order.begin(), order.end());
  std::vector<bool> is_repeat(keys.size());
  for (std::size_t first = 0, i = 1; i < order.size(); ++i) {
    first = order[i].first == order[first].first ? first : i;
    is_repeat[order[i].second] = first != i && keys[order[i].second] == keys[order[first].second];
  }
  std::erase_if(keys, [&, start = keys.data()](const Key& key) {
    return is_repeat[static_cast<std::size_t>(&key - start)];
  });
}

}  // namespace

key_list key_schema::no_keys() const {
  return kind() == key_kind::string ? key_list(string_keys{}) : key_list(integer_keys{});
}

uint128 key_schema::float_pattern(double value) const {
  return bits == 32 ? std::bit_cast<std::uint32_t>(static_cast<float>(value))
                    : std::bit_cast<std::uint64_t>(value);
}

double key_schema::float_value(uint128 pattern) const {
  return bits == 32 ? static_cast<double>(std::bit_cast<float>(static_cast<std::uint32_t>(pattern)))
                    : std::bit_cast<double>(low_half(pattern));
}

bool key_schema::holds(uint128 pattern) const {
  return pattern <= wide_mask(bits) &&
         (form != key_form::floating_point ||
          (std::isfinite(float_value(pattern)) && pattern != uint128{1} << (bits - 1)));
}

std::vector<key_class> key_classes(const key_schema& schema) {
  if (schema.form == key_form::composite) {
    key_class ordinary{"ordinary keys", class_shape::fields};
    for (const key_schema& field : schema.fields) {
      ordinary.fields.push_back(key_classes(field).front());
      ordinary.size += field.form == key_form::string ? ordinary.fields.back().size : sizeof(uint128);
    }
    return {ordinary};
  }
  return schema.form == key_form::string ? string_classes(schema.rules) : number_classes(schema);
}

key_class in_lower_case(key_class group) {
  // A search may draw a hundred million keys.
  constexpr double least_bits = 32;
  for (key_class& field : group.fields) {
    field = in_lower_case(std::move(field));
  }
  std::string letters = group.alphabet;
  std::erase_if(letters, [](char byte) { return byte < 'a' || byte > 'z'; });
  if (std::pow(letters.size(), group.size) >= std::exp2(least_bits)) {
    group.alphabet = std::move(letters);
  }
  return group;
}

void draw_keys(const key_schema& schema, const key_class& group, std::size_t count, replay_source& source,
               key_list& keys) {
  if (kind_of(keys) != schema.kind()) {
    keys = schema.no_keys();
  }
  std::visit([&](auto& list) { list.resize(count); }, keys);
  if (auto* strings = std::get_if<string_keys>(&keys)) {
    for (std::string& key : *strings) {
      group.look == class_shape::fields ? draw_fields(schema, group, source, key)
                                        : draw_string(schema.rules, group, source, key);
    }
    return;
  }
  for (uint128& key : std::get<integer_keys>(keys)) {
    key = draw_number(schema, group, source);
  }
}

key_list distinct_keys(const key_schema& schema, const key_class& group, std::size_t count,
                       experiment_seed seed) {
  replay_source source(seed);
  key_list keys;
  for (const std::size_t spare : {count / 16 + 8, 4 * count}) {
    draw_keys(schema, group, count + spare, source, keys);
    keys = allowed_keys(schema, std::move(keys));
    if (key_count(keys) >= count) {
      break;
    }
  }
  return slice(keys, 0, count);
}

std::optional<key_list> control_for(const key_schema& schema, const key_list& crafted, experiment_seed seed) {
  if (schema.form == key_form::composite) {
    return composite_control(schema, crafted, seed);
  }
  if (schema.form == key_form::floating_point) {
    return distinct_keys(schema, key_classes(schema).front(), key_count(crafted), seed);
  }
  key_rules rules = schema.rules;
  rules.key_bits = schema.bits;
  if (const auto* strings = std::get_if<string_keys>(&crafted)) {
    const int range = byte_range(*strings);
    rules.alphabet = bytes_where(schema.rules, [&](char byte) {
      return range == 2 || is_visible_ascii(byte) || (range == 1 && byte != '\0');
    });
  }
  try {
    key_list control = matched_control(crafted, rules, seed);
    if (schema.form != key_form::string) {
      for (uint128& key : std::get<integer_keys>(control)) {
        key = is_sentinel(schema, key) ? 1 : key;
      }
    }
    return control;
  } catch (const input_error&) {
    return std::nullopt;
  }
}

std::string control_signature(const key_list& crafted) {
  if (const auto* strings = std::get_if<string_keys>(&crafted)) {
    return fmt::format("{} {} {}", strings->size(), key_bytes(crafted), byte_range(*strings));
  }
  const auto& numbers = std::get<integer_keys>(crafted);
  const uint128 largest = numbers.empty() ? 0 : *std::max_element(numbers.begin(), numbers.end());
  return fmt::format("{} {}", numbers.size(), (bit_length(largest) + 15) / 16);
}

key_filter::key_filter(const key_schema& schema) : schema_(schema) {
  for (const key_schema& field : fields_of(schema)) {
    texts_.emplace_back(field.rules);
  }
}

bool key_filter::accepts(uint128 key) const { return schema_.holds(key) && !is_sentinel(schema_, key); }

bool key_filter::accepts(std::string_view key) const {
  if (schema_.form != key_form::composite) {
    return texts_.front().accepts(key);
  }
  for (std::size_t i = 0; i < texts_.size(); ++i) {
    const key_schema& field = schema_.fields[i];
    const field_value value = take_field(key, field);
    if (field.form == key_form::string ? !texts_[i].accepts(value.text) : !field.holds(value.number)) {
      return false;
    }
  }
  return true;
}

key_list allowed_keys(const key_schema& schema, key_list keys) {
  const key_filter filter(schema);
  std::visit([&](auto& list) { keep_distinct(list, [&](const auto& key) { return filter.accepts(key); }); },
             keys);
  return keys;
}

key_list slice(const key_list& keys, std::size_t first, std::size_t count) {
  key_list part = kind_of(keys) == key_kind::string ? key_list(string_keys{}) : key_list(integer_keys{});
  append_keys(part, keys, first, count);
  return part;
}

void append_keys(key_list& keys, const key_list& from, std::size_t first, std::size_t count) {
  std::visit(
      [&]<class List>(List& list) {
        const List& source = std::get<List>(from);
        for (std::size_t i = first; i < source.size() && i - first < count; ++i) {
          list.push_back(source[i]);
        }
      },
      keys);
}

key_list joined(key_list first, const key_list& second) {
  append_keys(first, second, 0, key_count(second));
  return first;
}

std::size_t key_bytes(const key_list& keys) {
  const auto* strings = std::get_if<string_keys>(&keys);
  if (strings == nullptr) {
    return key_count(keys) * sizeof(uint128);
  }
  std::size_t bytes = 0;
  for (const std::string& key : *strings) {
    bytes += key.size();
  }
  return bytes;
}

}  // namespace hashflood::detail
