#pragma once

#include <memory>
#include <span>
#include <string_view>

#include <hashflood/fixed_hash.hpp>

namespace hashflood::detail {

/// The members of `hash_parameters` that a hash reads besides `buckets`.
struct parameter_use {
  bool multiplier = false;
  bool word_bits = false;
  bool start = false;
  bool modulus = false;
  bool key = false;
};

/// Gets the row's name, and parameters in which `keys` is set. Fills in its defaults and checks its ranges.
using hash_maker = std::unique_ptr<fixed_hash>(std::string_view name, hash_parameters parameters);

struct hash_entry {
  std::string_view name;
  std::string_view summary;
  key_kind kind;  ///< Its keys, unless `hash_parameters::keys` asks for the other kind.
  hash_maker* make;
  parameter_use uses{};
  bool takes_both_kinds = false;
  bool needs_buckets = false;
};

std::span<const hash_entry> hash_catalogue();

}  // namespace hashflood::detail
