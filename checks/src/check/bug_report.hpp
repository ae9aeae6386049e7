#pragma once

#include <string>

#include "check/runner.hpp"

namespace hashflood::detail::checking {

std::string bug_report(const attack_entry& attack, const evidence& found);

/// Saves the keys in `folder`, or if that is empty in a temporary folder of this user's. Gives the path.
/// Strings that do not fit a line are written in hexadecimal, under a name that ends in `.hex`.
std::string save_keys(const key_schema& schema, const key_list& keys, const std::string& folder,
                      std::string_view attack);

/// Reads what `save_keys` wrote, with duplicates. Throws `input_error`.
key_list load_keys(const key_schema& schema, const std::string& path);

}  // namespace hashflood::detail::checking
