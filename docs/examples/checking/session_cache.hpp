#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>

using session_cache = std::unordered_map<std::uint64_t, std::string>;
