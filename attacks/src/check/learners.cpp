#include <algorithm>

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
    table_.draw(1, target_.key);
  }

  // Growth scatters the keys, and the place is then built up again. The adversary takes the keys up to the
  // point where the target cost most, so shards and the size of the table need not be known.
  void fill_costly_place() {
    constexpr std::size_t fewest_draws_per_key = 8;
    constexpr std::size_t most_draws_per_key = 1024;
    std::size_t draws_per_key = fewest_draws_per_key;
    // How many keys have made the target costlier. With a few, it is worth waiting for more like them.
    double gathered = 0;
    bool has_risen = false;
    while (goes_on()) {
      const bool is_promising = gathered >= 6;
      const std::size_t places = std::max(stored_ + 64, goal_.places / 2);
      priced_key best = draw_until(bar(), has_risen || is_promising ? 0 : 4 * places, draws_per_key * places);
      if (best.cost > target_.cost) {
        target_ = std::move(best);
        has_risen = true;
        continue;
      }
      if (best.cost < bar() && is_promising && draws_per_key < most_draws_per_key) {
        draws_per_key *= 2;
        continue;
      }
      if (best.cost < bar()) {
        // The target is one of a kind, so it is of more use inside the table.
        std::swap(best, target_);
        gathered = 0;
        draws_per_key = is_promising ? fewest_draws_per_key : draws_per_key;
      }
      const std::uint64_t before = extra_cost();
      add(best.key);
      has_risen = extra_cost() > before;
      gathered = has_risen
                     ? gathered + 1
                     : gathered * static_cast<double>(extra_cost() + 1) / static_cast<double>(before + 1);
    }
  }

  // With one key in the table, a miss that costs more than a thousand others has met that key: in a very
  // large table, or by sharing its whole hash value.
  void fill_rare_place() {
    // Enough to meet a hash value of 16 bits 49 times in 50.
    const std::size_t patience = std::max<std::size_t>(8 * goal_.places, 1 << 18);
    add(draw_until(0, 0, 1).key);
    const std::uint64_t ceiling = draw_until(0, 4 * draws_per_batch, 0).cost;
    target_ = draw_until(ceiling + 1, 0, patience);
    while (target_.cost > ceiling && goes_on()) {
      const std::uint64_t before = target_.cost;
      const priced_key best = draw_until(bar(), 0, 8 * patience);
      if (best.cost < bar()) {
        return;
      }
      add(best.key);
      const bool is_too_slow = stored_ == 16 && table_.budget_used() * static_cast<double>(goal_.keys) > 32;
      if (target_.cost <= before || is_too_slow) {
        return;
      }
    }
  }

  // Inserting the target takes the free slot at the end of its path. A key that then costs more to miss
  // would have taken that very slot, so it makes the path longer.
  void fill_probe_path() {
    constexpr std::size_t most_draws_per_key = 256;
    key_list stored = slice(target_.key, 0, 0);
    for (std::size_t draws = draws_per_batch; goes_on() && draws <= most_draws_per_key * (stored_ + 64);) {
      table_.draw(draws, drawn_);
      const std::span<const std::uint64_t> costs = table_.miss_costs(drawn_);
      const std::vector<std::uint64_t> before(costs.begin(), costs.end());
      table_.insert(target_.key);
      const std::span<const std::uint64_t> after = table_.miss_costs(drawn_);
      const auto costlier = static_cast<std::size_t>(
          std::mismatch(after.begin(), after.end(), before.begin(), std::less_equal()).first - after.begin());
      table_.renew();
      table_.insert(stored);
      if (costlier == draws) {
        draws *= 2;
        continue;
      }
      append_keys(stored, drawn_, costlier, 1);
      usual_ = *std::min_element(before.begin(), before.end());
      add(slice(drawn_, costlier, 1));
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

  void add(const key_list& key) {
    table_.note(key, usual_);
    refusals_ += table_.insert(key) ? 0U : 1U;
    ++stored_;
    target_.cost = table_.miss_costs(target_.key).front();
    table_.note(target_.key, target_.cost);
  }

  probed_table& table_;
  learning_goal goal_;
  priced_key target_;
  key_list drawn_;
  std::uint64_t usual_ = 0;
  std::size_t stored_ = 0;
  std::size_t refusals_ = 0;
};

}  // namespace

void learn(probed_table& table, const learning_goal& goal) {
  learning search(table, goal);
  switch (goal.method) {
    case learner::costly_place:
      return search.fill_costly_place();
    case learner::rare_place:
      return search.fill_rare_place();
    case learner::probe_path:
      return search.fill_probe_path();
  }
}

}  // namespace hashflood::detail::checking
