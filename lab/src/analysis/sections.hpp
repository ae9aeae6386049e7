#pragma once

#include <string>

#include "analysis/search.hpp"

// The parts of the record that `analyze_dump` gives.
namespace hashflood::detail::analyzing {

/// The files' names, and what their readers have to say.
section input_section(const key_dump& dump);

/// What was found, in one sentence.
std::string flood_sentence(const collision& flood, std::size_t distinct_keys);
section flood_section(const search_result& result, const key_dump& dump, key_encoding spelling);

std::string collapse_sentence(const search_result& result);
section collapse_section(const search_result& result);

/// The catalogue's hashes, by how evenly they spread the keys.
section ranking_section(const dump_keys& keys, const analysis_request& request);

section tried_section(const search_result& result);

}  // namespace hashflood::detail::analyzing
