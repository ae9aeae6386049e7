// subject HASH [REACTION [DELAY]]: puts the integers of standard input in a chained table.
// HASH is identity, constant-seed, clock-seed, secret, none or odd-size (a constant seed and 787 buckets).
// It may also be small-identity (a secret only from 2^31 on), narrow (the identity; it rejects larger keys),
// no-round-keys (a secret; it rejects multiples of 2^32) or second-field (the identity of that field alone).
// REACTION to a long chain is refuse, abort, hog, hang or quit; or it is `print`, and the program prints
// hashes instead. It spends DELAY milliseconds of CPU time before it reacts.

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include <unistd.h>

#include <hashflood/detail/siphash.hpp>

namespace {

void react(std::string_view reaction, long delay) {
  while (delay > 0 && std::clock() < delay * (CLOCKS_PER_SEC / 1000)) {
  }
  if (reaction == "refuse" || reaction == "quit") {
    std::fputs("too many collisions\n", stderr);
    std::exit(reaction == "refuse" ? 65 : 0);
  }
  if (reaction == "abort") {
    std::abort();
  }
  if (reaction == "hog") {
    const std::string ballast(std::size_t{400} << 20, 'x');
    write(STDOUT_FILENO, ballast.data(), 1) == 1 ? void()
                                                 : std::abort();  // An opaque use, or Clang drops it.
    pause();
  }
  if (reaction == "hang") {
    pause();
  }
}

std::uint64_t key_in(const char* line, std::string_view kind) {
  const char* tab = kind == "second-field" ? std::strchr(line, '\t') : nullptr;
  const std::uint64_t key = std::strtoul(tab != nullptr ? tab : line, nullptr, 10);
  if ((kind == "narrow" && key >> 31 != 0) || (kind == "no-round-keys" && key << 32 == 0)) {
    std::exit(2);
  }
  return key;
}

bool is_unhashed(std::uint64_t key, std::string_view kind) {
  return kind == "identity" || kind == "narrow" || kind == "second-field" ||
         (kind == "small-identity" && key >> 31 == 0);
}

}  // namespace

int main(int argc, char** argv) {
  const std::string_view kind = argc > 1 ? argv[1] : "secret";
  const std::string_view reaction = argc > 2 ? argv[2] : "";
  const long delay = argc > 3 ? std::atol(argv[3]) : 0;
  std::uint64_t seed = kind == "clock-seed" ? static_cast<std::uint64_t>(std::time(nullptr)) : 1;
  seed = kind.ends_with("-seed") || kind == "odd-size" ? seed : std::random_device()();
  std::vector<std::vector<std::uint64_t>> buckets(kind == "odd-size" ? 787 : 2048);
  buckets.resize(kind == "none" ? 1 : buckets.size());
  for (std::string line(64, '\0'); std::fgets(line.data(), 64, stdin) != nullptr;) {
    const std::uint64_t key = key_in(line.c_str(), kind);
    const std::uint64_t hash =
        is_unhashed(key, kind) ? key : hashflood::detail::siphash<1, 3>({seed, 0}, key);
    if (reaction == "print") {
      std::puts(std::to_string(hash).c_str());
      continue;
    }
    std::vector<std::uint64_t>& chain = buckets[hash % buckets.size()];
    if (chain.size() > 100) {
      react(reaction, delay);
    }
    if (std::find(chain.begin(), chain.end(), key) == chain.end()) {
      chain.push_back(key);
    }
  }
}
