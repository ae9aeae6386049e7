#pragma once

#include <cstddef>
#include <type_traits>

#include <hashflood/detail/hashing/stand_ins.hpp>
#include <hashflood/detail/inlined_call.hpp>
#include <hashflood/secret.hpp>

namespace hashflood::detail {

static_assert(sizeof(std::size_t) == 8, "hashflood supports 64-bit machines");

template <class Key>
struct transparency {};

template <transparent_key Key>
struct transparency<Key> {
  using is_transparent = void;
};

/// The interface that `seeded_hash` and `sip_hash` share.
///
/// The calls are `noexcept` for every key, which stops libstdc++ from caching hash values in its nodes. With
/// cached values, its `==` and `merge` look up one table's values in another, and so go wrong when the two
/// have different seeds.
template <class Hasher, class Key, template <class> class Function>
class secret_hasher : public transparency<Key> {
 public:
  /// Tells Boost that every bit is usable, so that it skips its own mixing.
  using is_avalanching = std::true_type;

  /// Draws a fresh secret. Throws `secret_error` when the CSPRNG fails.
  secret_hasher() : secret_hasher(secret_source{}) {}

  /// For experiments and tests that must replay. The result is no more secret than `source` is.
  template <class Source>
    requires bit_source<std::remove_reference_t<Source>>
  static Hasher drawn_from(Source&& source) {
    return Hasher(secret_hasher(source));
  }

  // NOLINTNEXTLINE(bugprone-exception-escape): noexcept by design, as above.
  HASHFLOOD_ENTRY_POINT std::size_t operator()(const Key& key) const noexcept {
    return call_inlined<&hash_of<Key>>(function_, key);
  }

  template <may_stand_for<Key> Other>
  // NOLINTNEXTLINE(bugprone-exception-escape): as above.
  HASHFLOOD_ENTRY_POINT std::size_t operator()(const Other& key) const noexcept {
    return call_inlined<&hash_of<Other>>(function_, key);
  }

 private:
  template <bit_source Source>
  explicit secret_hasher(Source& source) : function_(source) {}
  explicit secret_hasher(secret_source&& source) : function_(source) {}

  template <class Value>
  [[gnu::always_inline]] static std::size_t hash_of(const Function<Key>& function, const Value& value) {
    return function(key_or_stand_in<Key>(value));
  }

  Function<Key> function_;
};

}  // namespace hashflood::detail
