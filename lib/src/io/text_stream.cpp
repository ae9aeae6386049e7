#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <string_view>
#include <utility>

#include <fmt/format.h>
#include <iconv.h>

#include <hashflood/detail/io/text_stream.hpp>

#include "io/archives.hpp"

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

constexpr std::size_t sampled_bytes = 4'096;

/// Text in UTF-16 without a mark is mostly ASCII, so most of its high bytes are zero and few low ones.
const char* unmarked_utf16(std::string_view bytes, bool is_whole) {
  const std::size_t units = std::min(bytes.size(), sampled_bytes) / 2;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < 2 * units; ++at) {
    zeros[at % 2] += bytes[at] == '\0' ? 1U : 0U;
  }
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if ((is_whole && bytes.size() % 2 != 0) || units < 2 || 2 * more <= units || 16 * fewer > units) {
    return nullptr;
  }
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/// A line that someone has typed must not wait for more, so a plain first line settles the encoding.
bool shows_its_encoding(std::string_view head) {
  const std::size_t line_end = head.find('\n');
  return head.size() >= sampled_bytes ||
         (line_end != std::string_view::npos && line_end > 0 && head.find('\0') == std::string_view::npos);
}

}  // namespace

class text_stream::converter {
 public:
  converter(const char* encoding, std::string first_bytes)
      : encoding_(encoding), iconv_(iconv_open("UTF-8", encoding)), pending_(std::move(first_bytes)) {
    if (reinterpret_cast<std::intptr_t>(iconv_) == -1) {
      refuse_line(1, fmt::format("this system cannot decode {}; save the file as UTF-8", encoding));
    }
  }
  converter(const converter&) = delete;
  converter& operator=(const converter&) = delete;
  ~converter() { iconv_close(iconv_); }

  std::string& pending() { return pending_; }

  /// Half a character stays pending, unless the input has ended.
  void append_to(std::string& text, bool has_ended) {
    const std::size_t before = text.size();
    text.resize(before + pending_.size() / 2 * 3);
    char* in = pending_.data();
    char* out = text.data() + before;
    std::size_t in_left = pending_.size();
    std::size_t out_left = text.size() - before;
    const bool is_invalid =
        iconv(iconv_, &in, &in_left, &out, &out_left) == std::string::npos && errno == EILSEQ;
    text.resize(text.size() - out_left);
    pending_.erase(0, pending_.size() - in_left);
    line_ += static_cast<std::size_t>(std::count(text.data() + before, text.data() + text.size(), '\n'));
    if (is_invalid || (has_ended && !pending_.empty())) {
      refuse_line(line_, fmt::format("not valid {}", encoding_));
    }
  }

 private:
  const char* encoding_;
  iconv_t iconv_;
  std::string pending_;
  std::size_t line_ = 1;
};

text_stream::text_stream(byte_source& source, std::vector<std::string>& notes) : source_(source) {
  while (!has_ended_ && !shows_its_encoding(text_)) {
    read_more();
  }
  if (const std::optional<std::string_view> kind = archive_kind(text_)) {
    refuse_line(1, fmt::format("this is {}; unpack it, or save it as text or CSV", *kind));
  }
  const auto* marked = std::find_if(marked_encodings.begin(), marked_encodings.end(),
                                    [&](const marked_encoding& row) { return text_.starts_with(row.mark); });
  const bool has_mark = marked != marked_encodings.end();
  if (const char* encoding = has_mark ? marked->name : unmarked_utf16(text_, has_ended_)) {
    converter_ = std::make_unique<converter>(encoding, text_.substr(has_mark ? marked->mark.size() : 0));
    text_.clear();
    converter_->append_to(text_, has_ended_);
    notes.push_back(fmt::format("The file is in {}; its text was read as UTF-8.", encoding));
  }
  consumed_ = text_.starts_with("\xEF\xBB\xBF") ? 3 : 0;
}

text_stream::~text_stream() = default;

void text_stream::read_more() {
  if (has_ended_) {
    return;
  }
  text_.erase(0, std::exchange(consumed_, 0));
  has_ended_ = !append_from(source_, converter_ ? converter_->pending() : text_);
  if (converter_) {
    converter_->append_to(text_, has_ended_);
  }
}

std::string_view text_stream::read_ahead(std::size_t bytes) {
  while (!has_ended_ && text().size() < bytes) {
    read_more();
  }
  const std::string_view head = text().substr(0, bytes);
  const std::size_t last_line_end = head.find_last_of("\r\n");
  return text().size() < bytes || last_line_end == std::string_view::npos ? head
                                                                          : head.substr(0, last_line_end + 1);
}

std::string decode_text(std::string_view bytes, std::vector<std::string>& notes) {
  memory_source source(bytes);
  return std::string(text_stream(source, notes).read_ahead(std::string::npos));
}

}  // namespace hashflood::detail
