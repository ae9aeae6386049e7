#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <hashflood/keys.hpp>

namespace hashflood::detail {

/// A linear map over GF(2) to 64 bits, solved by Gaussian elimination. An input is a set of column indices.
class binary_map {
 public:
  using input = std::vector<std::size_t>;

  explicit binary_map(std::span<const std::uint64_t> columns) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
      pivot reduced = eliminate(columns[column]);
      if (reduced.value == 0) {
        kernel_.push_back(input_of(reduced.sources));
        kernel_.back().push_back(column);
      } else {
        reduced.sources |= std::uint64_t{1} << pivots_.size();
        reduced.column = column;
        pivots_.push_back(reduced);
      }
    }
  }

  /// A basis of the inputs that map to 0.
  const std::vector<input>& kernel() const { return kernel_; }

  std::optional<input> preimage(std::uint64_t value) const {
    const pivot reduced = eliminate(value);
    return reduced.value == 0 ? std::optional(input_of(reduced.sources)) : std::nullopt;
  }

 private:
  struct pivot {
    std::uint64_t value = 0;
    std::uint64_t sources = 0;  ///< The pivots whose columns add up to `value`.
    std::size_t column = 0;
  };

  pivot eliminate(std::uint64_t value) const {
    pivot rest{value};
    for (const pivot& earlier : pivots_) {
      if ((rest.value & std::bit_floor(earlier.value)) != 0) {
        rest.value ^= earlier.value;
        rest.sources ^= earlier.sources;
      }
    }
    return rest;
  }

  input input_of(std::uint64_t sources) const {
    input columns;
    for (; sources != 0; sources &= sources - 1) {
      columns.push_back(pivots_[static_cast<std::size_t>(std::countr_zero(sources))].column);
    }
    return columns;
  }

  std::vector<pivot> pivots_;
  std::vector<input> kernel_;
};

/// The linear part of an affine map, from its values one step along each column and, last, at the origin.
inline binary_map map_from_probes(std::vector<std::uint64_t> values) {
  const std::uint64_t at_origin = values.back();
  values.pop_back();
  for (std::uint64_t& value : values) {
    value ^= at_origin;
  }
  return binary_map(values);
}

/// The integer whose set bits are the input's columns.
inline uint128 integer_of(const binary_map::input& bits) {
  uint128 number = 0;
  for (const std::size_t bit : bits) {
    number |= uint128{1} << bit;
  }
  return number;
}

/// An integer XORed with every sum of independent directions, in Gray-code order.
class xor_span {
 public:
  xor_span(uint128 origin, integer_keys directions) : key_(origin), directions_(std::move(directions)) {}

  xor_span(uint128 origin, const binary_map& map) : key_(origin) {
    for (const binary_map::input& direction : map.kernel()) {
      directions_.push_back(integer_of(direction));
    }
  }

  std::uint64_t size() const {
    return directions_.size() >= 64 ? ~std::uint64_t{0} : std::uint64_t{1} << directions_.size();
  }

  uint128 next() {
    key_ ^= index_ == 0 ? 0 : directions_[static_cast<std::size_t>(std::countr_zero(index_))];
    ++index_;
    return key_;
  }

  /// The next `count`, or all if there are fewer.
  integer_keys take(std::size_t count) {
    integer_keys keys(std::min<std::uint64_t>(count, size()));
    std::generate(keys.begin(), keys.end(), [this] { return next(); });
    return keys;
  }

 private:
  uint128 key_;
  integer_keys directions_;
  std::uint64_t index_ = 0;
};

}  // namespace hashflood::detail
