#pragma once

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/hashes/structure.hpp>

// What the rows of the attack catalogue need of a subject, and makers of the rows that are alike.
namespace hashflood::detail {

inline constexpr subject_need in_process{
    "a check in process", [](const checking::subject_abilities& can) { return !can.is_program; }};
inline constexpr subject_need several_fields{
    "a check in process, or keys with fields",
    [](const checking::subject_abilities& can) { return !can.is_program || can.reads_fields; }};
inline constexpr subject_need lookups{"lookups",
                                      [](const checking::subject_abilities& can) { return can.finds; }};
inline constexpr subject_need erasing{"erasing",
                                      [](const checking::subject_abilities& can) { return can.erases; }};
inline constexpr subject_need iteration{"iteration",
                                        [](const checking::subject_abilities& can) { return can.iterates; }};
inline constexpr subject_need draining{"erasing by iterator",
                                       [](const checking::subject_abilities& can) { return can.drains; }};
inline constexpr subject_need bucket_count{
    "a bucket count", [](const checking::subject_abilities& can) { return can.counts_buckets; }};
inline constexpr subject_need hash_values{"hash values",
                                          [](const checking::subject_abilities& can) { return can.hashes; }};
inline constexpr subject_need hash_command{
    "a hash command", [](const checking::subject_abilities& can) { return can.hashes && can.is_program; }};

inline constexpr const char* is_a_crc = "the hash is a CRC, which is linear over GF(2) from any start value";

std::function<checking::attack_planner> from_recipes(recipe_maker* make);

attack_entry blocks(std::string_view name, const std::vector<std::uint64_t>& multipliers, unsigned bits = 64);
attack_entry thue_morse(std::string_view name, unsigned bits);
attack_entry crc_row(std::string_view name, const std::string& title, std::uint32_t generator);
attack_entry differential(std::string_view name, const std::string& title, block_function function);
attack_entry across_fields(std::string_view name, std::string summary,
                           std::function<checking::attack_planner> plan, std::string cause,
                           bool (*suits)(const key_schema&), const subject_need& needs = several_fields);
attack_entry experiment(std::string_view name, std::string summary);

}  // namespace hashflood::detail
