#include "check/key_families.hpp"

#include <algorithm>
#include <numeric>

#include <hashflood/detail/text.hpp>

namespace hashflood::detail::checking {
namespace {

/// Past the size up to which some tables are plain lists.
constexpr std::size_t group_keys = 24;

class family_funnel {
 public:
  family_funnel(const adversary& attacker, const key_families& families)
      : attacker_(attacker), families_(families), filter_(attacker.schema()), left_(families.count) {
    std::iota(left_.begin(), left_.end(), 0);
  }

  /// Tries `stored` keys of each family that is left, from member `first` on. Keeps those that made a
  /// difference, the costliest first.
  void narrow(std::size_t first, std::size_t stored) {
    const bool parses = attacker_.target().can().parses;
    script rounds{.keys = attacker_.schema().no_keys(), .may_drop_keys = true};
    std::vector<std::size_t> tried;
    for (const std::size_t family : left_) {
      const std::size_t start = key_count(rounds.keys);
      if (!append_if_allowed(family, first, stored + 1, rounds.keys)) {
        continue;
      }
      // A table of fixed capacity has room for this many keys.
      constexpr std::size_t most_keys = 240;
      if (parses) {
        rounds.steps.push_back(
            {.what = action::insert, .first = start, .count = stored, .lists_costs = true});
      } else if (tried.size() % (stored == group_keys ? 1 : most_keys / stored) == 0) {
        rounds.steps.insert(rounds.steps.end(),
                            {{action::renew},
                             {.what = action::try_groups, .first = start, .count = 1, .stride = stored + 1}});
      } else {
        ++rounds.steps.back().count;
      }
      tried.push_back(family);
    }
    const run_result run = tried.empty() ? run_result{} : attacker_.study(rounds);
    has_keys_ = has_keys_ || !tried.empty();
    if (run.end != run_end::finished) {
      ending_ = run.ending;
      return;
    }
    keep_by_cost(tried, run.values, parses);
  }

  void keep_first(std::size_t most) { left_.resize(std::min(left_.size(), most)); }
  const std::vector<std::size_t>& left() const { return left_; }
  bool has_keys() const { return has_keys_; }
  /// Empty unless a run did not finish.
  const std::string& ending() const { return ending_; }

 private:
  bool append_if_allowed(std::size_t family, std::size_t first, std::size_t count, key_list& keys) const {
    const std::size_t start = key_count(keys);
    families_.append(family, first, count, keys);
    return std::visit(
        [&](auto& list) {
          const bool are_allowed = list.size() == start + count &&
                                   std::all_of(list.end() - static_cast<std::ptrdiff_t>(count), list.end(),
                                               [&](const auto& key) { return filter_.accepts(key); });
          list.resize(are_allowed ? list.size() : start);
          return are_allowed;
        },
        keys);
  }

  void keep_by_cost(const std::vector<std::size_t>& tried, const std::vector<std::uint64_t>& costs,
                    bool parses) {
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t i = 0; i < tried.size(); ++i) {
      const double cost = parses ? static_cast<double>(costs[i])
                                 : static_cast<double>(costs[2 * i + 1]) - static_cast<double>(costs[2 * i]);
      if (cost != 0) {
        ranked.emplace_back(-cost, tried[i]);
      }
    }
    std::sort(ranked.begin(), ranked.end());
    left_.resize(ranked.size());
    std::transform(ranked.begin(), ranked.end(), left_.begin(), [](const auto& each) { return each.second; });
  }

  const adversary& attacker_;
  const key_families& families_;
  key_filter filter_;
  std::vector<std::size_t> left_;
  bool has_keys_ = false;
  std::string ending_;
};

attack_variant variant_of(const key_families& families, std::size_t family, const adversary& attacker) {
  const auto members = [append = families.append, family,
                        none = attacker.schema().no_keys()](std::size_t count) {
    key_list keys = none;
    append(family, 0, count, keys);
    return keys;
  };
  return plan_of({{families.label(family), members}}, attacker).variants.front();
}

/// A program does not show the cost of a few keys, so its families are screened, many in each run.
void add_first_families(attack_plan& plan, const adversary& attacker, const key_families& families) {
  constexpr std::size_t most_runs = 24;
  const subject& target = attacker.target();
  std::size_t keys = target.sizes().screening;
  while (target.sets_per_look(keys / 2) > target.sets_per_look(keys)) {
    keys /= 2;
  }
  const std::size_t most = most_runs * std::max<std::size_t>(target.sets_per_look(keys), 1);
  for (std::size_t family = 0; family < families.count; ++family) {
    key_list few = attacker.schema().no_keys();
    families.append(family, 0, 2, few);
    if (key_count(allowed_keys(attacker.schema(), std::move(few))) < 2) {
      continue;
    }
    if (plan.variants.size() >= most) {
      plan.left_out = "only the likeliest " + counted(most, "candidate") + " fit the limit of runs";
      return;
    }
    plan.variants.push_back(variant_of(families, family, attacker));
    plan.variants.back().sizes.screening = keys;
  }
}

}  // namespace

void add_costliest_family(attack_plan& plan, const adversary& attacker, const key_families& families) {
  if (attacker.target().can().is_program) {
    return add_first_families(plan, attacker, families);
  }
  constexpr std::size_t finalists = 24;
  family_funnel funnel(attacker, families);
  // Two keys change the cost of missing a third if all three collide, and seldom otherwise.
  for (std::size_t pass = 0; attacker.target().can().finds && pass < 3 && funnel.left().size() > finalists;
       ++pass) {
    const std::size_t before = funnel.left().size();
    funnel.narrow(3 * pass, 2);
    // In a tree or a list, similar keys always change the cost.
    funnel.keep_first(2 * funnel.left().size() > before ? finalists : before);
  }
  funnel.narrow(0, group_keys);
  if (funnel.has_keys()) {
    plan.found_nothing = "no candidate made keys collide";
  }
  if (!funnel.ending().empty()) {
    plan.gave_up = "while candidates were tried, " + funnel.ending();
  }
  // After a failure it is not known which family was to blame.
  funnel.keep_first(funnel.ending().empty() ? 1 : finalists);
  for (const std::size_t family : funnel.left()) {
    plan.variants.push_back(variant_of(families, family, attacker));
  }
}

}  // namespace hashflood::detail::checking
