#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include <hashflood/detail/text.hpp>

#include "trace/traced_tables.hpp"

namespace hashflood::detail::tracing {
namespace {

struct slot_search {
  std::vector<std::uint64_t> read{};
  std::optional<std::uint64_t> slot{};  ///< The key's, or else the first free one on its path.
  bool is_present = false;
};

class traced_slots {
 public:
  traced_slots(probing kind, const trace_request& request, const script& played, const trace_hashing& hashing)
      : kind_(kind), request_(request), played_(played), hashing_(hashing) {
    reset(hashing.fit(request.buckets));
  }

  table_trace run() {
    trace_.buckets = slot_count_;
    for (const operation_step& step : played_.steps) {
      if (step.action == verb::insert && !search(step.key).slot) {
        rehash(hashing_.fit(2 * slot_count_));
      }
      play(step);
      const std::uint64_t wanted = resized(request_, hashing_, step.action, size_, slot_count_);
      const std::size_t markers = used_.size() - size_;
      if (wanted != slot_count_ || (request_.max_load && 2 * markers > slot_count_ - size_)) {
        rehash(wanted);
      }
    }
    for (const auto& [slot, key] : used_) {
      if (key) {
        trace_.lookup_costs.push_back(search(*key).read.size());
      }
    }
    return std::move(trace_);
  }

 private:
  template <probing Kind>
  slot_search search_by(std::size_t key) const {
    slot_search found;
    const probe_start start(homes_.homes[key], Kind == probing::double_hashing ? steps_.homes[key] : 1);
    for (probe_sequence<Kind> path(start, slot_count_); found.read.size() < slot_count_; path.advance()) {
      found.read.push_back(path.slot());
      const auto tried = used_.find(path.slot());
      const bool is_empty = tried == used_.end();
      found.is_present = !is_empty && tried->second == key;
      if (found.is_present || (!found.slot && (is_empty || !tried->second))) {
        found.slot = path.slot();
      }
      if (is_empty || found.is_present) {
        break;
      }
    }
    return found;
  }

  slot_search search(std::size_t key) const {
    if (kind_ == probing::linear) {
      return search_by<probing::linear>(key);
    }
    return kind_ == probing::quadratic ? search_by<probing::quadratic>(key)
                                       : search_by<probing::double_hashing>(key);
  }

  std::string describe_step_size(std::size_t key) const {
    if (kind_ != probing::double_hashing) {
      return "";
    }
    probe_sequence<probing::double_hashing> path({0, steps_.homes[key]}, slot_count_);
    path.advance();
    const bool was_raised = std::gcd(steps_.homes[key], slot_count_) != 1;
    return fmt::format(
        " The step is {}{}.", steps_.workings[key],
        was_raised ? fmt::format(", changed to {} so that it reaches every slot", path.slot()) : "");
  }

  std::string describe_passed_over(const slot_search& found) const {
    const std::uint64_t cycle = std::bit_ceil(slot_count_);
    std::vector<std::string> missing;
    for (std::uint64_t at = found.read.front(), jump = 1;
         kind_ == probing::quadratic && at != found.read.back(); ++jump) {
      at = (at + jump) % cycle;
      missing.insert(missing.end(), at >= slot_count_ ? 1 : 0, to_decimal(at));
    }
    return missing.empty() ? ""
                           : fmt::format(" (counting mod {}; there is no slot {})", cycle, listed(missing));
  }

  std::string describe_end(verb action, const slot_search& found) const {
    if (found.is_present && action == verb::erase) {
      return fmt::format("The key is erased, and a marker (DEL) stays in slot {}.", *found.slot);
    }
    if (found.is_present) {
      return fmt::format("The key is {} in slot {}.", action == verb::find ? "found" : "already",
                         *found.slot);
    }
    if (action != verb::insert) {
      return "The key is absent.";
    }
    return fmt::format("The key is stored in slot {}{}.", *found.slot,
                       used_.contains(*found.slot) ? ", in place of the marker" : "");
  }

  void play(const operation_step& step) {
    const slot_search found = search(step.key);
    traced_step& told = trace_.steps.emplace_back(start_step(step, found.is_present));
    told.home = homes_.homes[step.key];
    std::transform(found.read.begin(), found.read.end(), std::back_inserter(told.path), to_decimal);
    const std::string caption =
        fmt::format("{}.{} Reads slot{} {}{}. {}", homes_.workings[step.key], describe_step_size(step.key),
                    found.read.size() == 1 ? "" : "s", listed(told.path), describe_passed_over(found),
                    describe_end(step.action, found));
    if (step.action == verb::insert && !found.is_present) {
      used_[*found.slot] = step.key;
      ++size_;
    } else if (step.action == verb::erase && found.is_present) {
      used_[*found.slot] = std::nullopt;
      --size_;
    }
    told.picture = picture(step.key, found.read);
    told.picture.caption = caption;
  }

  void reset(std::uint64_t slot_count) {
    slot_count_ = slot_count;
    homes_ = hashing_.homes(slot_count_, draws_);
    steps_ = kind_ == probing::double_hashing ? hashing_.steps(slot_count_, draws_) : placement();
    ++draws_;
  }

  void rehash(std::uint64_t slot_count) {
    const std::string reason =
        slot_count != slot_count_
            ? describe_resize(hashing_, size_, slot_count_, slot_count)
            : fmt::format("Markers fill {} of the {} without a key. The table is built again without them.",
                          used_.size() - size_, counted(slot_count_ - size_, "slot"));
    reset(slot_count);
    for (const auto& [slot, key] : std::exchange(used_, {})) {
      if (key) {
        used_[*search(*key).slot] = key;
      }
    }
    trace_.steps.push_back({.operation = "rehash",
                            .outcome = counted(slot_count_, "slot"),
                            .picture = picture(std::nullopt, {})});
    trace_.steps.back().picture.caption = reason;
  }

  diagram_line column_of(std::uint64_t slot, std::optional<std::size_t> chosen,
                         const std::vector<std::uint64_t>& read) const {
    const auto probe = std::find(read.begin(), read.end(), slot);
    diagram_line column{to_decimal(slot),
                        {{"", box_look::empty}},
                        probe == read.end() ? "" : std::to_string(probe - read.begin() + 1)};
    if (const auto used = used_.find(slot); used != used_.end()) {
      const std::optional<std::size_t> key = used->second;
      column.boxes = {key ? key_box(played_, *key, chosen, probe != read.end())
                          : diagram_box{"DEL", box_look::marker}};
    }
    return column;
  }

  diagram picture(std::optional<std::size_t> chosen, const std::vector<std::uint64_t>& read) const {
    std::vector<std::uint64_t> in_use = read;
    for (const auto& [slot, key] : used_) {
      in_use.push_back(slot);
    }
    diagram drawing{.layout = diagram_layout::columns,
                    .title = "",
                    .label_name = "slot",
                    .note_name = read.empty() ? "" : "probe"};
    for (const std::optional<std::uint64_t> slot : buckets_to_draw(slot_count_, in_use)) {
      drawing.lines.push_back(slot ? column_of(*slot, chosen, read)
                                   : diagram_line{"", {{"", box_look::omitted}}});
    }
    return drawing;
  }

  probing kind_;
  const trace_request& request_;
  const script& played_;
  const trace_hashing& hashing_;
  std::uint64_t slot_count_ = 0;
  placement homes_;
  placement steps_;
  std::map<std::uint64_t, std::optional<std::size_t>> used_;  ///< A slot with no key holds a marker.
  std::size_t size_ = 0;
  unsigned draws_ = 0;
  table_trace trace_;
};

}  // namespace

table_trace trace_probing(probing kind, const trace_request& request, const script& played,
                          const trace_hashing& hashing) {
  return traced_slots(kind, request, played, hashing).run();
}

}  // namespace hashflood::detail::tracing
