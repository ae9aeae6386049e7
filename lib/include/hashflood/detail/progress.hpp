#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace hashflood::detail {

/// Hears now and then how far long work has come. It may be empty, and may be called from any thread.
using progress_listener =
    std::function<void(std::string_view activity, std::uint64_t done, std::uint64_t total)>;

}  // namespace hashflood::detail
