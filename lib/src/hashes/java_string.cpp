// Java's String.hashCode: h·31 + c over the UTF-16 units of the text. A key that is not valid UTF-8 is no
// text, so it is hashed as bytes. `polynomial` gives the value of the bytes for every key.
#include <functional>
#include <numeric>

#include <hashflood/detail/utf8.hpp>

#include "hashes/lane_hash.hpp"
#include "hashes/makers.hpp"

namespace hashflood::detail {
namespace {

class java_string_hash final : public basic_hash {
 public:
  java_string_hash(hash_description description, const word_polynomial& steps)
      : basic_hash(std::move(description)), steps_(steps) {}

  bool reads_characters() const override { return true; }

  bool find_variants(const key_variants& variants, std::uint64_t value,
                     std::vector<std::uint32_t>& hits) const override {
    const std::uint64_t patched =
        std::reduce(variants.patches.begin(), variants.patches.end(), std::uint64_t{0}, std::bit_or<>());
    if (!is_ascii(variants.key) || (patched & 0x8080808080808080) != 0) {
      return false;
    }
    find_variants_of(steps_, variants, bucket_test(parameters().buckets, value), hits);
    return true;
  }

 private:
  void compute_strings(std::span<const std::string> keys, std::span<std::uint64_t> values) const override {
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const std::optional<std::u32string> text = is_ascii(keys[i]) ? std::nullopt : code_points_of(keys[i]);
      values[i] = text ? hash_of_text(*text) : hash_bytes(steps_, keys[i]);
    }
  }

  std::uint64_t hash_of_text(std::u32string_view text) const {
    std::uint64_t state = steps_.start;
    for (const char32_t code : text) {
      if (code >= 0x10000) {
        state = state * steps_.multiplier + 0xD800 + ((code - 0x10000) >> 10);
      }
      state = state * steps_.multiplier + (code >= 0x10000 ? 0xDC00 + (code & 0x3FF) : code);
    }
    return state & low_mask(32);
  }

  word_polynomial steps_;
};

}  // namespace

std::unique_ptr<fixed_hash> make_java_string(std::string_view name, hash_parameters parameters) {
  constexpr std::uint64_t multiplier = 31;
  const std::uint64_t start = settle(parameters.start, "--start", 0, 32);
  const polynomial_form form{multiplier, uint128{1} << deciding_bits(parameters, 32), start};
  return std::make_unique<java_string_hash>(hash_description{name, std::move(parameters), 32, form},
                                            word_polynomial{{multiplier, start, low_mask(32)}});
}

}  // namespace hashflood::detail
