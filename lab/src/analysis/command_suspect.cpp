#include <algorithm>
#include <csignal>
#include <memory>
#include <numeric>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/text.hpp>

#include "analysis/suspects.hpp"
#include "check/program/hash_command.hpp"

namespace hashflood::detail::analyzing {
namespace {

checking::child_result run_to_its_end(const std::vector<std::string>& command, const std::string& input,
                                      std::size_t keys) {
  constexpr double least_seconds = 120;
  constexpr double seconds_per_key = 1e-4;
  try {
    const checking::interrupt_scope interrupts;
    return checking::child(checking::launch{command})
        .finish(input, {.wall_seconds = least_seconds + seconds_per_key * static_cast<double>(keys),
                        .memory_bytes = (std::size_t{2} << 30) + 32 * input.size(),
                        .keeps_output = true});
  } catch (const checking::interrupted& signal) {
    std::raise(signal.number);  // The child is gone, and the signal's own handling is back.
    throw;
  }
}

}  // namespace

suspect_hash command_suspect(const dump_keys& keys, const analysis_request& request) {
  const key_kind kind = request.parameters.keys.value_or(key_kind::string);
  const auto hashed = std::make_shared<hashed_keys>();
  std::string input;
  if (kind == key_kind::integer) {
    for (const spelt_integer& integer : keys.integers) {
      input += (integer.is_negative ? "-" : "") + to_decimal(integer.magnitude()) + "\n";
    }
    hashed->places.resize(keys.integers.size());
    std::iota(hashed->places.begin(), hashed->places.end(), 0);
  } else {
    for (const std::string_view key : keys.strings) {
      append_key_lines(input, std::array{std::string(key)}, request.spelling);
    }
  }
  const std::size_t count = kind == key_kind::integer ? keys.integers.size() : keys.strings.size();
  hashed->values = checking::hashes_printed_by(run_to_its_end(request.hash_command, input, count), count);
  const std::uint64_t all_bits =
      std::accumulate(hashed->values.begin(), hashed->values.end(), std::uint64_t{0}, std::bit_or<>());
  return {"the hash command", kind, mixing::partial, all_bits <= low_mask(32) ? 32U : 64U,
          [hashed](const dump_keys& /*keys*/, hashed_keys& into) { into = *hashed; }};
}

}  // namespace hashflood::detail::analyzing
