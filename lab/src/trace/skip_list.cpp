#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/skip_list/height.hpp>
#include <hashflood/detail/text.hpp>

#include "trace/traced_tables.hpp"

namespace hashflood::detail::tracing {
namespace {

struct traced_node {
  std::size_t key;
  std::uint64_t height;
};

struct comparison_place {
  std::size_t key;
  std::uint64_t level;

  friend bool operator==(const comparison_place&, const comparison_place&) = default;
};

struct list_search {
  std::size_t position = 0;  ///< Of the first node that is not before the key.
  std::vector<comparison_place> compared{};
};

class traced_list {
 public:
  traced_list(const script& played, const std::vector<std::uint64_t>& heights, experiment_seed seed)
      : played_(played), heights_(heights), source_(seed) {}

  table_trace run() {
    table_trace trace;
    for (const operation_step& step : played_.steps) {
      trace.steps.push_back(play(step));
    }
    for (const traced_node& node : nodes_) {
      trace.lookup_costs.push_back(search(node.key).compared.size());
    }
    return trace;
  }

 private:
  bool is_before(std::size_t a, std::size_t b) const {
    return std::visit([&](const auto& keys) { return keys[a] < keys[b]; }, played_.keys);
  }

  std::uint64_t list_height() const {
    std::uint64_t height = 0;
    for (const traced_node& node : nodes_) {
      height = std::max(height, node.height);
    }
    return height;
  }

  /// As in `skip_list_map`, a node that was too far on one level is not compared again on the next.
  list_search search(std::size_t key) const {
    list_search found;
    std::size_t too_far = nodes_.size();
    for (std::uint64_t level = list_height(); level > 0; --level) {
      for (std::size_t at = found.position; at < too_far; ++at) {
        if (nodes_[at].height < level) {
          continue;
        }
        found.compared.push_back({nodes_[at].key, level});
        if (is_before(nodes_[at].key, key)) {
          found.position = at + 1;
        } else {
          too_far = at;
        }
      }
    }
    return found;
  }

  traced_step play(const operation_step& step) {
    const list_search found = search(step.key);
    const auto place = nodes_.begin() + static_cast<std::ptrdiff_t>(found.position);
    const bool is_present = place != nodes_.end() && place->key == step.key;
    traced_step told = start_step(step, is_present);
    std::string change;
    if (step.action == verb::insert && !is_present) {
      const std::uint64_t height = made_ < heights_.size() ? heights_[made_] : skip_list_height(source_);
      ++made_;
      nodes_.insert(place, {step.key, height});
      change = fmt::format(", with the height {}", height);
    } else if (step.action == verb::erase && is_present) {
      const std::uint64_t before = list_height();
      nodes_.erase(place);
      change =
          list_height() < before ? fmt::format(", and the list's height falls to {}", list_height()) : "";
    }
    for (const comparison_place& compared : found.compared) {
      told.path.push_back(played_.names[compared.key]);
    }
    told.picture = picture(step.key, found.compared);
    told.picture.caption = fmt::format(
        "{} The key is {}{}.",
        told.path.empty() ? "There is no key to compare."
                          : fmt::format("From the top level down, compares {}.", listed(told.path)),
        told.outcome, change);
    return told;
  }

  diagram picture(std::size_t chosen, const std::vector<comparison_place>& compared) const {
    diagram drawing{.layout = diagram_layout::levels, .title = "", .label_name = "level"};
    for (std::uint64_t level = list_height(); level > 0; --level) {
      diagram_line& row = drawing.lines.emplace_back(diagram_line{to_decimal(level)});
      for (const traced_node& node : nodes_) {
        const bool was_compared =
            std::find(compared.begin(), compared.end(), comparison_place{node.key, level}) != compared.end();
        row.boxes.push_back(node.height < level ? diagram_box{"", box_look::skipped}
                                                : key_box(played_, node.key, chosen, was_compared));
      }
      while (row.boxes.back().look == box_look::skipped) {
        row.boxes.pop_back();
      }
    }
    return drawing;
  }

  const script& played_;
  const std::vector<std::uint64_t>& heights_;
  replay_source source_;
  std::vector<traced_node> nodes_;
  std::size_t made_ = 0;
};

}  // namespace

table_trace trace_skip_list(const script& played, const std::vector<std::uint64_t>& heights,
                            experiment_seed seed) {
  return traced_list(played, heights, seed).run();
}

}  // namespace hashflood::detail::tracing
