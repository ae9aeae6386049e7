#include <algorithm>
#include <optional>
#include <vector>

#include <hashflood/detail/check/key_schema.hpp>
#include <hashflood/detail/check/learners.hpp>

namespace hashflood::detail::checking {
namespace {

constexpr std::size_t draws_per_batch = 256;

struct priced_key {
  key_list key{};
  std::uint64_t cost = 0;
};

class learning {
 public:
  learning(probed_table& table, const learning_goal& goal) : table_(table), goal_(goal) {
    choose_keys_that_cost_alike();
    table_.draw(1, target_.key);
    added_ = slice(target_.key, 0, 0);
  }

  // Growth scatters the keys, and the place is then built up again. The adversary takes the keys up to the
  // point where the target cost most, so shards and the size of the table need not be known.
  void fill_costly_place() {
    constexpr std::size_t fewest_draws_per_key = 8;
    constexpr std::size_t most_draws_per_key = 1024;
    constexpr std::size_t most_cheap_strays = 4;
    std::size_t draws_per_key = fewest_draws_per_key;
    // How many keys have made the target costlier. With a few, it is worth waiting for more like them.
    double gathered = 0;
    bool has_risen = false;
    std::size_t cheap_strays = 0;
    while (goes_on()) {
      const bool is_promising = gathered >= 6;
      // The target may owe some of its cost to something rare, such as first letters that are slow to
      // compare. So once keys like it are hard to find, cheaper ones do too, until a few of those have added
      // nothing.
      const bool settles_for_less = draws_per_key > fewest_draws_per_key && cheap_strays < most_cheap_strays;
      const auto enough = [&] { return settles_for_less ? target_.cost - extra_cost() / 2 : bar(); };
      priced_key best = draw_for_target(enough(), draws_per_key, is_promising, has_risen);
      if (best.cost > target_.cost) {
        target_ = std::move(best);
        has_risen = true;
        continue;
      }
      const bool has_failed = best.cost < enough();
      const bool is_second_best = !has_failed && best.cost < bar();
      if (has_failed && is_promising && draws_per_key < most_draws_per_key) {
        draws_per_key *= 2;
        continue;
      }
      if (has_failed) {
        // The target is one of a kind, so it is of more use inside the table.
        std::swap(best, target_);
        gathered = 0;
        draws_per_key = is_promising ? fewest_draws_per_key : draws_per_key;
      }
      const std::uint64_t before = extra_cost();
      add(best.key);
      has_risen = extra_cost() > before;
      cheap_strays += is_second_best && !has_risen ? 1U : 0U;
      gathered = has_risen
                     ? gathered + 1
                     : gathered * static_cast<double>(extra_cost() + 1) / static_cast<double>(before + 1);
    }
  }

  // With one key in the table, the miss that it makes costliest has met that key: in a very large table, or
  // by sharing its whole hash value. So have the misses that it makes about as costly.
  void fill_rare_place() {
    // Enough to meet a hash value of 16 bits 49 times in 50.
    const std::size_t patience = std::max<std::size_t>(8 * goal_.places, 1 << 18);
    add(draw_until(0, 0, 1).key);
    std::vector<priced_key> suspects = by_extra_cost(costliest_of_batches(patience));
    const std::uint64_t ordinary = suspects[suspects.size() / 4].cost;
    if (suspects.front().cost == ordinary) {
      return;
    }
    target_.key = suspects.front().key;
    target_.cost = table_.miss_costs(target_.key).front();
    for (std::size_t idle_draws = 0, strays = 0; idle_draws < 3 * patience;) {
      const std::size_t stored_before = stored_;
      strays += add_while_target_rises(suspects, (target_extra_cost(suspects) + ordinary) / 2 + 1) ? 0U : 1U;
      const bool is_too_slow = stored_ >= 16 && table_.budget_used() * static_cast<double>(goal_.keys) >
                                                    2 * static_cast<double>(stored_);
      // In an unrolled loop, one more key in a list may cost nothing.
      if (!goes_on() || strays > 3 + stored_ / 4 || is_too_slow) {
        return;
      }
      idle_draws = (stored_ == stored_before ? idle_draws : 0) + patience / 8;
      suspects = by_extra_cost(joined(costliest_of_batches(patience / 8), target_.key));
    }
  }

  // Inserting the target takes the free slot at the end of its path. A key that then costs more to miss
  // would have taken that very slot, so it makes the path longer.
  void fill_probe_path() {
    constexpr std::size_t most_draws_per_key = 256;
    for (std::size_t draws = draws_per_batch; goes_on() && draws <= most_draws_per_key * (stored_ + 64);) {
      table_.draw(draws, drawn_);
      const std::span<const std::uint64_t> costs = table_.miss_costs(drawn_);
      const std::vector<std::uint64_t> before(costs.begin(), costs.end());
      table_.insert(target_.key);
      const std::span<const std::uint64_t> after = table_.miss_costs(drawn_);
      const auto costlier = static_cast<std::size_t>(
          std::mismatch(after.begin(), after.end(), before.begin(), std::less_equal()).first - after.begin());
      // Growth may make misses cheaper and none costlier. Any key then takes the table past that point.
      const bool has_only_grown = costlier == draws && !std::ranges::equal(after, before);
      table_.renew();
      table_.insert(added_);
      if (costlier == draws && !has_only_grown) {
        draws *= 2;
        continue;
      }
      usual_ = *std::min_element(before.begin(), before.end());
      add(slice(drawn_, has_only_grown ? 0 : costlier, 1));
      draws = std::max(draws - draws / 4, draws_per_batch);
    }
  }

 private:
  bool goes_on() const {
    constexpr std::size_t most_refusals = 16;
    return stored_ < goal_.keys && refusals_ < most_refusals && table_.budget_used() < 1;
  }

  std::uint64_t extra_cost() const { return target_.cost - std::min(usual_, target_.cost); }
  /// Keys of one place may differ a little in what they cost to hash or compare.
  std::uint64_t bar() const { return target_.cost - extra_cost() / 8; }

  /// The costliest of at least `least` random keys. It draws up to `most` until one costs `enough`.
  priced_key draw_until(std::uint64_t enough, std::size_t least, std::size_t most) {
    priced_key best;
    for (std::size_t draws = 0;
         draws == 0 || ((draws < least || (best.cost < enough && draws < most)) && table_.budget_used() < 1);
         draws += draws_per_batch) {
      table_.draw(draws_per_batch, drawn_);
      const std::span<const std::uint64_t> costs = table_.miss_costs(drawn_);
      const auto top = std::max_element(costs.begin(), costs.end());
      if (draws == 0 || *top > best.cost) {
        best = {slice(drawn_, static_cast<std::size_t>(top - costs.begin()), 1), *top};
      }
      if (draws == 0) {
        std::vector<std::uint64_t> some(costs.begin(), costs.begin() + 31);
        std::nth_element(some.begin(), some.begin() + 15, some.end());
        usual_ = some[15];
      }
    }
    return best;
  }

  priced_key draw_for_target(std::uint64_t enough, std::size_t draws_per_place, bool is_promising,
                             bool has_risen) {
    const std::size_t places = std::max(stored_ + 64, goal_.places / 2);
    // After a key that added nothing, a longer run may hold a place of the same cost. The target then moves
    // there.
    if (std::optional<priced_key> twin = is_promising && has_risen ? draw_twin(places) : std::nullopt) {
      return std::move(*twin);
    }
    return draw_until(enough, has_risen || is_promising ? 0 : 4 * places, draws_per_place * places);
  }

  /// A random key that costs just as much as the target. One search in vain ends all later ones.
  std::optional<priced_key> draw_twin(std::size_t places) {
    // Even a table with eight slots per key then has one in 999 searches of 1,000.
    constexpr std::size_t most_draws_per_place = 64;
    for (std::size_t draws = 0; seeks_twins_ && table_.budget_used() < 1; draws += draws_per_batch) {
      table_.draw(draws_per_batch, drawn_);
      const std::span<const std::uint64_t> costs = table_.miss_costs(drawn_);
      if (const auto twin = std::ranges::find(costs, target_.cost); twin != costs.end()) {
        return priced_key{slice(drawn_, static_cast<std::size_t>(twin - costs.begin()), 1), *twin};
      }
      seeks_twins_ = draws < most_draws_per_place * places;
    }
    return std::nullopt;
  }

  // Code that folds case, decodes or escapes charges more for some bytes than for others. The costliest keys
  // would then be those with costly bytes, and not those in a full place.
  void choose_keys_that_cost_alike() {
    for (const bool only_lower_case : {false, true}) {
      table_.draw_lower_case(only_lower_case);
      table_.draw(draws_per_batch, drawn_);
      const std::span<const std::uint64_t> costs = table_.miss_costs(drawn_);
      if (std::ranges::min(costs) == std::ranges::max(costs)) {
        cost_when_empty_ = costs.front();
        return;
      }
    }
    table_.draw_lower_case(false);
  }

  key_list costliest_of_batches(std::size_t draws) {
    key_list winners = slice(target_.key, 0, 0);
    for (std::size_t drawn = 0; drawn == 0 || (drawn < draws && table_.budget_used() < 1);
         drawn += draws_per_batch) {
      append_keys(winners, draw_until(0, 0, 1).key, 0, 1);
    }
    return winners;
  }

  /// Each key with what it costs beyond a miss in the empty table, the costliest first.
  std::vector<priced_key> by_extra_cost(const key_list& keys) {
    std::vector<priced_key> priced;
    for (const std::uint64_t cost : table_.miss_costs(keys)) {
      priced.push_back({slice(keys, priced.size(), 1), cost});
    }
    std::vector<std::uint64_t> when_empty(priced.size(), cost_when_empty_.value_or(0));
    if (!cost_when_empty_) {
      table_.renew();
      std::ranges::copy(table_.miss_costs(keys), when_empty.begin());
      table_.insert(added_);
    }
    for (std::size_t i = 0; i < priced.size(); ++i) {
      priced[i].cost -= std::min(when_empty[i], priced[i].cost);
    }
    std::stable_sort(priced.begin(), priced.end(),
                     [](const priced_key& a, const priced_key& b) { return a.cost > b.cost; });
    return priced;
  }

  /// Adds those of at least this cost. False if one of them did not make the target costlier.
  bool add_while_target_rises(const std::vector<priced_key>& suspects, std::uint64_t least_cost) {
    return std::all_of(suspects.begin(), suspects.end(), [&](const priced_key& suspect) {
      if (suspect.cost < least_cost || suspect.key == target_.key || !goes_on()) {
        return true;
      }
      const std::uint64_t before = target_.cost;
      add(suspect.key);
      return target_.cost > before;
    });
  }

  std::uint64_t target_extra_cost(const std::vector<priced_key>& priced) const {
    return std::find_if(priced.begin(), priced.end(),
                        [this](const priced_key& each) { return each.key == target_.key; })
        ->cost;
  }

  void add(const key_list& key) {
    append_keys(added_, key, 0, 1);
    table_.note(key, usual_);
    refusals_ += table_.insert(key) ? 0U : 1U;
    ++stored_;
    target_.cost = table_.miss_costs(target_.key).front();
    table_.note(target_.key, target_.cost);
  }

  probed_table& table_;
  learning_goal goal_;
  bool seeks_twins_ = goal_.method == learner::exact_place;
  priced_key target_;
  key_list drawn_;
  key_list added_;
  std::optional<std::uint64_t> cost_when_empty_;  ///< Of a miss, where it is the same for all keys.
  std::uint64_t usual_ = 0;
  std::size_t stored_ = 0;
  std::size_t refusals_ = 0;
};

}  // namespace

void learn(probed_table& table, const learning_goal& goal) {
  learning search(table, goal);
  switch (goal.method) {
    case learner::costly_place:
    case learner::exact_place:
      return search.fill_costly_place();
    case learner::rare_place:
      return search.fill_rare_place();
    case learner::probe_path:
      return search.fill_probe_path();
  }
}

}  // namespace hashflood::detail::checking
