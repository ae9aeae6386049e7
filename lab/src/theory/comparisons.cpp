#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/statistics.hpp>
#include <hashflood/detail/theory/comparisons.hpp>

namespace hashflood::detail {
namespace {

bool is_related(double measured, relation wanted, double theory, double slack) {
  switch (wanted) {
    case relation::equals:
      return std::abs(measured - theory) <= slack;
    case relation::at_most:
      return measured <= theory + slack;
    case relation::below:
      return measured < theory + slack;
    case relation::at_least:
      return measured >= theory - slack;
    case relation::above:
      return measured > theory - slack;
  }
  return false;
}

double standard_error(std::span<const double> trials) {
  const double centre = mean(trials);
  double squares = 0;
  for (const double trial : trials) {
    squares += (trial - centre) * (trial - centre);
  }
  return std::sqrt(squares / static_cast<double>(trials.size() * (trials.size() - 1)));
}

cell whole_if_possible(double value) {
  return value >= 0 && value < 1e18 && value == std::floor(value) ? cell(static_cast<std::uint64_t>(value))
                                                                  : cell(value);
}

}  // namespace

void comparisons::exact(std::string quantity, double measured, relation wanted, double theory) {
  add(std::move(quantity), whole_if_possible(measured), wanted, whole_if_possible(theory),
      is_related(measured, wanted, theory, 0));
}

void comparisons::mean_of(std::string quantity, std::span<const double> trials, relation wanted,
                          double theory) {
  const double slack = std::max(0.03 * theory, 6 * standard_error(trials));
  add(std::move(quantity), mean(trials), wanted, theory, is_related(mean(trials), wanted, theory, slack));
  has_means_ = true;
}

void comparisons::same_text(std::string quantity, const std::string& computed, const std::string& stated) {
  add(std::move(quantity), computed, relation::equals, stated, computed == stated);
}

void comparisons::add(std::string quantity, const cell& measured, relation wanted, const cell& theory,
                      bool holds) {
  constexpr std::array signs{"=", "≤", "<", "≥", ">"};
  const char* sign = signs.at(static_cast<std::size_t>(wanted));
  if (!holds) {
    failures_.push_back({fmt::format("{} {} {}", quantity, sign, theory.display()), finding_status::failed,
                         fmt::format("It is {}.", measured.display())});
  }
  rows_.push_back({std::move(quantity), measured, sign, theory, holds});
}

std::vector<finding> comparisons::findings(std::string claim) const {
  if (!failures_.empty()) {
    return failures_;
  }
  return {{std::move(claim), rows_.empty() ? finding_status::unmeasured : finding_status::passed}};
}

section comparisons::as_section(std::string paragraph) const {
  if (has_means_) {
    paragraph += " A mean may miss by 3%, or by six standard errors where that is more.";
  }
  const data_table table{"comparisons",
                         "",
                         {{"quantity", "Quantity", column_role::key},
                          {"measured", "Measured"},
                          {"relation", "Must be"},
                          {"theory", "Theory"},
                          {"holds", "Holds"}},
                         rows_};
  return {.id = "",
          .title = "",
          .paragraphs = {std::move(paragraph)},
          .tables = {table},
          .findings = findings(fmt::format("{0} of {0} results as expected", rows_.size()))};
}

}  // namespace hashflood::detail
