#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

// The constants of a hash stand in its code. They are read as a fuzzer builds a dictionary.
namespace hashflood::detail {

/// The 64-bit words of an ELF file that look random: immediates in its code, and aligned words in its data.
/// Long tables of such words are left out; and, if more than `most_data_words` remain, those that no integer
/// instruction of the file refers to. Empty for any other file.
std::vector<std::uint64_t> constants_in(const std::string& path, std::size_t most_data_words);

struct constant_dictionary {
  std::vector<std::uint64_t> words;
  std::size_t left_out = 0;  ///< Past the limit.
};

/// The distinct constants of these files, those of the first files first. The run-time libraries of C and
/// C++ are left out. The last result is remembered.
const constant_dictionary& dictionary_of(std::span<const std::string> paths);

}  // namespace hashflood::detail
