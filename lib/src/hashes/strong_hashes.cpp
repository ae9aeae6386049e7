// Hashes with no known structure. They read an integer as its eight little-endian bytes, or sixteen past
// 2^64.
#include <array>
#include <cstring>

#include <fmt/format.h>
#include <openssl/evp.h>

#include <hashflood/detail/siphash.hpp>
#include <hashflood/error.hpp>

#include "hashes/lane_hash.hpp"
#include "hashes/makers.hpp"

namespace hashflood::detail {
namespace {

std::string_view bytes_of_integer(const uint128& key) {
  return {reinterpret_cast<const char*>(&key), high_half(key) == 0 ? sizeof(std::uint64_t) : sizeof key};
}

template <int CompressionRounds, int FinalRounds>
struct sip_steps {
  using word = std::uint64_t;
  using state = sip_state<CompressionRounds, FinalRounds>;
  sip_key key;

  state begin(std::size_t /*length*/) const { return state(key); }
  [[gnu::always_inline]] static state absorb(state current, word block) {
    current.absorb(block);
    return current;
  }
  [[gnu::always_inline]] static word finish(state last, word tail, std::size_t length) {
    return last.finish(tail, length);
  }
};

template <int CompressionRounds, int FinalRounds>
std::unique_ptr<fixed_hash> make_siphash(std::string_view name, hash_parameters parameters) {
  parameters.key = parameters.key.value_or(std::string(16, '\0'));
  const std::string& bytes = *parameters.key;
  if (bytes.size() != 16) {
    throw input_error(fmt::format("--key must be 16 bytes (32 hexadecimal digits), not {}", bytes.size()));
  }
  const sip_key key{load<std::uint64_t>(bytes.data()), load<std::uint64_t>(&bytes[8])};
  if (parameters.keys == key_kind::string) {
    return lane_hash_from({name, std::move(parameters)}, sip_steps<CompressionRounds, FinalRounds>{key});
  }
  return hash_from<uint128>({name, std::move(parameters)}, [key](const uint128& number) {
    return siphash<CompressionRounds, FinalRounds>(key, bytes_of_integer(number));
  });
}

/// One OpenSSL context, reused for a batch: making one costs more than a short digest.
class sha256_context {
 public:
  sha256_context() {
    require(context_ != nullptr && EVP_DigestInit_ex2(context_.get(), EVP_sha256(), nullptr) == 1);
  }

  /// The first eight bytes of the digest, big-endian: the first 16 digits that sha256sum prints.
  std::uint64_t operator()(std::string_view bytes) const {
    std::array<unsigned char, EVP_MAX_MD_SIZE> digest{};
    require(EVP_DigestInit_ex2(context_.get(), nullptr, nullptr) == 1 &&
            EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()) == 1 &&
            EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr) == 1);
    return __builtin_bswap64(load<std::uint64_t>(digest.data()));
  }

 private:
  static void require(bool succeeded) {
    if (!succeeded) {
      throw measurement_error("OpenSSL could not compute SHA-256");
    }
  }

  std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context_{EVP_MD_CTX_new(), &EVP_MD_CTX_free};
};

class sha256_hash final : public basic_hash {
 public:
  using basic_hash::basic_hash;

 private:
  void compute_integers(std::span<const uint128> keys, std::span<std::uint64_t> values) const override {
    const sha256_context digest;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      values[i] = digest(bytes_of_integer(keys[i]));
    }
  }

  void compute_strings(std::span<const std::string> keys, std::span<std::uint64_t> values) const override {
    const sha256_context digest;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      values[i] = digest(keys[i]);
    }
  }
};

}  // namespace

std::unique_ptr<fixed_hash> make_siphash13(std::string_view name, hash_parameters parameters) {
  return make_siphash<1, 3>(name, std::move(parameters));
}

std::unique_ptr<fixed_hash> make_siphash24(std::string_view name, hash_parameters parameters) {
  return make_siphash<2, 4>(name, std::move(parameters));
}

std::unique_ptr<fixed_hash> make_sha256(std::string_view name, hash_parameters parameters) {
  return std::make_unique<sha256_hash>(hash_description{name, std::move(parameters)});
}

}  // namespace hashflood::detail
