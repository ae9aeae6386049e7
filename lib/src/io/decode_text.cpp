#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include <fmt/format.h>
#include <iconv.h>

#include <hashflood/detail/io/input_file.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

using namespace std::string_view_literals;

struct marked_encoding {
  std::string_view mark;
  const char* name;
};

// UTF-32LE comes first because its mark starts with that of UTF-16LE.
constexpr std::array<marked_encoding, 4> marked_encodings{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                           {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                           {"\xFF\xFE"sv, "UTF-16LE"},
                                                           {"\xFE\xFF"sv, "UTF-16BE"}}};

/// Text in UTF-16 without a mark is mostly ASCII, so most of its high bytes are zero and few low ones.
const char* unmarked_utf16(std::string_view bytes) {
  const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 2048);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < 2 * units; ++at) {
    zeros[at % 2] += bytes[at] == '\0' ? 1U : 0U;
  }
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (bytes.size() % 2 != 0 || units < 2 || 2 * more <= units || 16 * fewer > units) {
    return nullptr;
  }
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

std::string to_utf8(std::string& bytes, std::size_t start, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw input_error(fmt::format("this system cannot decode {}; save the file as UTF-8", encoding));
  }
  std::string text(bytes.size() / 2 * 3, '\0');
  char* in = bytes.data() + start;
  char* out = text.data();
  std::size_t in_left = bytes.size() - start;
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left != 0) {
    throw input_error(
        fmt::format("line {}: not valid {}", std::count(text.begin(), text.end(), '\n') + 1, encoding));
  }
  return text;
}

}  // namespace

std::string decode_text(std::string bytes, std::vector<std::string>& notes) {
  const auto* marked = std::find_if(marked_encodings.begin(), marked_encodings.end(),
                                    [&](const marked_encoding& row) { return bytes.starts_with(row.mark); });
  const bool has_mark = marked != marked_encodings.end();
  if (const char* encoding = has_mark ? marked->name : unmarked_utf16(bytes)) {
    bytes = to_utf8(bytes, has_mark ? marked->mark.size() : 0, encoding);
    notes.push_back(fmt::format("The file is in {}; its text was read as UTF-8.", encoding));
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) {
    bytes.erase(0, 3);
  }
  return bytes;
}

}  // namespace hashflood::detail
