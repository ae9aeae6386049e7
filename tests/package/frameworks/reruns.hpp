#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>

#include <hashflood/checks.hpp>
#include <hashflood/sip_hash.hpp>

// A seed per process passes only if fresh processes reach the check. An earlier test leaves a mark in a file
// each time that it runs.
namespace consumer {

inline void leave_a_mark(const std::string& file) { std::ofstream(file, std::ios::app) << 'x'; }

inline std::uintmax_t marks_in(const std::string& file) {
  const std::uintmax_t marks = std::filesystem::file_size(file);
  std::filesystem::remove(file);
  return marks;
}

inline bool finds_a_seed_per_process() {
  static const hashflood::sip_hash<int> hash;
  const hashflood::check_report report =
      hashflood::check_flooding<int>(hash, hashflood::check_options{.attacks = {{"learned-collisions"}}});
  return report.passed() && report.basis == hashflood::pass_basis::seed_per_process;
}

}  // namespace consumer
