#include "check/program/hash_command.hpp"

#include <algorithm>
#include <thread>
#include <unordered_set>

#include <fmt/format.h>

#include <hashflood/detail/discovery.hpp>
#include <hashflood/detail/live_table.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail::checking {
namespace {

constexpr std::size_t searched_keys = 1000;
/// Enough for the slots of a table of `searched_keys` keys.
constexpr unsigned searched_bits = 11;

/// Runtimes print hashes signed, and some print more than 64 bits.
std::uint64_t parse_hash_value(std::string_view line) {
  const bool negative = line.starts_with('-');
  const std::optional<uint128> magnitude = parse_unsigned(line.substr(negative ? 1 : 0));
  if (!magnitude) {
    throw measurement_error("the hash command printed " + quote(line) + ", which is no decimal or 0x number");
  }
  return low_half(negative ? -*magnitude : *magnitude);
}

std::vector<std::uint64_t> hashes_from(child& command, const program_runner& runner, const key_list& keys) {
  child_limits limits = runner.limits(key_count(keys) > 10'000 ? 12 : 1);
  limits.keeps_output = true;
  const child_result run = command.finish(runner.input_of(keys, 0), limits);
  if (!run.succeeded()) {
    throw measurement_error("the hash command " + run.failure());
  }
  std::vector<std::uint64_t> values;
  for (std::string_view rest = run.output; !rest.empty();) {
    const std::size_t end = std::min(rest.find('\n'), rest.size());
    if (const std::string_view line = trim(rest.substr(0, end)); !line.empty()) {
      values.push_back(parse_hash_value(line));
    }
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  if (values.size() != key_count(keys)) {
    throw measurement_error(fmt::format("the hash command printed {} for {}", counted(values.size(), "value"),
                                        counted(key_count(keys), "key")));
  }
  // A signed 32-bit hash is 32 bits wide, whatever its sign fills the rest with.
  const auto fits = [](std::uint64_t value) { return value + (std::uint64_t{1} << 31) <= low_mask(32); };
  if (std::all_of(values.begin(), values.end(), fits)) {
    std::transform(values.begin(), values.end(), values.begin(),
                   [](std::uint64_t value) { return value & low_mask(32); });
  }
  return values;
}

batch_hash hash_of(const program_runner& runner) {
  return [&runner](const key_list& keys) {
    child command({runner.request().hash_command});
    return hashes_from(command, runner, keys);
  };
}

oracle_request request_for(const program_runner& runner, std::size_t count) {
  oracle_request request{.kind = runner.space().kind(),
                         .count = count,
                         .rules = runner.space().rules,
                         .seed = runner.request().seed,
                         .budget = {.queries = 3'000'000, .calls = 80, .batch = 500'000}};
  request.rules.key_bits = runner.space().bits;
  return request;
}

void sleep_into_next_second() {
  using std::chrono::system_clock;
  std::this_thread::sleep_until(std::chrono::ceil<std::chrono::seconds>(system_clock::now()) +
                                std::chrono::milliseconds(20));
}

std::vector<std::uint64_t> sample_of(const program_runner& runner) {
  return hash_of(runner)(runner.ordinary_keys(64));
}

bool seed_follows_clock(const program_runner& runner) {
  const key_list keys = runner.ordinary_keys(64);
  sleep_into_next_second();
  child first({runner.request().hash_command});
  child second({runner.request().hash_command});
  const std::vector<std::uint64_t> together = hashes_from(first, runner, keys);
  if (together != hashes_from(second, runner, keys)) {
    return false;
  }
  sleep_into_next_second();
  return together != sample_of(runner);
}

}  // namespace

void try_hash_command(const program_runner& runner) { sample_of(runner); }

void examine_hash_structure(examiner& judge, examination& so_far) {
  const program_runner& runner = judge.runner();
  const std::size_t count = std::min<std::size_t>(runner.request().most_keys, runner.counts() ? 2000 : 8192);
  const discovery found = discover([&] { return hash_of(runner); }, request_for(runner, count));
  so_far.came_to_nothing = "the hash shows no structure that outlives its seed";
  for (const weakness& each : found.weaknesses) {
    if (each.survives_reseeding && !so_far.settled()) {
      judge.examine_fixed(each.description, each.keys, so_far);
    }
  }
}

void examine_bucket_search(examiner& judge, examination& so_far) {
  const program_runner& runner = judge.runner();
  const std::vector<std::uint64_t> sample = sample_of(runner);
  if (sample != sample_of(runner)) {
    so_far.came_to_nothing = "the hash differs from one process to the next";
    return;
  }
  const unsigned width = std::max(bit_length(*std::max_element(sample.begin(), sample.end())), searched_bits);
  const std::size_t count = std::min(searched_keys, runner.request().most_keys);
  const std::uint64_t prime = live_bucket_counts<std::unordered_set<std::size_t>>(count).back();
  std::vector<std::pair<const char*, bucket_rule>> rules{
      {"hashes with the same low bits", bucket_rule::low_bits(searched_bits)},
      {"hashes in one bucket of std::unordered_map", bucket_rule::modulo(prime)},
      {"hashes with the same top bits", bucket_rule::top_bits(searched_bits, width)}};
  if (const std::optional<std::uint64_t> buckets = runner.request().buckets) {
    rules.insert(rules.begin(), {"hashes with one remainder by --buckets", bucket_rule::modulo(*buckets)});
  } else {
    so_far.caveat =
        "The hash is the same in every process, so a table of another size than those tried may flood; pass "
        "--buckets.";
  }
  for (const auto& [label, rule] : rules) {
    if (!so_far.settled()) {
      judge.examine_fixed(label, search_bucket(hash_of(runner), rule, request_for(runner, count)), so_far);
    }
  }
}

// The victim starts with the hash command and waits for its input while the keys are chosen. Under valgrind
// it would start in another second, so this one attack is judged by CPU time, three times over.
void examine_clock_seed(examiner& judge, examination& so_far) {
  const program_runner& runner = judge.runner();
  if (!runner.takes_repeats()) {
    return;
  }
  if (!seed_follows_clock(runner)) {
    so_far.came_to_nothing = "the hash does not follow the clock";
    return;
  }
  const std::size_t count = std::min(2 * searched_keys, runner.request().most_keys);
  oracle_request request = request_for(runner, count);
  request.budget = {.queries = 4'000'000, .calls = 1, .batch = 4'000'000};
  evidence found{.work = workload::hit, .variant = "keys from a hash command started in the same second"};
  for (int attempt = 0; attempt < 3; ++attempt) {
    sleep_into_next_second();
    child command({runner.request().hash_command});
    child victim(runner.program());
    found.key_set = search_bucket([&](const key_list& keys) { return hashes_from(command, runner, keys); },
                                  bucket_rule::low_bits(searched_bits), request);
    found.keys = key_count(found.key_set);
    const std::size_t repeats = 4 * judge.gauge().timed_repeats(found.key_set);
    const double control =
        runner.run_natively(runner.input_of(runner.ordinary_keys(found.keys), repeats)).cpu_seconds;
    const double seconds =
        victim.finish(runner.input_of(found.key_set, repeats), runner.limits()).cpu_seconds;
    so_far.screened = {{found.variant, found.keys, seconds, control}};
    if (seconds < 1.4 * control + 0.015) {
      return;
    }
    found.remark =
        fmt::format("{:.0f} ms of CPU time; control {:.0f} ms. The keys work only for that second's seed",
                    1e3 * seconds, 1e3 * control);
  }
  so_far.found = {std::move(found)};
}

}  // namespace hashflood::detail::checking
