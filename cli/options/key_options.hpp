#pragma once

#include <vector>

#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/fixed_hash.hpp>
#include <hashflood/key_rules.hpp>

#include "command.hpp"

namespace hashflood::cli {

option key_bits_option();

/// --key-bits, --alphabet, --min-length, --max-length, --prefix and --suffix.
std::vector<option> key_rule_options();
key_rules key_rules_from(const arguments& given);

option encoding_option();
detail::key_encoding encoding_from(const arguments& given);

/// --encoding, --column, --delimiter and --header.
std::vector<option> key_file_flags();

/// For keys that are read as text.
detail::key_file_options key_file_options_from(const arguments& given);

/// Without --key-bits, keys are as wide as the hash takes them.
detail::key_file_options key_file_options_from(const arguments& given, const fixed_hash& hash);

}  // namespace hashflood::cli
