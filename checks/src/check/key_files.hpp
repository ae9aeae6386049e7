#pragma once

#include <string>

#include <hashflood/detail/check/key_schema.hpp>

// The key files of a check. A line holds one key, with a tab between its fields. In a file that is named
// .hex, strings are hexadecimal.
namespace hashflood::detail::checking {

/// Gives the file's path. An empty folder stands for a temporary one. Both throw `input_error`.
std::string save_keys(const key_schema& schema, const key_list& keys, const std::string& folder,
                      std::string_view attack);
key_list load_keys(const key_schema& schema, const std::string& path);

}  // namespace hashflood::detail::checking
