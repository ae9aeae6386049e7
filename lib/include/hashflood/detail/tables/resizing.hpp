#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>

#include <hashflood/error.hpp>

namespace hashflood::detail {

/// `make(buckets)` gives the hash for that many buckets: a fixed function, or a new member of a family.
template <class Maker, class Key>
concept bucket_hash_maker =
    requires(Maker& make, std::uint64_t buckets, const Key& key) { make(buckets)(key); };

/// A table doubles above `max_load` and halves below a quarter of it. Either way it lands at half of
/// `max_load`, so a rebuild is paid for by the operations since the last one.
struct resizing {
  std::uint64_t buckets = 8;         ///< At the start, and at least.
  std::optional<double> max_load{};  ///< Unset: the size is fixed.
  /// The least size from `wanted` up that the hash supports, such as a prime.
  std::uint64_t (*fit)(std::uint64_t wanted) = [](std::uint64_t wanted) { return wanted; };

  std::uint64_t first_size() const {
    if (buckets == 0 || max_load.value_or(1) <= 0) {
      throw input_error("a table needs at least one bucket and a load above 0");
    }
    return fit(buckets);
  }

  bool is_overfull(std::size_t used, std::uint64_t size) const {
    return max_load && static_cast<double>(used) > *max_load * static_cast<double>(size);
  }

  std::uint64_t grown(std::uint64_t size) const { return fit(2 * size); }

  /// `size` itself, unless the table is sparse and can be smaller.
  std::uint64_t shrunk(std::size_t keys, std::uint64_t size) const {
    const bool sparse = max_load && size > buckets && !is_overfull(4 * keys + 1, size);
    return sparse ? fit(std::max(buckets, size / 2)) : size;
  }
};

}  // namespace hashflood::detail
