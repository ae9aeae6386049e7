#pragma once

#include <concepts>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <hashflood/detail/record/diagram.hpp>
#include <hashflood/experiment_seed.hpp>

// The result record. Every command describes its result as sections of data tables, charts over those
// tables and findings, so that one renderer per format, one merge and one baseline comparison serve them all.
// Text in a record is raw: the renderers escape it.
namespace hashflood::detail {

/// One value of a data table; by default, none.
class cell {
 public:
  using content = std::variant<std::monostate, bool, std::uint64_t, double, std::string>;

  cell() = default;
  template <std::same_as<bool> Bool>
  cell(Bool value) : content_(value) {}
  template <std::integral Integer>
    requires(!std::same_as<Integer, bool>)
  cell(Integer value)
      : content_(value >= Integer{} ? content(static_cast<std::uint64_t>(value))
                                    : content(static_cast<double>(value))) {}
  /// JSON has no infinity and no NaN, so they become none.
  cell(double value);
  cell(std::string text) : content_(std::move(text)) {}
  cell(std::string_view text) : content_(std::string(text)) {}
  cell(const char* text) : content_(std::string(text)) {}
  template <std::convertible_to<cell> Value>
  cell(const std::optional<Value>& value) : cell(value ? cell(*value) : cell()) {}

  const content& get() const { return content_; }
  std::optional<double> number() const;
  /// For people: grouped digits and three or four significant figures.
  std::string display() const;
  /// For programs: every digit.
  std::string exact() const;

  friend bool operator==(const cell&, const cell&) = default;

 private:
  content content_;
};

/// What a comparison with a baseline makes of a column.
enum class column_role {
  key,    ///< Identifies the row.
  count,  ///< The same for the same seed, so any rise is a regression.
  time,   ///< Noisy; a rise beyond the noise is a regression. A column `<id>_spread` holds its spread.
  info,   ///< Not compared.
};

struct column {
  std::string id;     ///< The name in JSON and CSV, in snake_case.
  std::string label;  ///< The heading and axis title, with its unit.
  column_role role = column_role::info;
};

struct data_table {
  std::string id;  ///< Unique in its section.
  std::string title;
  std::vector<column> columns;
  std::vector<std::vector<cell>> rows{};
  bool bulky = false;  ///< Too long for a terminal: left out of text, folded in HTML.

  std::optional<std::size_t> find_column(std::string_view column_id) const;
  /// Throws `std::out_of_range` when there is no such row or column.
  const cell& at(std::size_t row, std::string_view column_id) const;
};

enum class chart_kind {
  lines,    ///< y over a numeric x, one line per series, labelled at its end.
  bars,     ///< One horizontal bar per row: x names it, y is its length.
  buckets,  ///< Upright bars, close together: x is a bucket's number, y its keys.
  grid,     ///< A shaded matrix: x names the row, series the column, y is the value.
};

/// A picture of one table of the same section. Fields that name columns hold their ids, or nothing.
struct chart {
  chart_kind kind = chart_kind::lines;
  std::string title;
  std::string table;
  std::string x;
  std::string y;
  std::string series{};
  std::string panel{};   ///< One small chart for each value of this column, on shared axes.
  std::string theory{};  ///< The predicted y, drawn dashed.
  std::string low{};     ///< With `high`, a range around y.
  std::string high{};
  bool log_x = false;
  bool log_y = false;
  std::string note{};  ///< Explains the dashes and whiskers.
  /// By the name of a series, a bar or a panel. Other names get colours that no role has.
  std::map<std::string, key_role> roles{};
};

/// In rising order of severity.
enum class finding_status { skipped, passed, unmeasured, failed };

/// A claim that was tested: one JUnit test case.
struct finding {
  std::string name;
  finding_status status = finding_status::unmeasured;
  std::string message{};  ///< May have several lines. One with two spaces in a row is never wrapped.
  std::string word{};     ///< What a failure is called, such as "flood" or "regression".
};

struct fact {
  std::string id;
  std::string label;
  cell value;
};

struct code_sample {
  std::string title;
  std::string code;
};

struct section {
  std::string id;  ///< Unique in its record, in kebab-case.
  std::string title;
  std::vector<std::string> paragraphs{};
  std::vector<fact> facts{};
  std::vector<data_table> tables{};
  std::vector<chart> charts{};
  std::vector<finding> findings{};
  std::vector<diagram> diagrams{};
  std::vector<code_sample> code{};
  bool folded = false;  ///< Detail: a page shows only its title until the reader opens it.

  /// These throw `std::out_of_range` for an unknown id.
  const data_table& table(std::string_view table_id) const;
  const cell& fact_value(std::string_view fact_id) const;
};

/// Part `index` of `count`, from 1.
struct shard {
  unsigned index = 1;
  unsigned count = 1;
};

struct record {
  std::string command;
  std::string title;
  std::string verdict{};  ///< A word or two, such as "floods"; empty where nothing is judged.
  std::string summary{};  ///< The result in a sentence.
  std::optional<experiment_seed> seed{};
  std::optional<shard> part{};
  std::vector<fact> environment{};  ///< Version, toolchain and machine. Never the host name.
  std::vector<section> sections{};
  std::string verdict_detail{};  ///< Continues the verdict, as in "floods" "without a defense".

  /// Throws `std::out_of_range` for an unknown id.
  const section& find_section(std::string_view section_id) const;
};

/// A record that holds this build's environment and no result yet.
record start_record(std::string command, std::string title, std::optional<experiment_seed> seed);

/// The most severe status of any finding; `passed` when there is none.
finding_status worst_status(const record& result);

/// The verdict with its detail.
std::string whole_verdict(const record& result);

std::string_view name_of(finding_status status);

}  // namespace hashflood::detail
