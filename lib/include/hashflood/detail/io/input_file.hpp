#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace hashflood::detail {

struct size_limits {
  std::uint64_t file_bytes = 0;
  std::uint64_t line_bytes = 0;  ///< 0: as long as the file.
};

/// All the bytes of a file, or of standard input for "-". Stops with `input_error` as soon as a limit is
/// passed.
std::string read_file(const std::filesystem::path& path, size_limits limits);

/// How messages call the file.
std::string input_name(const std::filesystem::path& path);

/// Removes a byte-order mark and turns UTF-16 or UTF-32 into UTF-8, which it says in `notes`. Other bytes
/// stay as they are.
std::string decode_text(std::string bytes, std::vector<std::string>& notes);

}  // namespace hashflood::detail
