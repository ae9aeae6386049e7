#include "constants/code_constants.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <cstring>
#include <fstream>
#include <set>
#include <string_view>

#include <elf.h>

namespace hashflood::detail {
namespace {

using word_list = std::vector<std::uint64_t>;

template <class Plain>
Plain plain_at(std::string_view bytes, std::size_t offset) {
  Plain value{};
  if (offset <= bytes.size() && bytes.size() - offset >= sizeof value) {
    std::memcpy(&value, bytes.data() + offset, sizeof value);
  }
  return value;
}

/// A random word passes 99 times in 100. Text, addresses, masks and small numbers do not.
bool looks_random(std::uint64_t word) {
  if (std::popcount(word) < 20 || std::popcount(word) > 44) {
    return false;
  }
  std::bitset<256> seen;
  int blanks = 0;
  int letters = 0;
  for (const unsigned char byte : std::bit_cast<std::array<unsigned char, 8>>(word)) {
    seen.set(byte);
    blanks += byte == 0 || byte == 0xFF ? 1 : 0;
    letters += byte == 0 || byte == '\n' || byte == '\t' || (byte >= ' ' && byte <= '~') ? 1 : 0;
  }
  return seen.count() >= 7 && blanks <= 1 && letters < 8;
}

/// MOV r64, imm64 is REX.W, then B8 plus the register. `used` gets the addresses that instructions on 64-bit
/// integers take relative to their own.
void read_x86_code(std::string_view code, std::uint64_t address, word_list& words, word_list& used) {
  constexpr std::string_view takes_memory = "\x03\x2B\x33\x8B\x8D\xF7";  // ADD, SUB, XOR, MOV, LEA, MUL
  for (std::size_t at = 0; at + 10 <= code.size(); ++at) {
    if ((code[at] & 0xF8) != 0x48) {
      continue;
    }
    if ((code[at + 1] & 0xF8) == 0xB8) {
      words.push_back(plain_at<std::uint64_t>(code, at + 2));
    } else if ((code[at + 2] & 0xC7) == 5 && takes_memory.find(code[at + 1]) != std::string_view::npos) {
      used.push_back(address + at + 7 + static_cast<std::uint64_t>(plain_at<std::int32_t>(code, at + 3)));
    }
  }
}

/// MOVZ sets 16 bits of a register and clears the rest, and each MOVK sets 16 more.
void read_aarch64_code(std::string_view code, word_list& words) {
  std::array<std::uint64_t, 32> registers{};
  for (std::size_t at = 0; at + 4 <= code.size(); at += 4) {
    const auto instruction = plain_at<std::uint32_t>(code, at);
    const bool keeps = instruction >> 23 == 0x1E5;
    if (keeps || instruction >> 23 == 0x1A5) {
      const unsigned shift = 16 * (instruction >> 21 & 3);
      std::uint64_t& value = registers.at(instruction & 31);
      value = (keeps ? value & ~(std::uint64_t{0xFFFF} << shift) : 0) |
              std::uint64_t{instruction >> 5 & 0xFFFF} << shift;
      words.push_back(value);
    }
  }
}

/// Runs of random words in a file's data, and of those the ones that its code uses as integers.
struct data_words {
  word_list all;
  word_list used;
};

/// The secret of XXH3 has 24 words. Far longer runs are tables for CRCs, ciphers and mathematics.
void read_data(std::string_view data, std::uint64_t address, const word_list& used, data_words& words) {
  constexpr std::size_t longest_run = 48;
  word_list run;
  std::uint64_t run_start = 0;
  for (std::size_t at = -address % 8, gap = 0; at < data.size() + 16; at += 8) {
    const auto word = plain_at<std::uint64_t>(data, at);
    gap = looks_random(word) ? 0 : gap + 1;
    if (gap == 0) {
      run_start = run.empty() ? address + at : run_start;
      run.push_back(word);
    } else if (gap == 2 && !run.empty()) {
      run.resize(run.size() <= longest_run ? run.size() : 0);
      words.all.insert(words.all.end(), run.begin(), run.end());
      const auto next_use = std::lower_bound(used.begin(), used.end(), run_start);
      if (next_use != used.end() && *next_use + 8 < address + at) {
        words.used.insert(words.used.end(), run.begin(), run.end());
      }
      run.clear();
    }
  }
}

std::string bytes_of(std::ifstream& file, std::uint64_t offset, std::uint64_t size) {
  constexpr std::uint64_t most_bytes = std::uint64_t{256} << 20;
  std::string bytes(std::min(size, most_bytes), '\0');
  file.clear();
  file.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes));
  bytes.resize(static_cast<std::size_t>(file.gcount()));
  return bytes;
}

/// They hold no hash that a constant breaks, and the doubles of libm outnumber the words of most programs.
bool is_runtime_library(std::string_view path) {
  constexpr std::array names{"/ld-linux", "/libc.so", "/libm.so", "/libgcc_s.so", "/libstdc++.so"};
  return std::ranges::any_of(names,
                             [&](const char* name) { return path.find(name) != std::string_view::npos; });
}

}  // namespace

// The file is read, and not the memory of a process, which may hold secrets.
std::vector<std::uint64_t> constants_in(const std::string& path, std::size_t most_data_words) {
  std::ifstream file(path, std::ios::binary);
  const auto header = plain_at<Elf64_Ehdr>(bytes_of(file, 0, sizeof(Elf64_Ehdr)), 0);
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_ident[EI_CLASS] != ELFCLASS64) {
    return {};
  }
  const std::string sections = bytes_of(file, header.e_shoff, header.e_shnum * sizeof(Elf64_Shdr));
  const auto section_at = [&](std::size_t index) {
    return plain_at<Elf64_Shdr>(sections, index * sizeof(Elf64_Shdr));
  };
  const std::string names =
      bytes_of(file, section_at(header.e_shstrndx).sh_offset, section_at(header.e_shstrndx).sh_size);
  word_list words;
  word_list used;
  std::size_t code_bytes = 0;
  for (std::size_t index = 0; index < header.e_shnum; ++index) {
    if (const Elf64_Shdr section = section_at(index); (section.sh_flags & SHF_EXECINSTR) != 0) {
      const std::string code = bytes_of(file, section.sh_offset, section.sh_size);
      header.e_machine == EM_AARCH64 ? read_aarch64_code(code, words)
                                     : read_x86_code(code, section.sh_addr, words, used);
      code_bytes += code.size();
    }
  }
  std::sort(used.begin(), used.end());
  data_words data;
  for (std::size_t index = 0; index < header.e_shnum; ++index) {
    const Elf64_Shdr section = section_at(index);
    const std::string_view name = names.c_str() + std::min<std::size_t>(section.sh_name, names.size());
    // A file of nothing but data, such as Unicode's tables, holds no hash.
    if ((name.starts_with(".rodata") || name.starts_with(".data")) && section.sh_size < 1024 * code_bytes) {
      read_data(bytes_of(file, section.sh_offset, section.sh_size), section.sh_addr, used, data);
    }
  }
  // Most of many such words are parts of tables, or floating-point numbers.
  const word_list& likely = data.all.size() <= most_data_words ? data.all : data.used;
  words.insert(words.end(), likely.begin(), likely.end());
  std::set<std::uint64_t> seen;
  std::erase_if(words, [&](std::uint64_t word) { return !looks_random(word) || !seen.insert(word).second; });
  return words;
}

const constant_dictionary& dictionary_of(std::span<const std::string> paths) {
  constexpr std::size_t most_words = 4096;
  thread_local std::vector<std::string> remembered_paths;
  thread_local constant_dictionary remembered;
  if (!std::ranges::equal(paths, remembered_paths)) {
    remembered_paths.assign(paths.begin(), paths.end());
    remembered = {};
    std::set<std::uint64_t> seen;
    for (const std::string& path : paths) {
      if (is_runtime_library(path)) {
        continue;
      }
      for (const std::uint64_t word : constants_in(path, &path == paths.data() ? 1024 : 64)) {
        if (seen.insert(word).second) {
          remembered.words.push_back(word);
        }
      }
    }
    remembered.words.resize(std::min(seen.size(), most_words));
    remembered.left_out = seen.size() - remembered.words.size();
  }
  return remembered;
}

}  // namespace hashflood::detail
