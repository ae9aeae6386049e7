// Hash functions alone, checked from a plain main(), which fresh processes run again from its start.

#include <iostream>

#include <hashflood/checks.hpp>
#include <hashflood/sip_hash.hpp>

int main(int argc, char** argv) {
  using hashflood::outcome;
  const hashflood::check_options options{.key_folder = argc > 1 ? argv[1] : ""};
  const hashflood::check_report fixed =
      hashflood::check_flooding<std::int64_t>(std::hash<std::int64_t>(), options);
  std::cout << fixed;
  if (fixed.result != outcome::floods) {
    return 1;
  }
  const hashflood::check_report per_process =
      hashflood::check_flooding<std::int64_t>(hashflood::sip_hash<std::int64_t>(), options);
  std::cout << per_process;
  return per_process.result == outcome::resists ? 0 : 1;
}
