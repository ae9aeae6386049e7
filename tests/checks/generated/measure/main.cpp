// Measures how often the in-process check is wrong about generated subjects. Each is checked in a process of
// its own, so that seeds per process are fresh too. Its number is also the check's experiment seed.
#include <algorithm>
#include <filesystem>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include <sys/resource.h>

#include <hashflood/detail/text.hpp>

#include "checked.hpp"
#include "checks/generated/subjects/proof.hpp"
#include "support/run_program.hpp"

namespace hashflood::test::generated {
namespace {

design design_of(const std::string& kind, std::uint64_t number) {
  return kind == "sound" ? sound_design(number) : floodable_design(number);
}

/// No verdict at all is wrong for either kind.
int check_one(const std::string& kind, std::uint64_t number) {
  const design plan = design_of(kind, number);
  const check_report report = check_design(plan, {.seed = experiment_seed{number}, .key_folder = "."});
  std::cout << describe(plan) << "\n" << report;
  return report.passed() != plan.is_floodable() && report.result != outcome::could_not_measure ? 0 : 1;
}

double cpu_seconds_of_children() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

std::string_view group_of(const design& plan) {
  return plan.is_floodable() ? name_of(plan.flaw) : name_of(plan.policy);
}

struct tally {
  std::size_t checked = 0;
  std::size_t wrong = 0;
};

int check_many(const std::string& kind, std::uint64_t first, std::uint64_t count) {
  std::map<std::string_view, tally> groups;
  std::vector<double> seconds;
  std::size_t wrong = 0;
  for (std::uint64_t number = first; number < first + count; ++number) {
    const design plan = design_of(kind, number);
    if (plan.is_floodable() && !try_to_flood(plan, number).holds()) {
      std::cout << "left out, for want of a proof: " << number << ", " << describe(plan) << std::endl;
      continue;
    }
    const double before = cpu_seconds_of_children();
    const program_result run =
        run_program({std::filesystem::read_symlink("/proc/self/exe"), kind, std::to_string(number)});
    seconds.push_back(cpu_seconds_of_children() - before);
    if (constexpr double slow_seconds = 3; seconds.back() > slow_seconds) {
      std::cout << "slow: " << number << ", " << seconds.back() << " s, " << describe(plan) << std::endl;
    }
    tally& group = groups[group_of(plan)];
    ++group.checked;
    if (run.status != 0) {
      ++group.wrong;
      ++wrong;
      std::cout << "wrong: " << number << ", " << run.out << run.err << std::endl;
    }
  }
  for (const auto& [name, group] : groups) {
    std::cout << name << ": wrong on " << group.wrong << " of " << group.checked << "\n";
  }
  if (seconds.empty()) {
    return 1;
  }
  std::sort(seconds.begin(), seconds.end());
  std::cout << "Wrong on " << wrong << " of " << seconds.size() << " " << kind
            << " subjects. CPU time per check: median " << seconds[seconds.size() / 2]
            << " s, 99th percentile " << seconds[seconds.size() * 99 / 100] << " s.\n";
  return wrong == 0 ? 0 : 1;
}

int run(const std::vector<std::string>& words) {
  std::vector<std::uint64_t> numbers;
  for (const std::string& word : words) {
    if (const auto number = detail::parse_unsigned(word); number && *number <= detail::low_mask(63)) {
      numbers.push_back(detail::low_half(*number));
    }
  }
  if (numbers.empty() || numbers.size() > 2 || words.size() != numbers.size() + 1 ||
      (words[0] != "sound" && words[0] != "floodable")) {
    std::cerr << "usage: check_generated sound|floodable FIRST [COUNT]\n";
    return 2;
  }
  return numbers.size() == 1 ? check_one(words[0], numbers[0]) : check_many(words[0], numbers[0], numbers[1]);
}

}  // namespace
}  // namespace hashflood::test::generated

// NOLINTNEXTLINE(bugprone-exception-escape): an exception fails the run, as it should.
int main(int argc, char** argv) { return hashflood::test::generated::run({argv + 1, argv + argc}); }
