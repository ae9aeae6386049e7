#include "record/record_reader.hpp"

#include <algorithm>
#include <set>
#include <span>

#include <fmt/format.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/limits.hpp>
#include <hashflood/detail/record/record_json.hpp>

#include "record/json_input.hpp"
#include "record/json_names.hpp"

namespace hashflood::detail {
namespace {

using nlohmann::json;

template <class Enum>
  requires std::is_enum_v<Enum>
Enum named_field(const json& object, std::string_view name, std::span<const std::string_view> words) {
  const auto found = std::find(words.begin(), words.end(), text_field(object, name));
  if (found == words.end()) {
    refuse_field(name, "must be one of " + join({words.begin(), words.end()}));
  }
  return static_cast<Enum>(found - words.begin());
}

template <std::invocable<const json&> Reader>
auto read_list(const json& object, std::string_view name, std::size_t most_items, Reader read_item) {
  std::vector<std::invoke_result_t<Reader, const json&>> items;
  for (const json& item : list_field(object, name, most_items)) {
    items.push_back(read_item(item));
  }
  return items;
}

template <std::invocable<const json&> Reader>
auto read_optional_list(const json& object, std::string_view name, Reader read_item) {
  return object.contains(name) ? read_list(object, name, limits::record_parts, read_item)
                               : std::vector<std::invoke_result_t<Reader, const json&>>();
}

std::string optional_text(const json& object, std::string_view name) {
  return object.contains(name) ? text_field(object, name) : "";
}

template <class Item>
  requires requires(Item item) { item.id; }
void require_distinct_ids(const std::vector<Item>& items, std::string_view name) {
  std::set<std::string_view> ids;
  for (const Item& item : items) {
    if (!ids.insert(item.id).second) {
      refuse_field(name, "has two items called " + quote(item.id));
    }
  }
}

cell cell_field(const json& object, std::string_view name) {
  const json& value = field_of(object, name);
  if (value.is_structured()) {
    refuse_field(name, "must be a number, text, true, false or null");
  }
  if (value.is_number()) {
    return value.is_number_unsigned() ? cell(value.get<std::uint64_t>()) : cell(value.get<double>());
  }
  if (value.is_boolean()) {
    return value.get<bool>();
  }
  return value.is_null() ? cell() : cell(text_field(object, name));
}

fact read_fact(const json& object) {
  return {text_field(object, "id"), text_field(object, "label"), cell_field(object, "value")};
}

column read_column(const json& object) {
  return {text_field(object, "id"), text_field(object, "label"),
          named_field<column_role>(object, "role", json_names::column_roles)};
}

data_table read_table(const json& object) {
  data_table table{.id = text_field(object, "id"),
                   .title = text_field(object, "title"),
                   .columns = read_list(object, "columns", limits::record_parts, read_column),
                   .bulky = switch_field(object, "bulky")};
  require_distinct_ids(table.columns, "columns");
  table.rows = read_list(object, "rows", limits::record_rows, [&](const json& row) {
    std::vector<cell> cells;
    cells.reserve(table.columns.size());
    for (const column& each : table.columns) {
      cells.push_back(cell_field(row, each.id));
    }
    return cells;
  });
  return table;
}

std::pair<std::string, key_role> read_role(const json& object) {
  return {text_field(object, "name"), named_field<key_role>(object, "role", json_names::key_roles)};
}

chart read_chart(const json& object, const std::vector<data_table>& tables) {
  chart picture{.kind = named_field<chart_kind>(object, "kind", json_names::chart_kinds),
                .title = text_field(object, "title"),
                .table = text_field(object, "table"),
                .x = text_field(object, "x"),
                .y = text_field(object, "y"),
                .log_x = switch_field(object, "log_x"),
                .log_y = switch_field(object, "log_y"),
                .note = optional_text(object, "note")};
  const auto roles = read_optional_list(object, "roles", read_role);
  picture.roles.insert(roles.begin(), roles.end());
  const auto table = std::find_if(tables.begin(), tables.end(),
                                  [&](const data_table& each) { return each.id == picture.table; });
  if (table == tables.end()) {
    refuse_field("table", "names no table of its section: " + quote(picture.table));
  }
  for (const auto& [name, member] : json_names::chart_columns) {
    if (object.contains(name)) {
      picture.*member = text_field(object, name);
      if ((picture.*member).empty() || !table->find_column(picture.*member)) {
        refuse_field(name, "names no column of its table: " + quote(picture.*member));
      }
    }
  }
  return picture;
}

finding read_finding(const json& object) {
  return {text_field(object, "name"), named_field<finding_status>(object, "status", json_names::statuses),
          text_field(object, "message"), optional_text(object, "word")};
}

diagram_box read_box(const json& object) {
  return {text_field(object, "text"), named_field<box_look>(object, "look", json_names::box_looks)};
}

diagram_line read_diagram_line(const json& object) {
  return {text_field(object, "label"), read_list(object, "boxes", limits::record_parts, read_box),
          optional_text(object, "note")};
}

diagram read_diagram(const json& object) {
  diagram drawing{.layout = named_field<diagram_layout>(object, "layout", json_names::diagram_layouts),
                  .title = text_field(object, "title"),
                  .caption = optional_text(object, "caption"),
                  .label_name = optional_text(object, "label_name"),
                  .note_name = optional_text(object, "note_name"),
                  .lines = read_list(object, "lines", limits::record_parts, read_diagram_line)};
  if (object.contains("role")) {
    drawing.role = named_field<key_role>(object, "role", json_names::key_roles);
  }
  return drawing;
}

code_sample read_code(const json& object) {
  return {text_field(object, "title"), text_field(object, "code")};
}

std::string read_paragraph(const json& value) {
  if (!value.is_string()) {
    refuse_field("paragraphs", "must hold text");
  }
  return printable_lines(value.get_ref<const std::string&>());
}

section read_section(const json& object) {
  section part{.id = text_field(object, "id"),
               .title = text_field(object, "title"),
               .paragraphs = read_list(object, "paragraphs", limits::record_rows, read_paragraph),
               .facts = read_list(object, "facts", limits::record_parts, read_fact),
               .tables = read_list(object, "tables", limits::record_parts, read_table),
               .findings = read_list(object, "findings", limits::record_rows, read_finding),
               .diagrams = read_optional_list(object, "diagrams", read_diagram),
               .code = read_optional_list(object, "code", read_code),
               .folded = switch_field(object, "folded")};
  require_distinct_ids(part.tables, "tables");
  part.charts = read_list(object, "charts", limits::record_parts,
                          [&](const json& picture) { return read_chart(picture, part.tables); });
  return part;
}

experiment_seed read_seed(const json& document) {
  const std::optional<uint128> value = parse_unsigned(text_field(document, "seed"));
  if (!value || high_half(*value) != 0) {
    refuse_field("seed", "must spell a number below 2^64");
  }
  return experiment_seed{low_half(*value)};
}

shard read_shard(const json& object) {
  const std::uint64_t index = whole_field(object, "index");
  const std::uint64_t count = whole_field(object, "count");
  if (index < 1 || index > count || count > limits::record_rows) {
    refuse_field("shard", fmt::format("cannot be {} of {}", index, count));
  }
  return {static_cast<unsigned>(index), static_cast<unsigned>(count)};
}

void require_known_version(const json& document) {
  if (!document.contains("format") || document["format"] != json_names::format) {
    throw input_error("neither a hashflood record nor Google Benchmark's JSON");
  }
  const std::uint64_t version = whole_field(document, "version");
  if (version > record_version) {
    throw input_error(
        fmt::format("the record is of version {}, and this hashflood reads up to version {}; "
                    "a later release opens it",
                    version, record_version));
  }
  if (version == 0) {
    refuse_field("version", "counts from 1");
  }
}

}  // namespace

record record_from(const json& document) {
  require_known_version(document);
  record result{.command = text_field(document, "command"),
                .title = text_field(document, "title"),
                .verdict = text_field(document, "verdict"),
                .summary = text_field(document, "summary"),
                .environment = read_list(document, "environment", limits::record_parts, read_fact),
                .sections = read_list(document, "sections", limits::record_parts, read_section),
                .verdict_detail = optional_text(document, "verdict_detail")};
  require_distinct_ids(result.sections, "sections");
  if (document.contains("seed")) {
    result.seed = read_seed(document);
  }
  if (document.contains("shard")) {
    result.part = read_shard(document["shard"]);
  }
  return result;
}

record read_record(std::string_view text) { return record_from(parse_json(text)); }

}  // namespace hashflood::detail
