#include "check/meters/valgrind_host.hpp"

#include <cstdio>
#include <sstream>

#include <dlfcn.h>
#include <sys/auxv.h>
#include <unistd.h>

#include "check/meters/valgrind.hpp"
#include "check/table/heap_size.hpp"

namespace hashflood::detail::checking {
namespace {

using shared_word = const volatile std::uint64_t;

shared_word* valgrind_total = nullptr;

template <int Instructions>
[[gnu::noinline]] void do_nothing_for() {
  asm volatile(".rept %c0\n nop\n .endr" : : "i"(Instructions));
}

[[gnu::noinline]] std::uint64_t rise_during(shared_word* word, void (*work)()) {
  asm volatile("" : "+r"(work));  // The compiler must not make a copy of this function for each kind of work.
  const std::uint64_t before = *word;
  work();
  return *word - before;
}

bool counts_instructions(shared_word* word) {
  if (rise_during(word, do_nothing_for<32>) == 0) {
    return false;
  }
  // The first call of each function also makes valgrind translate it.
  rise_during(word, do_nothing_for<64>);
  rise_during(word, do_nothing_for<256>);
  const std::uint64_t least = rise_during(word, do_nothing_for<32>);
  return rise_during(word, do_nothing_for<64>) == least + 32 &&
         rise_during(word, do_nothing_for<256>) == least + 224;
}

std::string dynamic_loader() {
  Dl_info loader{};
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel gives the address as a number.
  return dladdr(reinterpret_cast<void*>(getauxval(AT_BASE)), &loader) != 0 ? loader.dli_fname : "";
}

}  // namespace

std::string valgrind_host_obstacle() {
  if (is_sanitized()) {
    return "valgrind cannot run a program that is built with a sanitizer";
  }
  return valgrind_path().empty() ? "valgrind is not installed" : "";
}

// Valgrind lays out addresses alike in each run, so a seed from an address would look constant. A program
// that the dynamic loader starts lies elsewhere, as do its heap and its libraries.
std::vector<std::string> valgrind_host_words(unsigned process) {
  std::vector<std::string> words{
      valgrind_path(), "--command-line-only=yes", "--log-file=/dev/null", "--vgdb=no",
      "--read-inline-info=no", "--tool=exp-bbv", "--instr-count-only=yes", "--bb-out-file=/dev/null",
      // The tool also counts within intervals. Short ones keep that count from being taken for the total.
      "--interval-size=20000", "--"};
  if (const std::string loader = dynamic_loader(); process % 2 == 0 && !loader.empty()) {
    words.push_back(loader);
  }
  return words;
}

// Valgrind's own heap is anonymous memory that may be read, written and executed.
void find_valgrind_total() {
  static bool has_looked = false;
  if (std::exchange(has_looked, true)) {
    return;
  }
  std::istringstream mappings(read_process_file(getpid(), "maps"));
  for (std::string line; std::getline(mappings, line);) {
    void* start = nullptr;
    void* end = nullptr;
    if (line.find(" rwxp 00000000 00:00 0") == std::string::npos ||
        std::sscanf(line.c_str(), "%p-%p", &start, &end) != 2) {
      continue;
    }
    for (const auto* word = static_cast<shared_word*>(start); word < end; ++word) {
      // Starting a program takes more than the one. The other is where valgrind's pointers begin.
      constexpr std::uint64_t fewest = 50'000;
      constexpr std::uint64_t most = std::uint64_t{1} << 36;
      if (*word - fewest < most && counts_instructions(word)) {
        valgrind_total = word;
        return;
      }
    }
  }
}

bool has_valgrind_total() { return valgrind_total != nullptr; }

std::uint64_t read_valgrind_total(const work_counter& /*unused*/) { return *valgrind_total; }

}  // namespace hashflood::detail::checking
