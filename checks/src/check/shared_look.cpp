#include "check/shared_look.hpp"

namespace hashflood::detail::checking {

std::optional<screening> clear_together(subject& target, std::span<const trial* const> trials,
                                        control_runs& controls) {
  key_list keys = target.schema().no_keys();
  trial all;
  for (const trial* each : trials) {
    keys = joined(std::move(keys), each->crafted.keys);
    all.control_name += each->control_name + ";";
  }
  all.keys = key_count(keys);
  all.crafted = standard_script(std::move(keys), target.can());
  all.control = [&](const script& /*crafted*/) -> std::optional<script> {
    key_list ordinary = target.schema().no_keys();
    for (const trial* each : trials) {
      const std::optional<script> control = each->control(each->crafted);
      if (!control) {
        return std::nullopt;
      }
      ordinary = joined(std::move(ordinary), control->keys);
    }
    return standard_script(std::move(ordinary), target.can());
  };
  const attack_variant variant{"", [&](std::size_t /*size*/) { return std::move(all); }, {{}, all.keys}};
  sampler runs(target, variant, controls);
  const std::optional<screening> look = runs.take_first_look();
  const std::optional<sample> seen = runs.last_sample(workload::insert);
  return seen && !seen->is_noticeable() ? look : std::nullopt;
}

}  // namespace hashflood::detail::checking
