#include <algorithm>
#include <sstream>
#include <tuple>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "benchmarks/answers.hpp"

namespace hashflood::detail {
namespace {

bool was_measured(const benchmark_samples& samples) { return !samples.error && samples.typical() > 0; }

}  // namespace

suite_cells::suite_cells(const benchmark_run& run) : run_(run) {
  for (const auto& [name, samples] : run.benchmarks) {
    std::istringstream stream(name);
    std::vector<std::string> parts;
    for (std::string part; std::getline(stream, part, '/');) {
      parts.push_back(part);
    }
    const std::optional<uint128> size = parts.size() == 4 ? parse_unsigned(parts[3]) : std::nullopt;
    if (size && was_measured(samples)) {
      cells_.push_back({parts[0], parts[1], parts[2], low_half(*size), &samples});
    }
  }
  std::sort(cells_.begin(), cells_.end(), [](const suite_cell& a, const suite_cell& b) {
    return std::tie(a.work, a.subject, a.size) < std::tie(b.work, b.subject, b.size);
  });
}

std::vector<suite_cell> suite_cells::in(std::string_view suite) const {
  std::vector<suite_cell> found;
  std::copy_if(cells_.begin(), cells_.end(), std::back_inserter(found),
               [&](const suite_cell& each) { return each.suite == suite; });
  return found;
}

const benchmark_samples* suite_cells::peer_of(const suite_cell& measured, std::string_view subject) const {
  const auto found =
      run_.benchmarks.find(fmt::format("{}/{}/{}/{}", measured.suite, measured.work, subject, measured.size));
  return found != run_.benchmarks.end() && was_measured(found->second) ? &found->second : nullptr;
}

}  // namespace hashflood::detail
