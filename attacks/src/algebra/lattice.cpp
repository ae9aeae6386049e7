// The relations form a lattice, and LLL reduction (Lenstra, Lenstra and Lovász) finds short vectors in it.
//
// Each row holds small coordinates and the exact residue of their weighted sum. The residue counts as one
// more coordinate, whose scale grows in steps until a short row must have residue 0. Feeding it in gradually
// keeps every number within what a double resolves, so no big integers are needed. Rounding can cost
// shortness but never correctness, as the residues are exact.
#include "algebra/lattice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <hashflood/detail/bits.hpp>

namespace hashflood::detail {
namespace {

struct lattice_row {
  std::vector<double> coordinates;  ///< Small whole numbers.
  __int128_t residue = 0;
};

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

class lll_reduction {
 public:
  lll_reduction(std::vector<lattice_row>& rows, double scale)
      : rows_(rows), scale_(scale), mu_(rows.size(), std::vector<double>(rows.size())), norms_(rows.size()) {}

  void run() {
    // Exact arithmetic would always end; this bound makes sure that rounded arithmetic does.
    std::size_t steps_left = 200 * rows_.size() * rows_.size();
    orthogonalise(0);
    for (std::size_t k = 1; k < rows_.size() && steps_left != 0; --steps_left) {
      orthogonalise(k);
      if (size_reduce(k)) {
        continue;
      }
      if (norms_[k] >= (0.99 - mu_[k][k - 1] * mu_[k][k - 1]) * norms_[k - 1]) {
        ++k;
        continue;
      }
      std::swap(rows_[k], rows_[k - 1]);
      if (k > 1) {
        --k;
      } else {
        orthogonalise(0);
      }
    }
  }

 private:
  void orthogonalise(std::size_t k) {
    const double last = static_cast<double>(rows_[k].residue) * scale_ * scale_;
    std::vector<double>& projections = projections_;
    projections.resize(k + 1);
    for (std::size_t j = 0; j <= k; ++j) {
      projections[j] = dot(rows_[k].coordinates, rows_[j].coordinates) +
                       last * static_cast<double>(rows_[j].residue) -
                       std::transform_reduce(projections.data(), &projections[j], mu_[j].data(), 0.0);
      if (j < k) {
        mu_[k][j] = projections[j] / norms_[j];
      }
    }
    norms_[k] = projections[k];
  }

  /// Whether it subtracted so much that row k must be orthogonalised again.
  bool size_reduce(std::size_t k) {
    bool imprecise = false;
    for (std::size_t j = k; j-- > 0;) {
      if (std::abs(mu_[k][j]) > 0.51 && std::abs(mu_[k][j]) < 0x1p40) {
        const double times = std::round(mu_[k][j]);
        subtract(k, j, times);
        imprecise = imprecise || std::abs(times) > 16;
      }
    }
    return imprecise;
  }

  void subtract(std::size_t k, std::size_t j, double times) {
    for (std::size_t i = 0; i < rows_[k].coordinates.size(); ++i) {
      rows_[k].coordinates[i] -= times * rows_[j].coordinates[i];
    }
    rows_[k].residue -= static_cast<std::int64_t>(times) * rows_[j].residue;
    for (std::size_t i = 0; i < j; ++i) {
      mu_[k][i] -= times * mu_[j][i];
    }
    mu_[k][j] -= times;
  }

  std::vector<lattice_row>& rows_;
  double scale_;
  std::vector<std::vector<double>> mu_;
  std::vector<double> norms_;  ///< Squared, of the orthogonalised rows.
  std::vector<double> projections_;
};

/// Narrows the rows to short ones that are also relations for this multiplier.
void impose(std::vector<lattice_row>& rows, std::uint64_t multiplier, uint128 modulus, int unit) {
  const auto m = static_cast<__int128_t>(modulus);
  for (lattice_row& row : rows) {
    uint128 sum = 0;
    for (const double coordinate : row.coordinates) {
      const __int128_t term = static_cast<__int128_t>(coordinate) * unit % m;
      sum = (sum * multiplier % modulus + static_cast<uint128>(term + m)) % modulus;
    }
    row.residue = static_cast<__int128_t>(sum);
  }
  rows.push_back({std::vector<double>(rows.front().coordinates.size()), m});
  // At the last scale, a residue of 1 outweighs any difference of bytes.
  constexpr int last_scale = 11;
  constexpr int scale_step = 15;
  for (int scale = 1 - static_cast<int>(bit_length(modulus)); scale < last_scale;) {
    scale = std::min(scale + scale_step, last_scale);
    lll_reduction(rows, std::ldexp(1.0, scale)).run();
  }
  std::erase_if(rows, [](const lattice_row& row) { return row.residue != 0; });
}

int squared_length(const byte_differences& d) { return std::inner_product(d.begin(), d.end(), d.begin(), 0); }

}  // namespace

std::vector<byte_differences> short_relations(const polynomial_family& family, std::size_t length, int unit,
                                              int reach) {
  std::vector<lattice_row> rows(length, {std::vector<double>(length)});
  for (std::size_t i = 0; i < length; ++i) {
    rows[i].coordinates[i] = 1;
  }
  for (const std::uint64_t multiplier : family.multipliers) {
    if (!rows.empty()) {
      impose(rows, multiplier, family.modulus, unit);
    }
  }
  std::vector<byte_differences> relations;
  const auto keep_if_near = [&](const lattice_row& first, const lattice_row& second, double sign) {
    byte_differences d(length);
    for (std::size_t i = 0; i < length; ++i) {
      const double difference = (first.coordinates[i] + sign * second.coordinates[i]) * unit;
      if (std::abs(difference) > reach) {
        return;
      }
      d[i] = static_cast<int>(difference);
    }
    relations.push_back(std::move(d));
  };
  for (std::size_t i = 0; i < rows.size(); ++i) {
    keep_if_near(rows[i], rows[i], 0);
    for (std::size_t j = 0; j < i; ++j) {
      keep_if_near(rows[i], rows[j], 1);
      keep_if_near(rows[i], rows[j], -1);
    }
  }
  std::stable_sort(relations.begin(), relations.end(),
                   [](const auto& a, const auto& b) { return squared_length(a) < squared_length(b); });
  return relations;
}

std::vector<std::size_t> relation_lengths(std::size_t longest) {
  std::vector<std::size_t> lengths;
  for (std::size_t length = 1; length <= std::min<std::size_t>(longest, 72); length += 1 + length / 8) {
    lengths.push_back(length);
  }
  if (!lengths.empty() && lengths.back() < longest && longest <= 72) {
    lengths.push_back(longest);
  }
  return lengths;
}

}  // namespace hashflood::detail
