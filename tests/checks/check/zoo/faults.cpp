#include <unordered_map>

#include <hashflood/seeded_hash.hpp>

#include "hashes.hpp"

#if HASHFLOOD_HAVE_BOOST
#include <boost/unordered/unordered_flat_map.hpp>
#endif

namespace hashflood::test {
namespace {

struct fault {
  std::string name;
  table_check faulty;
  table_check repaired;
  outcome expected = outcome::floods;
};

/// The repair is a sound hash in the same table.
template <class Table>
fault bad_hash(std::string name, const hasher_maker<typename Table::key_type>& hash, design plan = {},
               outcome expected = outcome::floods) {
  return {std::move(name), exposed<Table>(hash, plan), exposed<Table>(sound<typename Table::key_type>, plan),
          expected};
}

fault fixed_mixer() {
#if HASHFLOOD_HAVE_BOOST
  return {"03_fixed_mixer", standard<boost::unordered_flat_map<u64, int>>(),
          standard<boost::unordered_flat_map<u64, int, seeded_hash<u64>>>()};
#else
  return {"03_fixed_mixer", nullptr, nullptr};
#endif
}

std::vector<fault> string_faults() {
  const auto first_and_last = [](const text& key, u64 seed) {
    return keyed(key.size() <= 32 ? key : key.substr(0, 16) + key.substr(key.size() - 16), seed + key.size());
  };
  return {bad_hash<text_chains>("04_polynomial", seeded<text>([](const text& key, u64 seed) {
                                  return polynomial(key, 33, seed);
                                })),
          bad_hash<text_chains>("05_seed_after_hashing",
                                seeded<text>([](const text& key, u64 seed) { return keyed(key, 5) ^ seed; })),
          bad_hash<text_chains>("06_collisions_under_every_seed", seeded<text>([](const text& key, u64 seed) {
                                  return detail::hash_bytes(detail::murmur3_32{static_cast<u32>(seed)}, key);
                                })),
          bad_hash<text_chains>("07_linear_over_gf2", seeded<text>([](const text& key, u64 seed) {
                                  return reflected_crc(key, detail::crc32_generator, static_cast<u32>(seed));
                                })),
          bad_hash<text_chains>("08_skipped_bytes", seeded<text>(first_and_last)),
          bad_hash<text_chains>("09_class_bypass", seeded<text>([](const text& key, u64 seed) {
                                  return is_decimal(key, 19) ? decimal_value(key) : keyed(key, seed);
                                }))};
}

std::vector<fault> number_faults() {
  const auto with_process_seed = fixed<u64>([](u64 key) { return keyed_number(key, process_seed); });
  return {
      bad_hash<number_chains>("01_fold", fixed<u64>([](u64 key) { return (key ^ key >> 32) & 0xFFFFFFFF; })),
      {"02_prime_and_identity", standard<std::unordered_map<u64, int>>(),
       standard<std::unordered_map<u64, int, seeded_hash<u64>>>()},
      fixed_mixer(),
      bad_hash<number_slots>("10_one_probe_path", fixed<u64>(unchanged)),
      {"11_iteration_order", exposed<number_slots>(with_process_seed, by_top),
       exposed<number_slots>(sound<u64>, by_top)},
      {"12_deletion_markers", exposed<number_slots>(sound<u64>, {.erased = markers::reused_never_cleared}),
       exposed<number_slots>(sound<u64>)},
      {"13_same_seed_everywhere",
       exposed<number_chains>(fixed<u64>([](u64 key) { return keyed_number(key, 42); })),
       exposed<number_chains>(with_process_seed)},
      bad_hash<number_chains>("14_weak_pair", seeded<u64>([](u64 key, u64 seed) {
                                return folded_product(key ^ seed, 0x9E3779B185EBCA87);
                              })),
      {"15_no_hashing", standard<scanned_list<u64>>(), exposed<number_chains>(sound<u64>)},
      bad_hash<number_slots>("16_runaway_memory", fixed<u64>(unchanged),
                             {.most_load = 0.5, .reaction = when_long::grow}, outcome::out_of_memory)};
}

}  // namespace

std::vector<specimen> faults_and_twins() {
  std::vector<specimen> all;
  for (const std::vector<fault>& faults : {number_faults(), string_faults()}) {
    for (const fault& each : faults) {
      all.push_back({each.name, each.expected, each.faulty});
      all.push_back({each.name + "_repaired", outcome::resists, each.repaired});
    }
  }
  return all;
}

}  // namespace hashflood::test
