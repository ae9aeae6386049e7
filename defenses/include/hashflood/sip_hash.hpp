#pragma once

#include <type_traits>

#include <hashflood/detail/hashing/secret_hasher.hpp>
#include <hashflood/detail/hashing/sip_function.hpp>

namespace hashflood {

/// SipHash-1-3 under a fresh secret, with the interface of `seeded_hash`. It is slower, and holds against an
/// adversary who learns from timing or from iteration order which keys collide.
template <class Key>
class sip_hash : public detail::secret_hasher<sip_hash<Key>, std::remove_cv_t<Key>, detail::sip_function> {
 public:
  sip_hash() = default;

 private:
  friend typename sip_hash::secret_hasher;
  explicit sip_hash(const typename sip_hash::secret_hasher& drawn) : sip_hash::secret_hasher(drawn) {}
};

}  // namespace hashflood
