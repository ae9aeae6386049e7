#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <hashflood/detail/io/text_stream.hpp>
#include <hashflood/detail/limits.hpp>
#include <hashflood/keys.hpp>

// The key file format of docs/formats.md.
namespace hashflood::detail {

/// How a string key is spelt on its line. Integers are written in decimal under both.
enum class key_encoding { text, hex };

struct key_file_options {
  key_kind kind = key_kind::integer;
  key_encoding encoding = key_encoding::text;
  unsigned key_bits = 64;
  std::optional<std::string> column{};  ///< A heading, or a number from 1. Makes the file CSV or TSV.
  std::optional<char> delimiter{};      ///< Unset: detected.
  bool header = false;                  ///< The first row is no key, though it could be one.
  bool wraps_negatives = true;          ///< Into two's complement. Otherwise they are refused.
  std::uint64_t most_keys = limits::keys_in_memory;
};

struct key_file {
  key_list keys;                   ///< In the file's order, with duplicates.
  std::vector<std::string> notes;  ///< What the reader skipped or converted; show them to the user.
};

struct keys_with_lines {
  key_list keys;
  std::vector<std::size_t> lines;  ///< Of each key, from 1.
};

inline key_list no_keys(key_kind kind) {
  return kind == key_kind::integer ? key_list(integer_keys()) : string_keys();
}

/// Onto the end of `to`.
void move_keys(keys_with_lines& from, key_list& to);

/// Reads in constant memory. It hands over the keys so far whenever it has to wait for more text, and `take`
/// may move them away. Throws `content_error` with the line and the cause.
void stream_key_file(text_stream& text, const key_file_options& options, std::vector<std::string>& notes,
                     const std::function<void(keys_with_lines&)>& take);

/// Throws `content_error` for a string key that is too long.
void require_key_size(std::size_t bytes, std::size_t line);

key_file read_keys(byte_source& source, const key_file_options& options);
key_file parse_key_file(std::string_view bytes, const key_file_options& options);

/// "-" is standard input.
key_file read_key_file(const std::filesystem::path& path, const key_file_options& options);

void append_key_lines(std::string& out, std::span<const uint128> keys);

/// Throws `input_error` for a key that would not read back as written, which `key_encoding::hex` cures.
void append_key_lines(std::string& out, std::span<const std::string> keys, key_encoding encoding);

/// One key as a file spells it, though it may not fit on a line.
std::string spelt(const key_list& keys, std::size_t index, key_encoding encoding);

std::string key_lines(const key_list& keys, key_encoding encoding);

/// Whether every key would read back as written under `key_encoding::text`.
bool fits_text_lines(std::span<const std::string> keys);

}  // namespace hashflood::detail
