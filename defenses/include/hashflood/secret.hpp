#pragma once

#include <cstdint>
#include <stdexcept>

namespace hashflood {

/// The CSPRNG failed. There is no fallback, because a guessable seed is no defense.
class secret_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Secret bits from OpenSSL's CSPRNG: a `bit_source` that cannot be seeded, printed or replayed.
class secret_source {
 public:
  /// Throws `secret_error` when the generator fails.
  std::uint64_t next();
};

}  // namespace hashflood
