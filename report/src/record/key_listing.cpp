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
  for (std::size_t index = 0; index < values.size(); ++index) {
    const std::string key = spelt(keys, index, spelling);
    if (printable(key) != key) {
      throw input_error("this --format would alter the key " + quote(key) + "; use --encoding hex");
    }
    table.rows.push_back({key, to_decimal(values[index])});
  }
  return {.id = "keys",
          .title = "Keys and their values",
          .facts = {{"hash", "Hash", hash.name()},
                    {"buckets", "Buckets", buckets},
                    {"count", "Keys", values.size()}},
          .tables = {std::move(table)}};
}

}  // namespace hashflood::detail
