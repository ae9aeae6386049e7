#pragma once

#include <string>
#include <vector>

namespace hashflood::detail::rendering {

struct tick {
  double share;  ///< Along the axis, from 0 to 1.
  std::string label;
};

/// A scale that covers some values, with round ticks. It copes with no value and with one. A linear axis
/// includes 0; a logarithmic one keeps a place at its start for values that are not above 0.
class axis {
 public:
  axis(const std::vector<double>& values, bool logarithmic);

  /// Where the value lies, from 0 to 1.
  double share(double value) const;
  std::vector<tick> ticks() const;
  bool is_logarithmic() const { return logarithmic_; }

 private:
  void fit_linear(double least, double most);
  void fit_logarithmic(double least, double most);

  bool logarithmic_;
  bool has_zero_place_ = false;
  double low_ = 0;  ///< On a logarithmic axis, these two are logarithms.
  double high_ = 1;
  std::vector<double> marks_;
};

/// 1500 as "1.5k".
std::string compact_number(double value);

}  // namespace hashflood::detail::rendering
