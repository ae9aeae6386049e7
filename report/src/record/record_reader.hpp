#pragma once

#include <nlohmann/json_fwd.hpp>

#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail {

/// `read_record` for JSON that is already parsed.
record record_from(const nlohmann::json& document);

}  // namespace hashflood::detail
