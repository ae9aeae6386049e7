#include <hashflood/detail/benchmarks/benchmark_run.hpp>
#include <hashflood/detail/statistics.hpp>

namespace hashflood::detail {

double benchmark_samples::typical() const { return median(nanoseconds); }

double benchmark_samples::spread() const { return stated_spread.value_or(median_deviation(nanoseconds)); }

void pool(benchmark_run& into, const benchmark_run& other) {
  for (const auto& [name, samples] : other.benchmarks) {
    const auto [place, is_new] = into.benchmarks.emplace(name, samples);
    if (!is_new) {
      benchmark_samples& pooled = place->second;
      pooled.nanoseconds.insert(pooled.nanoseconds.end(), samples.nanoseconds.begin(),
                                samples.nanoseconds.end());
      pooled.defense_ratios.insert(pooled.defense_ratios.end(), samples.defense_ratios.begin(),
                                   samples.defense_ratios.end());
      pooled.error = pooled.error ? pooled.error : samples.error;
    }
  }
}

}  // namespace hashflood::detail
