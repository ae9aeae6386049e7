#include "trace/traced_tables.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/tables/resizing.hpp>

namespace hashflood::detail::tracing {

std::string outcome_of(verb action, bool was_present) {
  if (action == verb::insert) {
    return was_present ? "already there" : "stored";
  }
  if (!was_present) {
    return "absent";
  }
  return action == verb::find ? "found" : "erased";
}

traced_step start_step(const operation_step& step, bool was_present) {
  return {.operation = std::string(name_of(step.action)),
          .key = step.key,
          .outcome = outcome_of(step.action, was_present)};
}

diagram_box key_box(const script& played, std::size_t key, std::optional<std::size_t> chosen,
                    bool was_compared) {
  if (key == chosen) {
    return {played.names[key], box_look::chosen};
  }
  return {played.names[key], was_compared ? box_look::visited : box_look::key};
}

std::uint64_t resized(const trace_request& request, const trace_hashing& hashing, verb action,
                      std::size_t keys, std::uint64_t buckets) {
  const resizing policy{.buckets = hashing.fit(request.buckets), .max_load = request.max_load};
  std::uint64_t wanted = action == verb::erase ? policy.shrunk(keys, buckets) : buckets;
  while (action == verb::insert && policy.is_overfull(keys, wanted)) {
    wanted = policy.grown(wanted);
  }
  return hashing.fit(wanted);
}

std::string describe_resize(const trace_hashing& hashing, std::size_t keys, std::uint64_t before,
                            std::uint64_t after) {
  return fmt::format(
      "The load is {}/{}, so the table {} from m = {} to m = {}. Every key is placed again, in the order of "
      "the old table{}.",
      keys, before, after > before ? "grows" : "shrinks", before, after,
      hashing.is_secret() ? ", by a new secret hash" : "");
}

std::vector<std::optional<std::uint64_t>> buckets_to_draw(std::uint64_t buckets,
                                                          std::vector<std::uint64_t> in_use) {
  constexpr std::uint64_t most_drawn_whole = 32;
  if (buckets <= most_drawn_whole) {
    in_use.resize(buckets);
    std::iota(in_use.begin(), in_use.end(), 0);
  }
  std::sort(in_use.begin(), in_use.end());
  std::vector<std::optional<std::uint64_t>> drawn;
  std::uint64_t next = 0;
  for (const std::uint64_t bucket : in_use) {
    if (bucket > next) {
      drawn.emplace_back();
    }
    if (bucket >= next) {
      drawn.emplace_back(bucket);
    }
    next = bucket + 1;
  }
  if (next < buckets) {
    drawn.emplace_back();
  }
  return drawn;
}

std::string listed(const std::vector<std::string>& items) {
  constexpr std::size_t most_items = 12;
  return items.size() <= most_items
             ? join(items)
             : join({items.begin(), items.begin() + most_items - 1}) + ", …, " + items.back();
}

}  // namespace hashflood::detail::tracing
