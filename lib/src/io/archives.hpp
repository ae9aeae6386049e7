#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <utility>

namespace hashflood::detail {

/// What a file that starts with these bytes is, if it is a packed format. Read as lines it would give keys,
/// and a verdict on nonsense.
inline std::optional<std::string_view> archive_kind(std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> marks{
      {{"\x1F\x8B\x08", "gzip data"},
       {"PK\x03\x04", "a zip archive or a spreadsheet"},
       {"\xD0\xCF\x11\xE0", "an Office document"},
       {"\xFD\x37zXZ", "xz data"},
       {"\x28\xB5\x2F\xFD", "zstd data"},
       {"BZh91AY&SY", "bzip2 data"}}};
  for (const auto& [mark, kind] : marks) {
    if (bytes.starts_with(mark)) {
      return kind;
    }
  }
  // Text has no NUL, and a tar file pads its first name with them.
  const bool is_tar = bytes.size() > 262 && bytes.substr(257, 5) == "ustar" && bytes[256] == '\0';
  return is_tar ? std::optional<std::string_view>("a tar archive") : std::nullopt;
}

}  // namespace hashflood::detail
