#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/bits.hpp>
#include <hashflood/detail/oracle.hpp>
#include <hashflood/error.hpp>

#include "search/key_space.hpp"

namespace hashflood::detail {

bucket_rule bucket_rule::modulo(std::uint64_t buckets) {
  if (buckets == 0) {
    throw input_error("a table has at least one bucket");
  }
  bucket_rule rule;
  rule.modulus_ = buckets;
  return rule;
}

bucket_rule bucket_rule::low_bits(unsigned bits) { return top_bits(bits, bits); }

bucket_rule bucket_rule::top_bits(unsigned bits, unsigned value_bits) {
  if (bits > value_bits || value_bits > 64) {
    throw input_error(
        fmt::format("a value of {} bits has no {} bits to pick a bucket", std::min(value_bits, 64U), bits));
  }
  bucket_rule rule;
  rule.shift_ = (value_bits - bits) % 64;
  rule.mask_ = low_mask(bits);
  return rule;
}

key_list search_bucket(const batch_hash& hash, const bucket_rule& rule, const oracle_request& request) {
  replay_source random(request.seed);
  const key_frame frame(request.rules);
  const key_space space = request.kind == key_kind::integer
                              ? key_space(request.rules.key_bits.value_or(64), random)
                              : key_space(frame, ample_body(frame, request.budget.queries), random);
  key_list anchor = space.blank_list(1);
  space.fill(0, anchor);
  key_list batch = anchor;
  std::vector<std::uint64_t> hits{0};
  std::uint64_t next = 1;
  std::uint64_t queries_left = request.budget.queries;
  for (std::uint64_t call = 0;
       call < request.budget.calls && hits.size() < request.count && queries_left > 1 && next < space.size();
       ++call) {
    const std::size_t fresh =
        std::min({std::max<std::size_t>(request.budget.batch, 2) - 1, queries_left - 1, space.size() - next});
    std::visit([&](auto& keys) { keys.resize(1 + fresh); }, batch);
    space.fill(next, batch, 1);
    const std::vector<std::uint64_t> values = hash(batch);
    if (values.size() != 1 + fresh) {
      throw measurement_error(fmt::format("the hash gave {} values for {} keys", values.size(), 1 + fresh));
    }
    const std::uint64_t bucket = rule(values.front());
    for (std::size_t i = 0; i < fresh; ++i) {
      if (rule(values[1 + i]) == bucket) {
        hits.push_back(next + i);
      }
    }
    next += fresh;
    queries_left -= 1 + fresh;
  }
  key_list keys = space.blank_list(0);
  space.append(std::span(hits).first(std::min(hits.size(), request.count)), keys);
  return keys;
}

}  // namespace hashflood::detail
