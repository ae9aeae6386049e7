#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>

#include <hashflood/defenses.hpp>

using session_cache = std::unordered_map<std::uint64_t, std::string, hashflood::seeded_hash<std::uint64_t>>;
