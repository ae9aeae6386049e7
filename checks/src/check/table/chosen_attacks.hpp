#pragma once

#include <span>
#include <vector>

#include <hashflood/check_report.hpp>
#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/check/key_views.hpp>

namespace hashflood::detail::checking {

inline constexpr const char* replay_variable = "HASHFLOOD_REPLAY";
inline constexpr const char* attack_variable = "HASHFLOOD_ATTACK";

/// Attacks that run in a row, through one view.
struct attack_round {
  std::size_t view;
  std::vector<attack_entry> attacks;
};

struct attack_choice {
  std::vector<attack_round> rounds{};
  std::vector<std::string> not_tried{};
};

/// From the options and the environment. Throws `input_error` for an unknown name or a bad key file.
attack_choice choose_attacks(std::span<const key_view> views, const check_options& options);

}  // namespace hashflood::detail::checking
