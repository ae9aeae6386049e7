#include <algorithm>
#include <ctime>
#include <utility>

#include <hashflood/detail/experiments/trial.hpp>

namespace hashflood::detail {

std::unique_ptr<fixed_hash> hash_choice::with_buckets(std::optional<std::uint64_t> buckets) const {
  hash_parameters sized = parameters;
  sized.buckets = buckets;
  return make_hash(name, sized);
}

std::vector<std::uint64_t> table_hashing::homes(const key_list& keys, std::uint64_t buckets,
                                                unsigned table_number) const {
  return defense != nullptr ? defense->buckets_of(keys, buckets, seed.derive(2 * table_number))
                            : hash_all(*fixed->with_buckets(buckets), keys);
}

std::vector<std::uint64_t> table_hashing::steps(const key_list& keys, std::uint64_t buckets,
                                                unsigned table_number) const {
  const std::uint64_t choices = std::max<std::uint64_t>(buckets - 1, 1);
  std::vector<std::uint64_t> values =
      defense != nullptr ? defense->buckets_of(keys, buckets, seed.derive(2 * table_number + 1))
                         : hash_all(*fixed->with_buckets(buckets * choices), keys);
  for (std::uint64_t& value : values) {
    value = 1 + value % choices;
  }
  return values;
}

std::string_view name_of(operation kind) {
  if (kind == operation::insert) {
    return "insert";
  }
  return kind == operation::hit ? "hit" : "miss";
}

const operation_cost& trial_costs::of(operation kind) const {
  if (kind == operation::insert) {
    return insert;
  }
  return kind == operation::hit ? hit : miss;
}

std::optional<double> stopwatch::lap(std::size_t operations) {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  const auto before =
      std::exchange(last_, std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec));
  if (operations == 0) {
    return std::nullopt;
  }
  return static_cast<double>((last_ - before).count()) / static_cast<double>(operations);
}

}  // namespace hashflood::detail
