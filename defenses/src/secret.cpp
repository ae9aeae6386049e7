#include <array>

#include <openssl/rand.h>

#include <hashflood/detail/bits.hpp>
#include <hashflood/secret.hpp>

namespace hashflood {

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): models bit_source.
std::uint64_t secret_source::next() {
  std::array<unsigned char, 8> bytes{};
  if (RAND_priv_bytes(bytes.data(), bytes.size()) != 1) {
    throw secret_error("OpenSSL's random generator failed, so no secret can be drawn");
  }
  return detail::load<std::uint64_t>(bytes.data());
}

}  // namespace hashflood
