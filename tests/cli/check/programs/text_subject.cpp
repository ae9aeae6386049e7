// text_subject HASH [slow | print]: puts the lines of standard input in a chained table, or prints their
// hashes. No catalogue knows the constants here. HASH is one of:
//   product     a secret seed, and products of two words, as in wyhash
//   elf         the hash of ELF symbol tables
//   narrow      a fixed hash with a state of 32 bits
//   pair        two integers around a tab: the first is mixed, and the second is only added
//   secret      SipHash
// With `slow` it also spends as long on each line as a shell would.

#include <cstring>
#include <iostream>
#include <random>
#include <string>
#include <string_view>
#include <unordered_set>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/siphash.hpp>

namespace {

std::uint64_t folded_product(std::uint64_t a, std::uint64_t b) {
  const hashflood::uint128 product = hashflood::uint128{a} * b;
  return hashflood::detail::low_half(product) ^ hashflood::detail::high_half(product);
}

std::uint64_t product_hash(std::string key, std::uint64_t state) {
  const std::size_t length = key.size();
  key.resize(length / 16 * 16 + 16);
  for (std::size_t at = 0; at < key.size(); at += 16) {
    state = folded_product(hashflood::detail::load<std::uint64_t>(&key[at]) ^ 0xB7E4C95D3A61F28B,
                           hashflood::detail::load<std::uint64_t>(&key[at + 8]) ^ state);
  }
  return state ^ length;
}

std::uint64_t elf_hash(std::string_view key) {
  std::uint32_t state = 0;
  for (const char byte : key) {
    state = (state << 4) + static_cast<unsigned char>(byte);
    state = (state ^ state >> 28 << 4) & 0x0FFFFFFF;
  }
  return state;
}

std::uint64_t narrow_hash(std::string_view key) {
  std::uint32_t state = 0x3C91D7A5;
  for (const char byte : key) {
    state = (state ^ static_cast<unsigned char>(byte)) * 0x6D2B79F5;
    state ^= state >> 13;
  }
  return state;
}

std::uint64_t pair_hash(const std::string& key) {
  const std::uint64_t first = std::strtoul(key.c_str(), nullptr, 10);
  const std::uint64_t second = std::strtoul(&key[key.find('\t') + 1], nullptr, 10);
  return (hashflood::detail::siphash<1, 3>({3, 4}, first) + second) * 0x6D2B79F5;
}

struct line_hash {
  std::string_view kind;
  std::uint64_t seed = std::random_device()();

  std::size_t operator()(const std::string& key) const {
    if (kind == "product" || kind == "secret") {
      return kind == "product" ? product_hash(key, seed) : hashflood::detail::siphash<1, 3>({seed, 0}, key);
    }
    if (kind == "pair") {
      return pair_hash(key);
    }
    return kind == "elf" ? elf_hash(key) : narrow_hash(key);
  }
};

}  // namespace

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  std::cin.tie(nullptr);
  const line_hash hash{argc > 1 ? argv[1] : "secret"};
  const std::string_view mode = argc > 2 ? argv[2] : "";
  std::unordered_set<std::string, line_hash> table(0, hash);
  volatile std::uint64_t busy = 1;
  for (std::string line; std::getline(std::cin, line);) {
    for (int turn = 0; mode == "slow" && turn < 3000; ++turn) {
      busy = busy * busy + 1;
    }
    if (mode == "print") {
      std::cout << hash(line) << '\n';
    } else {
      table.insert(line);
    }
  }
}
