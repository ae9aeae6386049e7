#include <algorithm>
#include <cmath>

#include <hashflood/detail/families/random_linear.hpp>
#include <hashflood/detail/theory/comparisons.hpp>
#include <hashflood/families/carter_wegman.hpp>
#include <hashflood/skip_list_map.hpp>
#include <hashflood/static_map.hpp>

#include "theory/claim_checks.hpp"
#include "theory/settings.hpp"

namespace hashflood::detail::claim {
namespace {

/// The pairs of keys that one drawn member puts together.
template <class Family>
double colliding_pairs(std::vector<std::uint64_t> keys, std::uint64_t buckets, replay_source& source) {
  std::transform(keys.begin(), keys.end(), keys.begin(), Family::drawn_from(source, buckets));
  std::sort(keys.begin(), keys.end());
  std::uint64_t pairs = 0;
  for (std::size_t i = 1, earlier = 0; i < keys.size(); ++i) {
    earlier = keys[i] == keys[i - 1] ? earlier + 1 : 0;
    pairs += earlier;
  }
  return static_cast<double>(pairs);
}

void compare_levels(comparisons& results, std::uint64_t count, const claim_settings& given) {
  replay_source source(given.seed);
  std::vector<std::uint64_t> keys(count);
  for (std::uint64_t i = 0; i < count; ++i) {
    keys[i] = ((source.next() >> 54) * count + i) * count * count;  // Distinct multiples of n².
  }
  const auto pairs_among = given.broken ? colliding_pairs<random_linear> : colliding_pairs<carter_wegman>;
  const auto n = static_cast<double>(count);
  std::vector<double> sparse_pairs;
  std::vector<double> injective;
  std::vector<double> squares;
  std::vector<double> fits;
  for (std::uint64_t trial = 0; trial < std::max<std::uint64_t>(500, 1'000'000 / count); ++trial) {
    sparse_pairs.push_back(pairs_among(keys, count * count, source));
    injective.push_back(sparse_pairs.back() == 0 ? 1 : 0);
    squares.push_back(n + 2 * pairs_among(keys, count, source));
    fits.push_back(squares.back() < 4 * n ? 1 : 0);
  }
  const double expected_pairs = (n - 1) / (2 * n);
  results.mean_of("m = n²: colliding pairs", sparse_pairs, relation::at_most, expected_pairs);
  results.mean_of("m = n²: share of members that are injective", injective, relation::at_least,
                  1 - expected_pairs);
  results.mean_of("m = n: Σnⱼ²", squares, relation::below, 2 * n);
  results.mean_of("m = n: share of members with Σnⱼ² < 4n", fits, relation::above, 0.5);
}

void compare_static_map(comparisons& results, std::uint64_t n, experiment_seed seed) {
  std::vector<std::pair<std::uint64_t, bool>> entries(n);
  for (std::uint64_t i = 0; i < n; ++i) {
    entries[i].first = i * n;
  }
  const static_map<std::uint64_t, bool> map(std::move(entries), replay_source(seed));
  double most_reads = 0;
  double right_answers = 0;
  for (std::uint64_t i = 0; i < 2 * n; ++i) {
    double reads = 0;
    right_answers += (map.find(i * n, [&] { ++reads; }) != map.end()) == (i < n) ? 1 : 0;
    most_reads = std::max(most_reads, reads);
  }
  const std::string name = fmt::format("static_map of {}: ", with_commas(n));
  results.exact(name + "right answers", right_answers, relation::equals, 2 * static_cast<double>(n));
  results.exact(name + "most reads per lookup", most_reads, relation::at_most, 2);
  results.exact(name + "slots", static_cast<double>(map.slot_count()), relation::below,
                4 * static_cast<double>(n));
}

/// Fair coins; with `loaded`, the fault that only one node in 256 rises above the bottom level.
struct skip_list_coins {
  replay_source source;
  bool loaded;

  std::uint64_t next() {
    const std::uint64_t word = source.next();
    return loaded && word >> 57 != 0 ? 0 : word;
  }
};

using measured_list = skip_list_map<std::uint64_t, bool, std::less<>, skip_list_coins>;

measured_list sorted_list(std::uint64_t n, skip_list_coins coins) {
  measured_list list(coins);
  for (std::uint64_t key = 0; key < n; ++key) {
    list.try_emplace(key);
  }
  return list;
}

void compare_searches(comparisons& results, std::uint64_t count, const claim_settings& given) {
  const auto n = static_cast<double>(count);
  std::vector<double> visits;
  std::vector<double> links;
  for (std::uint64_t trial = 0; trial < std::max<std::uint64_t>(12, 50'000 / count); ++trial) {
    skip_list_coins coins{replay_source(given.seed.derive(count).derive(trial)), given.broken};
    const measured_list list = sorted_list(count, coins);
    double visited = 0;
    double heights = 0;
    for (std::uint64_t key = 0; key < count; ++key) {
      list.find(key, [&] { ++visited; });
      heights += skip_list_height(coins);
    }
    visits.push_back(visited / n);
    links.push_back(heights / n);
  }
  const std::string size = fmt::format("n = {}: ", with_commas(count));
  results.mean_of(size + "nodes a search, 2·log₂ n + 3", visits, relation::at_most, 2 * std::log2(n) + 3);
  results.mean_of(size + "levels a node", links, relation::equals, 2);
}

/// On short lists, since an event as rare as 1/n must be seen often.
void compare_heights(comparisons& results, const claim_settings& given) {
  constexpr std::uint64_t n = 16;
  std::vector<double> too_tall;
  std::vector<double> last_height;
  for (std::uint64_t trial = 0; trial < 30'000; ++trial) {
    measured_list list = sorted_list(n, {replay_source(given.seed.derive(trial)), given.broken});
    too_tall.push_back(list.height() > 2 * std::log2(n) ? 1 : 0);
    list.erase(std::next(list.begin()), list.end());
    last_height.push_back(list.height());
  }
  results.mean_of("n = 16: share of lists taller than 2·log₂ n", too_tall, relation::at_most, 1.0 / n);
  results.mean_of("n = 16: height after all keys but one are erased", last_height, relation::equals, 2);
}

}  // namespace

section perfect_hashing(const claim_settings& given) {
  const std::uint64_t n = setting_within("--count", given.count, 16, 2, 10'000);
  comparisons results;
  compare_levels(results, n, given);
  compare_static_map(results, n, given.seed);
  compare_static_map(results, 50'000, given.seed);
  return results.as_section(fmt::format(
      "Members of {} hash one set of n = {} multiples of n², and bucket j gets nⱼ of them. Then the real "
      "container is built, and asked for each of its keys and as many others.",
      given.broken ? "a·x mod m" : "Carter-Wegman", with_commas(n)));
}

section skip_list(const claim_settings& given) {
  const std::uint64_t n = setting_within("--count", given.count, 8'192, 32, 250'000);
  comparisons results;
  for (const std::uint64_t size : {n / 16, n / 4, n}) {
    compare_searches(results, size, given);
  }
  compare_heights(results, given);
  return results.as_section("A skip_list_map takes n keys in rising order, and each is then searched for.");
}

}  // namespace hashflood::detail::claim
