#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <hashflood/check_report.hpp>
#include <hashflood/detail/battery/battery.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/check/rule.hpp>

namespace hashflood::detail::checking {

/// What an attack did that a sound table would not allow.
struct evidence {
  outcome result = outcome::floods;
  workload work = workload::insert;
  std::size_t keys = 0;
  std::vector<cost_point> costs{};  ///< By rising size.
  std::optional<double> exponent{};
  std::string remark{};  ///< A sentence, where the costs do not tell it all.
  key_list key_set{};
  std::string variant{};
};

// The attacks that both kinds of check have, beyond the battery.
attack_notes ordinary_keys_notes();
attack_notes hash_structure_notes();
attack_notes replay_notes();

/// Drops the attacks that are not named. Throws `input_error` for an unknown name.
template <class Attack>
void keep_named(std::vector<Attack>& attacks, const std::vector<std::string>& names) {
  std::vector<attack_notes> known(attacks.size());
  std::transform(attacks.begin(), attacks.end(), known.begin(),
                 [](const Attack& each) { return each.notes; });
  for (const std::string& name : names) {
    find_named(known, name, "attack");
  }
  std::erase_if(attacks, [&](const Attack& each) {
    return std::find(names.begin(), names.end(), each.notes.name) == names.end();
  });
}

/// `unit` is what the costs count.
std::string bug_report(const attack_notes& attack, const evidence& found, std::string_view unit);

/// Saves the keys in `folder`, or if that is empty in a temporary folder of this user's. Gives the path.
/// Strings that do not fit a line are written in hexadecimal, under a name that ends in `.hex`.
std::string save_keys(const key_domain& space, const key_list& keys, const std::string& folder,
                      std::string_view attack);

/// Reads what `save_keys` wrote, with duplicates. Throws `input_error`.
key_list load_keys(const key_domain& space, const std::string& path);

/// `keys` with all but every fourth of the first `stored` swapped for the control's. Saved and learned keys
/// fit one size of table, so their growth shows by thinning them, not by shrinking the table.
key_list thinned(const key_list& keys, const key_list& control, std::size_t stored);

/// The cost of a crafted key, from the mean over a thinned set.
cost_point crafted_share(cost_point thinned_cost, workload work);

}  // namespace hashflood::detail::checking
