#pragma once

#include <cstddef>
#include <cstdint>

// The limits of size that docs/formats.md states.
namespace hashflood::detail::limits {

inline constexpr std::size_t key_bytes = 65'536;
inline constexpr std::size_t line_bytes = std::size_t{1} << 20;
/// A line that is searched with a pattern, or a string in a dump of JSON. Either may be a whole request.
inline constexpr std::size_t document_part_bytes = std::size_t{16} << 20;
inline constexpr std::size_t dump_json_depth = 10'000;
inline constexpr std::uint64_t keys_in_memory = 100'000'000;
inline constexpr std::uint64_t key_file_bytes = std::uint64_t{2} << 30;
inline constexpr std::uint64_t record_bytes = std::uint64_t{64} << 20;
inline constexpr int json_depth = 32;
inline constexpr std::size_t record_parts = 1000;  ///< Sections, and the tables, columns or charts of one.
inline constexpr std::size_t record_rows = 1'000'000;
inline constexpr unsigned threads = 1024;

}  // namespace hashflood::detail::limits
