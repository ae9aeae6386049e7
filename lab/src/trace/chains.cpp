#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "trace/traced_tables.hpp"

namespace hashflood::detail::tracing {
namespace {

class traced_chains {
 public:
  traced_chains(const trace_request& request, const script& played, const trace_hashing& hashing)
      : request_(request),
        played_(played),
        hashing_(hashing),
        buckets_(hashing.fit(request.buckets)),
        placed_(hashing.homes(buckets_, 0)) {}

  table_trace run() {
    table_trace trace{.buckets = buckets_};
    for (const operation_step& step : played_.steps) {
      trace.steps.push_back(play(step));
      if (const std::uint64_t wanted = resized(request_, hashing_, step.action, size_, buckets_);
          wanted != buckets_) {
        trace.steps.push_back(rehash(wanted));
      }
    }
    for (const auto& [bucket, chain] : chains_) {
      for (std::size_t place = 1; place <= chain.size(); ++place) {
        trace.lookup_costs.push_back(place);
      }
    }
    return trace;
  }

 private:
  traced_step play(const operation_step& step) {
    const std::uint64_t home = placed_.homes[step.key];
    std::vector<std::size_t>& chain = chains_[home];
    const auto found = std::find(chain.begin(), chain.end(), step.key);
    const bool is_present = found != chain.end();
    const std::vector<std::size_t> compared(chain.begin(), found + (is_present ? 1 : 0));
    if (step.action == verb::insert && !is_present) {
      chain.push_back(step.key);
      ++size_;
    } else if (step.action == verb::erase && is_present) {
      chain.erase(found);
      --size_;
    }
    traced_step told = start_step(step, is_present);
    told.home = home;
    for (const std::size_t key : compared) {
      told.path.push_back(played_.names[key]);
    }
    told.picture = picture(step.key, compared);
    told.picture.caption = fmt::format(
        "{}. {} The key is {}.", placed_.workings[step.key],
        compared.empty() ? fmt::format("Bucket {} has no key to compare.", home)
                         : fmt::format("Compares {} in bucket {}.", counted(compared.size(), "key"), home),
        told.outcome);
    return told;
  }

  traced_step rehash(std::uint64_t buckets) {
    const std::string reason = describe_resize(hashing_, size_, buckets_, buckets);
    buckets_ = buckets;
    placed_ = hashing_.homes(buckets_, ++draws_);
    for (const auto& [bucket, chain] : std::exchange(chains_, {})) {
      for (const std::size_t key : chain) {
        chains_[placed_.homes[key]].push_back(key);
      }
    }
    traced_step told{
        .operation = "rehash", .outcome = counted(buckets_, "bucket"), .picture = picture(std::nullopt, {})};
    told.picture.caption = reason;
    return told;
  }

  diagram_line row_of(std::uint64_t bucket, std::optional<std::size_t> chosen,
                      const std::vector<std::size_t>& compared) const {
    diagram_line row{to_decimal(bucket)};
    for (const std::size_t key : chains_.contains(bucket) ? chains_.at(bucket) : std::vector<std::size_t>()) {
      const bool was_compared = std::find(compared.begin(), compared.end(), key) != compared.end();
      row.boxes.push_back(key_box(played_, key, chosen, was_compared));
    }
    return row;
  }

  diagram picture(std::optional<std::size_t> chosen, const std::vector<std::size_t>& compared) const {
    std::vector<std::uint64_t> in_use;
    in_use.reserve(chains_.size());
    for (const auto& [bucket, chain] : chains_) {
      in_use.push_back(bucket);
    }
    diagram drawing{.layout = diagram_layout::chains, .title = "", .label_name = "bucket"};
    for (const std::optional<std::uint64_t> bucket : buckets_to_draw(buckets_, in_use)) {
      drawing.lines.push_back(bucket ? row_of(*bucket, chosen, compared) : diagram_line{"…"});
    }
    return drawing;
  }

  const trace_request& request_;
  const script& played_;
  const trace_hashing& hashing_;
  std::uint64_t buckets_;
  placement placed_;
  std::map<std::uint64_t, std::vector<std::size_t>> chains_;
  std::size_t size_ = 0;
  unsigned draws_ = 0;
};

}  // namespace

table_trace trace_chains(const trace_request& request, const script& played, const trace_hashing& hashing) {
  return traced_chains(request, played, hashing).run();
}

}  // namespace hashflood::detail::tracing
