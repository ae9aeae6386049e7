#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include <hashflood/error.hpp>

namespace hashflood::detail {

/// A fault in what a file holds. Its message does not name the file; `naming_input` adds that.
class content_error : public input_error {
 public:
  using input_error::input_error;
};

/// Throws `content_error` as "line N: cause".
[[noreturn]] void refuse_line(std::size_t line, std::string_view cause);

/// How messages call the file.
std::string input_name(const std::filesystem::path& path);

template <std::invocable Read>
auto naming_input(const std::filesystem::path& path, Read read) {
  try {
    return read();
  } catch (const content_error& error) {
    throw input_error(input_name(path) + ", " + error.what());
  }
}

class byte_source {
 public:
  byte_source() = default;
  byte_source(const byte_source&) = delete;
  byte_source& operator=(const byte_source&) = delete;
  virtual ~byte_source() = default;

  /// Waits only for the first byte, so that a pipe is read as it is written. Gives 0 at the end.
  virtual std::size_t read(std::span<char> into) = 0;
};

/// Counts bytes, and throws `content_error` as soon as they are too many.
class byte_limit {
 public:
  explicit byte_limit(std::uint64_t most) : most_(most) {}
  void count(std::uint64_t bytes);

 private:
  std::uint64_t most_;
  std::uint64_t counted_ = 0;
};

/// A file, or standard input for "-".
class file_source final : public byte_source {
 public:
  file_source(const std::filesystem::path& path, std::uint64_t most_bytes);
  file_source(const file_source&) = delete;
  file_source& operator=(const file_source&) = delete;
  ~file_source() override;

  std::size_t read(std::span<char> into) override;

 private:
  int descriptor_ = 0;
  byte_limit limit_;
};

class memory_source final : public byte_source {
 public:
  /// Tests lower `most_per_read`, to split the bytes as a pipe might.
  explicit memory_source(std::string_view bytes, std::size_t most_per_read = std::string_view::npos)
      : rest_(bytes), most_per_read_(most_per_read) {}

  std::size_t read(std::span<char> into) override;

 private:
  std::string_view rest_;
  std::size_t most_per_read_;
};

/// Reads once, onto the end of `bytes`. False at the end.
bool append_from(byte_source& source, std::string& bytes);

/// All the bytes of a file. Stops with `input_error` as soon as the limit is passed.
std::string read_file(const std::filesystem::path& path, std::uint64_t most_bytes);

}  // namespace hashflood::detail
