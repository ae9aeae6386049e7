// Runs the in-process check again and again on sound and faulty tables in turn, and counts wrong verdicts.
// Each run is a process of its own, so that seeds per process are fresh too, and has its own experiment seed.

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <iostream>

#include <hashflood/secret.hpp>

#include "support/run_program.hpp"
#include "zoo/zoo.hpp"

namespace hashflood::test {
namespace {

std::vector<specimen> specimens_that(bool pass) {
  std::vector<specimen> chosen;
  for (const std::vector<specimen>& group : {faults_and_twins(), fault_variants(), sound_tables()}) {
    std::copy_if(group.begin(), group.end(), std::back_inserter(chosen), [&](const specimen& each) {
      return each.check && check_report{.result = each.expected}.passed() == pass;
    });
  }
  return chosen;
}

specimen specimen_of_run(std::size_t run) {
  const std::vector<specimen> group = specimens_that(run % 2 == 0);
  return group[run / 2 % group.size()];
}

int run_one(std::size_t run, std::uint64_t seed) {
  const specimen tested = specimen_of_run(run);
  const check_report report = tested.check({.seed = experiment_seed{seed}, .key_folder = "."});
  std::cout << report;
  return report.result == tested.expected ? 0 : 1;
}

int run_all(std::size_t runs) {
  const std::string self = std::filesystem::read_symlink("/proc/self/exe");
  std::size_t false_alarms = 0;
  std::size_t misses = 0;
  std::vector<double> seconds;
  for (std::size_t run = 0; run < runs; ++run) {
    const std::vector<std::string> words{self, "--one", std::to_string(run),
                                         std::to_string(secret_source().next())};
    const auto start = std::chrono::steady_clock::now();
    const program_result result = run_program(words);
    seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    if (result.status != 0) {
      ++(run % 2 == 0 ? false_alarms : misses);
      std::cout << "wrong: " << specimen_of_run(run).name << " (--one " << run << " " << words[3] << ")\n"
                << result.out << result.err << std::flush;
    }
    if (seconds.size() % 100 == 0) {
      std::cout << seconds.size() << " runs" << std::endl;
    }
  }
  std::sort(seconds.begin(), seconds.end());
  std::cout << runs << " runs on " << specimens_that(true).size() << " sound and "
            << specimens_that(false).size() << " faulty tables: " << false_alarms << " false alarms, "
            << misses << " misses. Wall time of a run: median " << seconds[seconds.size() / 2]
            << " s, longest " << seconds.back() << " s.\n";
  return false_alarms + misses == 0 ? 0 : 1;
}

}  // namespace
}  // namespace hashflood::test

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() == 3 && words[0] == "--one") {
    return hashflood::test::run_one(std::strtoul(argv[2], nullptr, 10), std::strtoul(argv[3], nullptr, 10));
  }
  const std::size_t runs = words.size() == 1 ? std::strtoul(argv[1], nullptr, 10) : 0;
  if (runs == 0) {
    std::cerr << "usage: check_soak RUNS\n";
    return 2;
  }
  return hashflood::test::run_all(runs);
}
