// Runs the in-process check again and again on the tables of the test suite, and counts wrong verdicts. Each
// run is a process of its own, so that seeds per process are fresh too, and has its own experiment seed.

#include <algorithm>
#include <filesystem>
#include <iostream>

#include <hashflood/secret.hpp>

#include "support/run_program.hpp"
#include "zoo/zoo.hpp"

namespace hashflood::test {
namespace {

std::vector<specimen> specimens_named(const std::string& start) {
  std::vector<specimen> chosen;
  for (const std::vector<specimen>& group : {faults_and_twins(), fault_variants(), sound_tables()}) {
    std::copy_if(group.begin(), group.end(), std::back_inserter(chosen),
                 [&](const specimen& each) { return each.check && each.name.starts_with(start); });
  }
  return chosen;
}

int run_one(const std::string& name, std::uint64_t seed) {
  const specimen tested = specimens_named(name).at(0);
  const check_report report = tested.check({.seed = experiment_seed{seed}, .key_folder = "."});
  std::cout << report;
  return report.result == tested.expected ? 0 : 1;
}

int run_all(const std::vector<specimen>& specimens, std::size_t runs) {
  const std::string self = std::filesystem::read_symlink("/proc/self/exe");
  std::size_t wrong = 0;
  for (std::size_t run = 0; run < runs; ++run) {
    const std::string& name = specimens[run % specimens.size()].name;
    const std::string seed = std::to_string(secret_source().next());
    if (const program_result result = run_program({self, "--one", name, seed}); result.status != 0) {
      ++wrong;
      std::cout << "wrong: --one " << name << " " << seed << "\n" << result.out << result.err << std::flush;
    }
  }
  std::cout << "Wrong in " << wrong << " of " << runs << " runs. Tables: " << specimens.size() << ".\n";
  return wrong == 0 ? 0 : 1;
}

}  // namespace
}  // namespace hashflood::test

// NOLINTNEXTLINE(bugprone-exception-escape): an exception fails the run, as it should.
int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() == 3 && words[0] == "--one") {
    return hashflood::test::run_one(words[1], std::strtoul(argv[3], nullptr, 10));
  }
  const std::size_t runs = words.size() == 1 || words.size() == 2 ? std::strtoul(argv[1], nullptr, 10) : 0;
  const auto specimens = hashflood::test::specimens_named(words.size() == 2 ? words[1] : "");
  if (runs == 0 || specimens.empty()) {
    std::cerr << "usage: check_soak RUNS [START_OF_A_NAME]\n";
    return 2;
  }
  return hashflood::test::run_all(specimens, runs);
}
