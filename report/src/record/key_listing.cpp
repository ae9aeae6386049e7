#include <algorithm>

#include <hashflood/detail/limits.hpp>
#include <hashflood/detail/record/key_listing.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {

void require_listable(std::uint64_t count) {
  if (count > limits::record_rows) {
    throw input_error("this --format holds at most " + counted(limits::record_rows, "key") +
                      "; text has no such limit");
  }
}

section key_listing(const fixed_hash& hash, const key_list& keys, key_encoding spelling) {
  require_listable(key_count(keys));
  const std::optional<std::uint64_t> buckets = hash.parameters().buckets;
  data_table table{
      "keys", "", {{"key", "Key", column_role::key}, {"value", buckets ? "Bucket" : "Hash value"}}};
  const std::vector<std::uint64_t> values = hash_all(hash, keys);
  std::vector<cell> in_hex(values.size());
  for (std::size_t index = 0; index < values.size(); ++index) {
    const std::string key = spelt(keys, index, spelling);
    table.rows.push_back({key, to_decimal(values[index])});
    in_hex[index] = printable(key) == key ? cell() : to_hex(key);
  }
  // Every format spells some bytes as \xNN, which could also be the key's own text.
  if (std::any_of(in_hex.begin(), in_hex.end(),
                  [](const cell& spelling_in_hex) { return spelling_in_hex != cell(); })) {
    table.columns.push_back({"key_hex", "Key in hexadecimal"});
    for (std::size_t index = 0; index < values.size(); ++index) {
      table.rows[index].push_back(in_hex[index]);
    }
  }
  return {.id = "keys",
          .title = "Keys and their values",
          .facts = {{"hash", "Hash", hash.name()},
                    {"buckets", "Buckets", buckets},
                    {"count", "Keys", values.size()}},
          .tables = {std::move(table)}};
}

}  // namespace hashflood::detail
