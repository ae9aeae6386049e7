#include <algorithm>
#include <numeric>

#include <hashflood/detail/uniform.hpp>

#include "check/table/worker.hpp"

// Looks for an XOR difference whose pairs share a bucket far more often than 1/m, over seeds and first keys.
//
// The meter sees a shared bucket: when x has a free home, and y costs the same to miss as x until x is
// inserted and more afterwards, y has that home too. One insertion so tests every difference at once.
namespace hashflood::detail::checking {
namespace {

struct pair_tally {
  uint128 difference = 0;  ///< 0 stands for an unrelated key.
  std::uint64_t collisions = 0;
  std::uint64_t trials = 0;
};

class pair_trials {
 public:
  explicit pair_trials(worker& work)
      : work_(work),
        group_(key_classes(work.space()).front()),
        filter_(work.space().rules),
        source_(work.seed()) {
    const key_rules& rules = work.space().rules;
    if (work.space().form == key_form::string) {
      const std::size_t fixed = rules.prefix.size() + rules.suffix.size();
      group_.size = std::clamp(fixed + 8, rules.min_length, rules.max_length) - fixed;
    }
    filler_ = &work.keep(distinct_keys(work.space(), group_, work.order().filler, work.seed().derive(0)));
  }

  unsigned bits() const {
    const auto string_bits = static_cast<unsigned>(8 * std::min<std::size_t>(group_.size, 8));
    return work_.space().form == key_form::string ? string_bits : work_.space().bits;
  }

  /// With `record`, reports the pairs of the first difference.
  void run(std::vector<pair_tally>& tallies, std::size_t trials, bool record = false) {
    constexpr std::size_t trials_an_instance = 4;
    for (std::size_t trial = 0; trial < trials; ++trial) {
      if (trial % trials_an_instance == 0) {
        work_.renew_table();
        work_.apply(table_op::insert, *filler_);
      }
      run_one(tallies);
      if (record) {
        work_.report_keys(*first_);
        work_.report_keys(slice(partners_, 0, 1));
      }
    }
  }

 private:
  void run_one(std::vector<pair_tally>& tallies) {
    const std::uint64_t free_home = choose_first_key();
    draw_keys(work_.space(), group_, tallies.size(), source_, partners_);
    std::vector<table_call> before;
    for (std::size_t i = 0; i < tallies.size(); ++i) {
      if (tallies[i].difference == 0 || place_partner(i, tallies[i].difference)) {
        before.push_back({.op = table_op::find, .key = static_cast<std::uint32_t>(i)});
        ++tallies[i].trials;
      }
    }
    work_.execute(partners_, before);
    std::erase_if(before, [&](const table_call& miss) { return miss.value != free_home; });
    work_.apply(table_op::insert, *first_);
    work_.execute(partners_, before);
    for (const table_call& after : before) {
      tallies[after.key].collisions += after.answer == call_answer::no && after.value > free_home ? 1 : 0;
    }
  }

  /// Takes the cheapest of a few, and gives its cost.
  std::uint64_t choose_first_key() {
    key_list few;
    draw_keys(work_.space(), group_, 12, source_, few);
    const std::vector<table_call> misses = work_.apply(table_op::find, few);
    const table_call cheapest =
        *std::min_element(misses.begin(), misses.end(),
                          [](const table_call& a, const table_call& b) { return a.value < b.value; });
    first_ = &work_.keep(slice(few, cheapest.key, 1));
    return cheapest.value;
  }

  bool place_partner(std::size_t index, uint128 difference) {
    if (auto* numbers = std::get_if<integer_keys>(&partners_)) {
      (*numbers)[index] = std::get<integer_keys>(*first_).front() ^ difference;
      return work_.space().holds((*numbers)[index]);
    }
    std::string& key = std::get<string_keys>(partners_)[index] = std::get<string_keys>(*first_).front();
    for (std::size_t at = work_.space().rules.prefix.size(); difference != 0; ++at, difference >>= 8) {
      key[at] = static_cast<char>(key[at] ^ static_cast<char>(difference));
    }
    return filter_.accepts(key);
  }

  worker& work_;
  key_class group_;
  rule_filter filter_;
  replay_source source_;
  const key_list* filler_ = nullptr;
  const key_list* first_ = nullptr;
  key_list partners_;
};

/// One or two bits anywhere, or three close together: heavier differences are diluted by carries.
std::vector<pair_tally> light_differences(unsigned bits) {
  std::vector<pair_tally> tallies;
  for (unsigned low = 0; low < bits; ++low) {
    for (unsigned high = low; high < bits; ++high) {
      const uint128 ends = uint128{1} << low | uint128{1} << high;
      tallies.push_back({ends});
      for (unsigned middle = low + 1; middle < high && high < low + 8; ++middle) {
        tallies.push_back({ends | uint128{1} << middle});
      }
    }
  }
  return tallies;
}

/// In a tree every near key shares the path of x. In a hash table that would be a flood, which the strides
/// and the skipped bytes have ruled out.
bool most_keys_are_neighbours(const std::vector<pair_tally>& tallies) {
  const auto frequent = std::count_if(tallies.begin(), tallies.end(),
                                      [](const pair_tally& each) { return each.collisions >= 2; });
  return static_cast<std::size_t>(frequent) > tallies.size() / 5;
}

}  // namespace

void find_weak_pair(worker& work) {
  constexpr unsigned first_rounds = 20;
  pair_trials trials(work);
  std::vector<pair_tally> tallies = light_differences(trials.bits());
  for (const auto& [rounds, survivors] : {std::pair{first_rounds, 32U}, std::pair{108U, 1U}}) {
    trials.run(tallies, rounds);
    if (rounds == first_rounds && most_keys_are_neighbours(tallies)) {
      return;
    }
    std::stable_sort(tallies.begin(), tallies.end(),
                     [](const pair_tally& a, const pair_tally& b) { return a.collisions > b.collisions; });
    tallies.resize(std::min<std::size_t>(tallies.size(), survivors));
  }
  if (!tallies.empty() && tallies[0].collisions * 12 >= tallies[0].trials) {
    work.report_values({high_half(tallies[0].difference), low_half(tallies[0].difference)});
  }
}

void rate_weak_pair(worker& work) {
  std::vector<pair_tally> tallies(65);
  tallies[0].difference = work.order().difference;
  pair_trials(work).run(tallies, 1024, true);
  pair_tally unrelated;
  for (std::size_t i = 1; i < tallies.size(); ++i) {
    unrelated.collisions += tallies[i].collisions;
    unrelated.trials += tallies[i].trials;
  }
  work.report_values({tallies[0].collisions, tallies[0].trials, unrelated.collisions, unrelated.trials});
}

}  // namespace hashflood::detail::checking
