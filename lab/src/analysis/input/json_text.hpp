#pragma once

#include <cstddef>
#include <iterator>
#include <string_view>

#include <hashflood/detail/io/text_stream.hpp>
#include <hashflood/detail/limits.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail::analyzing {

/// Hands text to the JSON parser byte by byte. It counts lines, and limits what the parser holds at once.
class json_text {
 public:
  explicit json_text(std::string_view whole) : rest_(whole) {}
  explicit json_text(text_stream& stream) : stream_(&stream), rest_(stream.text()) {}

  class iterator {
   public:
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = char;

    explicit iterator(json_text* text = nullptr) : text_(text) {}

    char operator*() const { return text_->rest_.front(); }
    iterator& operator++() {
      text_->advance();
      return *this;
    }
    /// Only for a comparison with the end.
    bool operator==(const iterator& /*end*/) const {
      return !text_->has_byte() || (text_->ends_at_line_end && **this == '\n');
    }

   private:
    json_text* text_;
  };

  /// The line of the last byte that was no white space.
  std::size_t line() const { return token_line_; }
  /// The parser has handed over a value, and holds it no longer.
  void note_value() { held_bytes_ = 0; }

  /// False at the end of the text.
  bool skip_space() {
    for (; has_byte() && is_space(rest_.front()); note_value()) {
      advance();
    }
    return has_byte();
  }

  /// Skips the spaces before it.
  bool is_at_line_end() {
    for (; has_byte() && rest_.front() != '\n' && is_space(rest_.front()); note_value()) {
      advance();
    }
    return !has_byte() || rest_.front() == '\n';
  }

  /// Gives the number of commas in what it skipped.
  std::size_t skip_line() {
    std::size_t commas = 0;
    for (; has_byte() && rest_.front() != '\n'; note_value()) {
      commas += rest_.front() == ',' ? 1U : 0U;
      advance();
    }
    return commas;
  }

  bool ends_at_line_end = false;

 private:
  static bool is_space(char byte) { return byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t'; }

  bool has_byte() {
    while (rest_.empty() && stream_ != nullptr && !stream_->has_ended()) {
      stream_->consume(stream_->text().size());
      stream_->read_more();
      rest_ = stream_->text();
    }
    return !rest_.empty();
  }

  void advance() {
    line_ += rest_.front() == '\n' ? 1U : 0U;
    token_line_ = is_space(rest_.front()) ? token_line_ : line_;
    rest_.remove_prefix(1);
    if (++held_bytes_ > limits::document_part_bytes) {
      refuse_line(line_,
                  "past the limit of " + with_commas(limits::document_part_bytes) + " bytes per JSON value");
    }
  }

  text_stream* stream_ = nullptr;
  std::string_view rest_;
  std::size_t line_ = 1;
  std::size_t token_line_ = 1;
  std::size_t held_bytes_ = 0;
};

}  // namespace hashflood::detail::analyzing
