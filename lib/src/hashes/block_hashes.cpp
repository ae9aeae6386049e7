// String hashes that take a word at a time. `--start` is their seed.
#include <hashflood/detail/hashes/xxh32.hpp>

#include "hashes/lane_hash.hpp"
#include "hashes/makers.hpp"

namespace hashflood::detail {
namespace {

class xxh32_hash final : public basic_hash {
 public:
  using basic_hash::basic_hash;

  bool find_variants(const key_variants& variants, std::uint64_t value,
                     std::vector<std::uint32_t>& hits) const override {
    const std::string_view tail = xxh32::tail_bytes(variants.key);
    const std::size_t striped = variants.key.size() - tail.size();
    if (variants.offset < striped) {
      return false;
    }
    find_variants_of(xxh32::after_stripes(seed(), variants.key),
                     {tail, variants.offset - striped, variants.patches},
                     bucket_test(parameters().buckets, value), hits);
    return true;
  }

 private:
  xxh32::word seed() const { return static_cast<xxh32::word>(*parameters().start); }

  void compute_strings(std::span<const std::string> keys, std::span<std::uint64_t> values) const override {
    const xxh32::word start = seed();
    for (std::size_t i = 0; i < keys.size(); ++i) {
      values[i] = xxh32::hash(start, keys[i]);
    }
  }
};

std::uint32_t settle_seed32(hash_parameters& parameters) {
  return static_cast<std::uint32_t>(settle(parameters.start, "--start", 0, 32));
}

}  // namespace

std::unique_ptr<fixed_hash> make_murmur2_32(std::string_view name, hash_parameters parameters) {
  const std::uint32_t seed = settle_seed32(parameters);
  return lane_hash_from({name, std::move(parameters), 32, block_form{block_function::murmur2_32, seed}},
                        murmur2_32{{}, seed});
}

std::unique_ptr<fixed_hash> make_murmur3_32(std::string_view name, hash_parameters parameters) {
  const std::uint32_t seed = settle_seed32(parameters);
  return lane_hash_from({name, std::move(parameters), 32, block_form{block_function::murmur3_32, seed}},
                        murmur3_32{seed});
}

std::unique_ptr<fixed_hash> make_xxh32(std::string_view name, hash_parameters parameters) {
  const std::uint32_t seed = settle_seed32(parameters);
  return std::make_unique<xxh32_hash>(
      hash_description{name, std::move(parameters), 32, block_form{block_function::xxh32, seed}});
}

std::unique_ptr<fixed_hash> make_libstdcxx_string(std::string_view name, hash_parameters parameters) {
  const std::uint64_t seed = settle(parameters.start, "--start", murmur2_64::libstdcxx_seed, 64);
  return lane_hash_from({name, std::move(parameters), 64, block_form{block_function::murmur2_64, seed}},
                        murmur2_64{{}, seed});
}

}  // namespace hashflood::detail
