#pragma once

#include <string>
#include <string_view>

#include <hashflood/detail/record/record.hpp>

// The stored form of a record, as docs/formats.md gives it.
namespace hashflood::detail {

inline constexpr unsigned record_version = 1;

/// Throws `input_error` for a result too large to be read back.
std::string write_record(const record& result);

/// Reads a record of any released version. Throws `input_error` for anything else.
record read_record(std::string_view text);

}  // namespace hashflood::detail
