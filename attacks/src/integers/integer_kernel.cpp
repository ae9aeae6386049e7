// The keys of one value under a hash that is affine over GF(2) are one preimage plus the kernel.
#include <bit>

#include <fmt/format.h>

#include "algebra/binary_map.hpp"
#include "attacks.hpp"

namespace hashflood::detail {

key_source prepare_integer_kernel(const fixed_hash& hash, const craft_request& request) {
  // Only a power of two keeps the map linear. For other bucket counts the keys share their whole value.
  hash_parameters parameters = hash.parameters();
  const bool exact = std::has_single_bit(parameters.buckets.value_or(1));
  if (!exact) {
    parameters.buckets.reset();
  }
  const unsigned bits = key_bits_for(hash, request);
  integer_keys probes(bits + 1);
  for (unsigned bit = 0; bit < bits; ++bit) {
    probes[bit] = uint128{1} << bit;
  }
  std::vector<std::uint64_t> columns = hash_all(*make_hash(hash.name(), parameters), probes);
  const std::uint64_t at_zero = columns.back();
  const binary_map map = map_from_probes(std::move(columns));
  const std::uint64_t value = request.bucket.value_or(at_zero);
  const std::optional<binary_map::input> origin = map.preimage(value ^ at_zero);
  xor_span keys(origin ? integer_of(*origin) : 0, map);
  const std::uint64_t existing = origin ? keys.size() : 0;
  if (!exact && existing < request.count) {
    throw attack_obstacle(
        fmt::format("a whole value has only {} of the keys of --key-bits {}", existing, bits));
  }
  require_integers(existing, value, hash, request);
  return [keys = std::move(keys)](std::size_t count, key_list& batch) mutable {
    for (uint128& key : resized<integer_keys>(batch, count)) {
      key = keys.next();
    }
  };
}

}  // namespace hashflood::detail
