#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <hashflood/check_report.hpp>

// Counts the instructions of each operation in a host that runs under valgrind. Its tool exp-bbv counts them
// in half the time that Callgrind takes.
//
// Asking valgrind for a total takes about 0.1 ms, and a check needs a million readings. But the tool lives in
// the host's address space, so the host reads the total where the tool keeps it. The manual does not say
// where that is. The host finds the word by experiment, and uses it only if it counts known code exactly;
// otherwise the meter does not serve.
namespace hashflood::detail::checking {

std::string valgrind_host_obstacle();
std::vector<std::string> valgrind_host_words(unsigned process);

void find_valgrind_total();
bool has_valgrind_total();
std::uint64_t read_valgrind_total(const work_counter& unused);

}  // namespace hashflood::detail::checking
