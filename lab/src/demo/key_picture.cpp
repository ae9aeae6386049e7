#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <hashflood/craft.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/ordinary_keys.hpp>

#include "demo/chapters.hpp"

namespace hashflood::detail {
namespace {

/// With ten buckets, a key's bucket is its last digit, which a reader checks at a glance.
constexpr std::uint64_t pictured_buckets = 10;
constexpr std::uint64_t pictured_keys = 10;

diagram keys_in_buckets(std::string title, key_role role, const key_list& keys,
                        const table_hashing& hashing) {
  diagram drawing{
      .layout = diagram_layout::columns, .title = std::move(title), .label_name = "bucket", .role = role};
  for (std::uint64_t bucket = 0; bucket < pictured_buckets; ++bucket) {
    drawing.lines.push_back({to_decimal(bucket)});
  }
  const std::vector<std::uint64_t> homes = hashing.homes(keys, pictured_buckets, 0);
  for (std::size_t index = 0; index < homes.size(); ++index) {
    drawing.lines[homes[index]].boxes.push_back({to_decimal(std::get<integer_keys>(keys)[index])});
  }
  return drawing;
}

std::size_t fullest_bucket(const diagram& drawing) {
  std::size_t most = 0;
  for (const diagram_line& bucket : drawing.lines) {
    most = std::max(most, bucket.boxes.size());
  }
  return most;
}

}  // namespace

section key_picture(experiment_seed seed) {
  const hash_choice division{"division"};
  const key_list crafted = craft_keys(*division.with_buckets(pictured_buckets),
                                      {.count = pictured_keys, .bucket = 7, .seed = seed})
                               .keys;
  const table_hashing fixed{&division};
  const table_hashing secret{nullptr, &find_named(defense_catalogue(), "seeded-hash", "defense"), seed};
  section part{
      .id = "story",
      .title = "The attack and the cure",
      .paragraphs = {"A hash table is fast because its hash spreads the keys over buckets, and a lookup "
                     "searches only one bucket. Here the hash is k mod 10: the last digit of the key."},
      .diagrams = {keys_in_buckets("Ordinary keys", key_role::ordinary,
                                   ordinary_integers(pictured_keys, 6, seed), fixed),
                   keys_in_buckets("Crafted keys", key_role::crafted, crafted, fixed),
                   keys_in_buckets("Same keys, secret hash", key_role::defended, crafted, secret)}};
  const std::array<std::string_view, 3> stories{
      "Ordinary keys spread out.", "Whoever knows the hash can craft keys for one bucket.",
      "The cure is a hash that is drawn at random and kept secret."};
  data_table buckets{.id = "buckets",
                     .title = "The keys in each bucket",
                     .columns = {{"case", "Case"}, {"bucket", "Bucket"}, {"keys", "Keys in the bucket"}},
                     .bulky = true};
  for (std::size_t index = 0; index < stories.size(); ++index) {
    diagram& drawing = part.diagrams[index];
    drawing.caption = fmt::format("{} A lookup compares at most {}.", stories[index],
                                  counted(fullest_bucket(drawing), "key"));
    for (std::size_t bucket = 0; bucket < drawing.lines.size(); ++bucket) {
      buckets.rows.push_back({drawing.title, bucket, drawing.lines[bucket].boxes.size()});
    }
  }
  part.tables = {std::move(buckets)};
  return part;
}

}  // namespace hashflood::detail
