#pragma once

#include <string>

#include <hashflood/detail/check/key_schema.hpp>
#include <hashflood/detail/io/key_file.hpp>

// The key files of a check. A line holds one key, with a tab between its fields. In a file that is named
// .hex, strings are hexadecimal.
namespace hashflood::detail::checking {

/// A line for each key, as a program reads them. No key may hold a line end, unless strings are hexadecimal.
std::string input_lines(const key_schema& schema, const key_list& keys, key_encoding encoding);

/// Gives the file's path. An empty folder stands for a temporary one. Both throw `input_error`.
std::string save_keys(const key_schema& schema, const key_list& keys, const std::string& folder,
                      std::string_view attack);
key_list load_keys(const key_schema& schema, const std::string& path);

}  // namespace hashflood::detail::checking
