#include "render/charts/axis.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

namespace hashflood::detail::rendering {
namespace {

constexpr double zero_place = 0.1;

/// Keeps the arithmetic finite whatever a saved record holds.
double drawable(double value) { return std::abs(value) < 1e-100 ? 0 : std::clamp(value, -1e100, 1e100); }

}  // namespace

std::string compact_number(double value) {
  constexpr std::array<std::string_view, 5> suffixes{"", "k", "M", "G", "T"};
  double scaled = value;
  for (const std::string_view suffix : suffixes) {
    if (std::abs(scaled) < 999.5) {
      return fmt::format("{:.3g}{}", scaled, suffix);
    }
    scaled /= 1000;
  }
  return fmt::format("{:.1g}", value);
}

axis::axis(const std::vector<double>& values, bool logarithmic) : logarithmic_(logarithmic) {
  std::vector<double> placed;
  for (const double value : values) {
    if (logarithmic && drawable(value) <= 0) {
      has_zero_place_ = true;
    } else {
      placed.push_back(drawable(value));
    }
  }
  if (placed.empty()) {
    placed.push_back(1);
  }
  const auto [least, most] = std::minmax_element(placed.begin(), placed.end());
  if (logarithmic) {
    fit_logarithmic(*least, *most);
  } else {
    fit_linear(std::min(*least, 0.0), std::max(*most, 0.0));
  }
}

void axis::fit_linear(double least, double most) {
  most = most > least ? most : 1;
  const double rough = (most - least) / 5;
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  double step = 10 * decade;
  for (const double round : {5.0, 2.0, 1.0}) {
    step = round * decade >= rough ? round * decade : step;
  }
  low_ = std::floor(least / step) * step;
  high_ = most + (most - least) * 0.04;
  for (int index = 0; low_ + index * step <= high_; ++index) {
    marks_.push_back((std::round(low_ / step) + index) * step + 0.0);
  }
}

void axis::fit_logarithmic(double least, double most) {
  low_ = std::log10(least);
  high_ = std::log10(most);
  // At least a decade, so that a flat line looks flat.
  const double margin = std::max((high_ - low_) * 0.05, (1 - (high_ - low_)) / 2);
  low_ = least >= 1 && least < 3 ? std::min(low_ - margin, -0.05) : low_ - margin;
  high_ += margin;
  const auto decades_a_tick = static_cast<int>(std::ceil((high_ - low_) / 7));
  for (auto decade = static_cast<int>(std::floor(low_)); decade <= high_; ++decade) {
    for (const double round : {1.0, 2.0, 5.0}) {
      const double position = decade + std::log10(round);
      const bool wanted = round == 1 ? decade % decades_a_tick == 0 : high_ - low_ < 2.2;
      if (wanted && position >= low_ && position <= high_) {
        marks_.push_back(round * std::pow(10, decade));
      }
    }
  }
}

double axis::share(double value) const {
  value = drawable(value);
  if (logarithmic_ && value <= 0) {
    return 0;
  }
  const double along =
      std::clamp(((logarithmic_ ? std::log10(value) : value) - low_) / (high_ - low_), 0.0, 1.0);
  return has_zero_place_ ? std::lerp(zero_place, 1.0, along) : along;
}

std::vector<tick> axis::ticks() const {
  std::vector<tick> all;
  if (has_zero_place_) {
    all.push_back({0, "0"});
  }
  for (const double mark : marks_) {
    all.push_back({share(mark), compact_number(mark)});
  }
  return all;
}

}  // namespace hashflood::detail::rendering
