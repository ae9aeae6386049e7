#include <nlohmann/json.hpp>

#include <hashflood/detail/limits.hpp>
#include <hashflood/detail/record/record_json.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

#include "record/json_names.hpp"

namespace hashflood::detail {
namespace {

using ordered_json = nlohmann::ordered_json;

/// JSON holds only Unicode, and people `cat` it, so stray bytes and escapes are spelt out.
ordered_json stored(const std::string& text) { return printable_lines(text); }
ordered_json stored(const column& heading);
ordered_json stored(const fact& known);
ordered_json stored(const data_table& table);
ordered_json stored(const chart& picture);
ordered_json stored(const finding& tested);
ordered_json stored(const diagram_box& box);
ordered_json stored(const diagram_line& line);
ordered_json stored(const diagram& drawing);
ordered_json stored(const code_sample& sample);
ordered_json stored(const section& part);

/// Optional fields are left out when empty, so that a record without them is saved as it was read.
void store_unless_empty(ordered_json& object, const char* name, const std::string& text) {
  if (!text.empty()) {
    object[name] = stored(text);
  }
}

template <class Item>
  requires requires(const Item& item) { stored(item); }
ordered_json stored_list(const std::vector<Item>& items) {
  ordered_json list = ordered_json::array();
  for (const Item& item : items) {
    list.push_back(stored(item));
  }
  return list;
}

ordered_json stored_cell(const cell& value) {
  return std::visit(
      []<class Value>(const Value& content) -> ordered_json {
        if constexpr (std::same_as<Value, std::monostate>) {
          return nullptr;
        } else if constexpr (std::same_as<Value, std::string>) {
          return stored(content);
        } else {
          return content;
        }
      },
      value.get());
}

ordered_json stored(const column& heading) {
  return {{"id", stored(heading.id)},
          {"label", stored(heading.label)},
          {"role", json_names::column_roles.at(static_cast<std::size_t>(heading.role))}};
}

ordered_json stored(const fact& known) {
  return {{"id", stored(known.id)}, {"label", stored(known.label)}, {"value", stored_cell(known.value)}};
}

ordered_json stored(const data_table& table) {
  ordered_json rows = ordered_json::array();
  for (const std::vector<cell>& row : table.rows) {
    ordered_json& object = rows.emplace_back(ordered_json::object());
    for (std::size_t index = 0; index < table.columns.size(); ++index) {
      object[printable_lines(table.columns[index].id)] = stored_cell(row.at(index));
    }
  }
  return {{"id", stored(table.id)},
          {"title", stored(table.title)},
          {"bulky", table.bulky},
          {"columns", stored_list(table.columns)},
          {"rows", std::move(rows)}};
}

ordered_json stored(const chart& picture) {
  ordered_json object{{"kind", json_names::chart_kinds.at(static_cast<std::size_t>(picture.kind))},
                      {"title", stored(picture.title)},
                      {"table", stored(picture.table)},
                      {"log_x", picture.log_x},
                      {"log_y", picture.log_y}};
  for (const auto& [name, member] : json_names::chart_columns) {
    if (!(picture.*member).empty()) {
      object[name] = stored(picture.*member);
    }
  }
  store_unless_empty(object, "note", picture.note);
  for (const auto& [name, role] : picture.roles) {
    object["roles"].push_back(
        {{"name", stored(name)}, {"role", json_names::key_roles.at(static_cast<std::size_t>(role))}});
  }
  return object;
}

ordered_json stored(const finding& tested) {
  ordered_json object{
      {"name", stored(tested.name)}, {"status", name_of(tested.status)}, {"message", stored(tested.message)}};
  store_unless_empty(object, "word", tested.word);
  return object;
}

ordered_json stored(const diagram_box& box) {
  return {{"text", stored(box.text)}, {"look", json_names::box_looks.at(static_cast<std::size_t>(box.look))}};
}

ordered_json stored(const diagram_line& line) {
  ordered_json object{{"label", stored(line.label)}, {"boxes", stored_list(line.boxes)}};
  store_unless_empty(object, "note", line.note);
  return object;
}

ordered_json stored(const diagram& drawing) {
  ordered_json object{{"layout", json_names::diagram_layouts.at(static_cast<std::size_t>(drawing.layout))},
                      {"title", stored(drawing.title)}};
  store_unless_empty(object, "caption", drawing.caption);
  store_unless_empty(object, "label_name", drawing.label_name);
  store_unless_empty(object, "note_name", drawing.note_name);
  if (drawing.role) {
    object["role"] = json_names::key_roles.at(static_cast<std::size_t>(*drawing.role));
  }
  object["lines"] = stored_list(drawing.lines);
  return object;
}

ordered_json stored(const code_sample& sample) {
  return {{"title", stored(sample.title)}, {"code", stored(sample.code)}};
}

ordered_json stored(const section& part) {
  ordered_json object{{"id", stored(part.id)},
                      {"title", stored(part.title)},
                      {"paragraphs", stored_list(part.paragraphs)},
                      {"facts", stored_list(part.facts)},
                      {"tables", stored_list(part.tables)},
                      {"charts", stored_list(part.charts)},
                      {"findings", stored_list(part.findings)}};
  if (!part.diagrams.empty()) {
    object["diagrams"] = stored_list(part.diagrams);
  }
  if (!part.code.empty()) {
    object["code"] = stored_list(part.code);
  }
  if (part.folded) {
    object["folded"] = true;
  }
  return object;
}

}  // namespace

std::string write_record(const record& result) {
  ordered_json object{{"format", json_names::format},      {"version", record_version},
                      {"command", stored(result.command)}, {"title", stored(result.title)},
                      {"verdict", stored(result.verdict)}, {"summary", stored(result.summary)}};
  store_unless_empty(object, "verdict_detail", result.verdict_detail);
  if (result.seed) {
    // As text, because many JSON readers round numbers past 2^53.
    object["seed"] = to_decimal(result.seed->value());
  }
  if (result.part) {
    object["shard"] = {{"index", result.part->index}, {"count", result.part->count}};
  }
  object["environment"] = stored_list(result.environment);
  object["sections"] = stored_list(result.sections);
  std::string text = object.dump(2) + "\n";
  // What is saved must open again.
  if (text.size() > limits::record_bytes || result.sections.size() > limits::record_parts) {
    throw input_error("the result is past the limits of a record: " + counted(limits::record_bytes, "byte") +
                      " and " + counted(limits::record_parts, "section"));
  }
  return text;
}

}  // namespace hashflood::detail
