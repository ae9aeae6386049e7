#pragma once

#include <string_view>

// Each says whether the input was accepted. A refusal is fine; a broken promise throws `std::logic_error`.
namespace hashflood::test {

/// The first byte chooses the reader's options. Accepted keys must survive writing and reading.
bool exercise_key_file(std::string_view input);

// The readers of `analyze`. Their keys must not depend on how a pipe splits the bytes.

/// The first byte chooses the field.
bool exercise_json_dump(std::string_view input);
/// The first line is the pattern.
bool exercise_pattern_dump(std::string_view input);
/// What follows a gzip header.
bool exercise_gzip_dump(std::string_view input);

/// An accepted result must render in every format, with no escape or script, and survive saving.
bool exercise_record(std::string_view input);

}  // namespace hashflood::test
