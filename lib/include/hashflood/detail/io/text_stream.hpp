#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/io/input_file.hpp>

namespace hashflood::detail {

/// The text of a source, a piece at a time. It removes a byte-order mark, and turns UTF-16 or UTF-32 into
/// UTF-8, which it says in `notes`. Other bytes stay as they are. Throws `content_error` for an archive.
class text_stream {
 public:
  text_stream(byte_source& source, std::vector<std::string>& notes);
  text_stream(const text_stream&) = delete;
  text_stream& operator=(const text_stream&) = delete;
  ~text_stream();

  /// What has been read and not yet consumed. Reading more ends the view.
  std::string_view text() const { return std::string_view(text_).substr(consumed_); }
  void consume(std::size_t bytes) { consumed_ += bytes; }
  /// Whether `text` is all that is left.
  bool has_ended() const { return has_ended_; }

  void read_more();
  /// Reads until `text` has so many bytes, or ends. Gives its whole lines, or all of it if there is no line
  /// end.
  std::string_view read_ahead(std::size_t bytes);

 private:
  class converter;

  byte_source& source_;
  std::unique_ptr<converter> converter_;
  std::string text_;
  std::size_t consumed_ = 0;
  bool has_ended_ = false;
};

/// The whole text of `bytes`, as a `text_stream` gives it.
std::string decode_text(std::string_view bytes, std::vector<std::string>& notes);

}  // namespace hashflood::detail
