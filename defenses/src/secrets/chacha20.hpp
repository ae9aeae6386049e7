#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

// The key stream of ChaCha20 (RFC 8439), with a zero nonce and a block counter that starts at 0.
//
// Eight blocks are computed side by side and are left that way: a batch holds word 0 of each of its blocks,
// then word 1 of each, and so on. The order of secret bits does not matter, and sorting them would take time.
namespace hashflood::detail {

using chacha_key = std::array<std::uint32_t, 8>;

inline constexpr std::size_t chacha_batch_blocks = 8;
inline constexpr std::size_t chacha_batch_bytes = 64 * chacha_batch_blocks;

/// Fills `stream`, which holds whole batches, by the fastest path that this processor supports.
void chacha20_stream(const chacha_key& key, std::span<std::byte> stream) noexcept;

/// One way to compute the stream. All give the same bytes.
struct chacha_path {
  bool (*is_supported)();
  void (*write)(const chacha_key& key, std::span<std::byte> stream);
};

/// Fastest first. The last is the portable one.
std::span<const chacha_path> chacha_paths();

}  // namespace hashflood::detail
