#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

// Reading JSON that anyone may have written. Every fault is an `input_error` that names the field.
namespace hashflood::detail {

/// Refuses nesting past the limit, and reads the bare NaN and Infinity that Google Benchmark writes as null.
nlohmann::json parse_json(std::string_view text);

[[noreturn]] void refuse_field(std::string_view name, std::string_view fault);

const nlohmann::json& field_of(const nlohmann::json& object, std::string_view name);
std::string text_field(const nlohmann::json& object, std::string_view name);
std::uint64_t whole_field(const nlohmann::json& object, std::string_view name);
bool switch_field(const nlohmann::json& object, std::string_view name);
const nlohmann::json& list_field(const nlohmann::json& object, std::string_view name, std::size_t most_items);

}  // namespace hashflood::detail
