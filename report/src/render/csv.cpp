#include <algorithm>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/render/render.hpp>

namespace hashflood::detail::rendering {
namespace {

std::string csv_field(const cell& value) {
  if (!std::holds_alternative<std::string>(value.get())) {
    return value.exact();
  }
  std::string text = printable(value.exact());
  // A spreadsheet runs a cell that starts like a formula, quoted or not.
  if (trim(text).find_first_of("=+-@") == 0) {
    text.insert(0, 1, '\'');
  }
  if (text.find_first_of("\",; ") == std::string::npos) {
    return text;
  }
  std::string quoted = "\"";
  for (const char byte : text) {
    quoted.append(byte == '"' ? 2 : 1, byte);
  }
  return quoted + '"';
}

/// One rectangle for all the tables of a record: the union of their columns, after `section` and `part`.
class csv_sheet {
 public:
  void add(const std::string& section, const data_table& table) {
    std::vector<std::size_t> places;
    for (const column& each : table.columns) {
      const auto found = std::find(headings_.begin() + 2, headings_.end(), each.id);
      places.push_back(static_cast<std::size_t>(found - headings_.begin()));
      if (found == headings_.end()) {
        headings_.push_back(each.id);
      }
    }
    if (headings_.size() > most_columns ||
        headings_.size() * (rows_.size() + table.rows.size()) > most_fields) {
      throw input_error("the result is past the limits of CSV: " + counted(most_columns, "column") + " and " +
                        counted(most_fields, "field"));
    }
    for (const std::vector<cell>& row : table.rows) {
      std::vector<std::string>& fields = rows_.emplace_back(headings_.size());
      fields[0] = csv_field(section);
      fields[1] = csv_field(table.id);
      for (std::size_t index = 0; index < places.size(); ++index) {
        fields[places[index]] = csv_field(row.at(index));
      }
    }
  }

  void add_facts(const std::string& section, const std::vector<fact>& facts) {
    data_table table{"facts", "", {{"name", ""}, {"value", ""}}};
    for (const fact& known : facts) {
      table.rows.push_back({known.id, known.value});
    }
    add(section, table);
  }

  std::string text() const {
    std::vector<std::string> headings(headings_.size());
    std::transform(headings_.begin(), headings_.end(), headings.begin(), csv_field);
    std::string csv = join(headings, ",") + "\n";
    for (const std::vector<std::string>& row : rows_) {
      csv += join(row, ",") + std::string(headings_.size() - row.size(), ',') + "\n";
    }
    return csv;
  }

 private:
  static constexpr std::size_t most_columns = 16'384;
  static constexpr std::size_t most_fields = 20'000'000;

  std::vector<std::string> headings_{"section", "part"};
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace

std::string render_csv(const record& result) {
  csv_sheet sheet;
  for (const section& part : result.sections) {
    for (const data_table& table : part.tables) {
      sheet.add(part.id, table);
    }
  }
  for (const section& part : result.sections) {
    sheet.add_facts(part.id, part.facts);
    data_table findings{"findings", "", {{"name", ""}, {"value", ""}, {"message", ""}}};
    for (const finding& tested : part.findings) {
      findings.rows.push_back({tested.name, name_of(tested.status), tested.message});
    }
    sheet.add(part.id, findings);
  }
  sheet.add_facts("record", {{"command", "", result.command},
                             {"verdict", "", result.verdict},
                             {"seed", "", result.seed ? cell(result.seed->value()) : cell()}});
  sheet.add_facts("record", result.environment);
  return sheet.text();
}

}  // namespace hashflood::detail::rendering
