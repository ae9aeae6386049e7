#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include <hashflood/detail/record/environment.hpp>
#include <hashflood/detail/record/record.hpp>
#include <hashflood/detail/text.hpp>

#include "record/json_names.hpp"

namespace hashflood::detail {
namespace {

template <class Item>
  requires requires(Item item) { item.id; }
const Item& item_with_id(const std::vector<Item>& items, std::string_view id) {
  const auto found =
      std::find_if(items.begin(), items.end(), [&](const Item& item) { return item.id == id; });
  if (found == items.end()) {
    throw std::out_of_range("the record has nothing called " + quote(id));
  }
  return *found;
}

std::string display_real(double value) {
  const double size = std::abs(value);
  if (size == 0) {
    return "0";
  }
  if (size >= 1e15 || size < 0.0001) {
    return fmt::format("{:.2e}", value);
  }
  if (size >= 999.95) {
    // Exact halves stay, since (n+1)/2 is the figure that readers look for.
    const bool half = size < 1e5 && size - std::floor(size) == 0.5;
    const auto whole = static_cast<std::uint64_t>(half ? std::floor(size) : std::round(size));
    return (value < 0 ? "-" : "") + with_commas(whole) + (half ? ".5" : "");
  }
  if (size < 0.1) {
    return fmt::format("{:.{}f}", value, size < 0.01 ? 4 : 3);
  }
  return fmt::format("{:.{}f}", value, size < 10 ? 2 : 1);
}

}  // namespace

cell::cell(double value) : content_(std::isfinite(value) ? content(value) : content()) {}

std::optional<double> cell::number() const {
  if (const auto* whole = std::get_if<std::uint64_t>(&content_)) {
    return static_cast<double>(*whole);
  }
  const auto* real = std::get_if<double>(&content_);
  return real != nullptr ? std::optional(*real) : std::nullopt;
}

std::string cell::display() const {
  if (const auto* whole = std::get_if<std::uint64_t>(&content_)) {
    return with_commas(*whole);
  }
  if (const auto* real = std::get_if<double>(&content_)) {
    return display_real(*real);
  }
  if (const auto* truth = std::get_if<bool>(&content_)) {
    return *truth ? "yes" : "no";
  }
  return std::holds_alternative<std::monostate>(content_) ? "–" : exact();
}

std::string cell::exact() const {
  return std::visit(
      []<class Value>(const Value& value) {
        if constexpr (std::same_as<Value, std::monostate>) {
          return std::string();
        } else {
          return fmt::format("{}", value);
        }
      },
      content_);
}

std::optional<std::size_t> data_table::find_column(std::string_view column_id) const {
  for (std::size_t index = 0; index < columns.size(); ++index) {
    if (columns[index].id == column_id) {
      return index;
    }
  }
  return std::nullopt;
}

const cell& data_table::at(std::size_t row, std::string_view column_id) const {
  return rows.at(row).at(static_cast<std::size_t>(&item_with_id(columns, column_id) - columns.data()));
}

const data_table& section::table(std::string_view table_id) const { return item_with_id(tables, table_id); }

const cell& section::fact_value(std::string_view fact_id) const { return item_with_id(facts, fact_id).value; }

const section& record::find_section(std::string_view section_id) const {
  return item_with_id(sections, section_id);
}

record start_record(std::string command, std::string title, std::optional<experiment_seed> seed) {
  return {.command = std::move(command),
          .title = std::move(title),
          .seed = seed,
          .environment = describe_environment()};
}

finding_status worst_status(const record& result) {
  finding_status worst = finding_status::passed;
  for (const section& part : result.sections) {
    for (const finding& tested : part.findings) {
      worst = std::max(worst, tested.status);
    }
  }
  return worst;
}

std::string whole_verdict(const record& result) {
  return result.verdict + (result.verdict_detail.empty() ? "" : " ") + result.verdict_detail;
}

std::string_view name_of(finding_status status) {
  return json_names::statuses.at(static_cast<std::size_t>(status));
}

}  // namespace hashflood::detail
