#pragma once

#include <type_traits>

#include <hashflood/detail/hashing/secret_hasher.hpp>
#include <hashflood/detail/hashing/universal_function.hpp>

namespace hashflood {

/// A drop-in hasher with a proved collision bound, whichever of its bits a container reads.
/// Each default-constructed one has a fresh secret, and copies hash alike.
///
/// To hash a type of your own, declare beside it a function that returns what its `==` compares:
///
///     friend auto hashflood_fields(const point& p) { return std::tie(p.x, p.y); }
template <class Key>
class seeded_hash
    : public detail::secret_hasher<seeded_hash<Key>, std::remove_cv_t<Key>, detail::universal_function> {
 public:
  seeded_hash() = default;

 private:
  friend typename seeded_hash::secret_hasher;
  explicit seeded_hash(const typename seeded_hash::secret_hasher& drawn)
      : seeded_hash::secret_hasher(drawn) {}
};

}  // namespace hashflood
