#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/io/key_file.hpp>

namespace hashflood::detail::tracing {

/// Each operation gets a picture, and nobody reads more.
inline constexpr std::size_t most_operations = 200;
inline constexpr std::uint64_t most_script_bytes = std::uint64_t{16} << 20;

enum class verb : std::uint8_t { insert, find, erase };

std::string_view name_of(verb action);

struct operation_step {
  verb action = verb::insert;
  std::size_t key = 0;  ///< Indexes `script::keys`.
};

struct script {
  key_list keys;                     ///< Distinct, in the order of their first use.
  std::vector<std::string> names{};  ///< Each key as a picture shows it.
  std::vector<operation_step> steps{};
  std::vector<std::string> notes{};  ///< What the reader skipped or converted.
};

/// Reads a key file whose lines may start with "insert", "find" or "erase". Throws `content_error`.
script read_script(byte_source& source, const key_file_options& options);

}  // namespace hashflood::detail::tracing
