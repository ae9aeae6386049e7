#include <algorithm>

#include <fmt/format.h>

#include <hashflood/detail/analysis/unpacked_source.hpp>
#include <hashflood/detail/text.hpp>

#include "analysis/input/readers.hpp"

namespace hashflood::detail::analyzing {
namespace {

std::string doubt_about_line(std::size_t number, std::string_view line) {
  return fmt::format("Line {} looks like a whole list or document, not one key. {}", number,
                     advice_for_document(line));
}

void read_lines(text_stream& text, const key_file_options& options, key_dump& dump,
                key_dump::source_file& file) {
  const bool takes_whole_lines =
      options.kind == key_kind::string && options.encoding == key_encoding::text && !options.column;
  bool looks_for_lists = takes_whole_lines;
  if (takes_whole_lines) {
    const std::string_view head = text.read_ahead(limits::line_bytes);
    const std::string_view first = head.substr(0, head.find_first_of("\r\n"));
    if (first.size() > limits::key_bytes && holds_many_items(first)) {
      file.doubts.push_back(doubt_about_line(1, first));
      return;
    }
    if (const std::optional<record_signs> signs = signs_of_records(head)) {
      (signs->is_certain ? file.doubts : file.notes).push_back(signs->advice);
    }
  }
  stream_key_file(text, options, file.notes, [&](const keys_with_lines& batch) {
    const auto* strings = std::get_if<string_keys>(&batch.keys);
    for (std::size_t at = 0; at < batch.lines.size(); ++at) {
      if (strings == nullptr) {
        dump.add(spelt(batch.keys, at, key_encoding::text), batch.lines[at]);
        continue;
      }
      dump.add((*strings)[at], batch.lines[at]);
      if (looks_for_lists && holds_many_items((*strings)[at])) {
        file.doubts.push_back(doubt_about_line(batch.lines[at], (*strings)[at]));
        looks_for_lists = false;
      }
    }
  });
}

void read_text(text_stream& text, const dump_options& options, key_dump& dump, key_dump::source_file& file) {
  if (options.pattern) {
    return read_matches(text, *options.pattern, dump, file);
  }
  const bool is_key_file = options.lines.column || options.lines.encoding == key_encoding::hex;
  const json_layout layout =
      is_key_file ? json_layout::none : json_layout_of(text.read_ahead(limits::line_bytes));
  if (layout != json_layout::none || options.field) {
    return read_json(text, layout, options.field, dump, file);
  }
  read_lines(text, options.lines, dump, file);
}

bool has_percent_escape(std::string_view key) {
  const std::size_t percent = key.find('%');
  return percent != std::string_view::npos && percent + 2 < key.size() &&
         from_hex(key.substr(percent + 1, 2));
}

}  // namespace

void read_dump(byte_source& source, const std::string& name, const dump_options& options, key_dump& dump) {
  key_dump::source_file& file = dump.start_file(name);
  unpacked_source unpacked(source, options.most_bytes);
  text_stream text(unpacked, file.notes);
  read_text(text, options, dump, file);
  if (unpacked.was_cut_short()) {
    file.doubts.emplace_back("The gzip data is cut short, so its end is missing.");
  }
  const auto own_keys = dump.keys().subspan(file.first_key);
  if (const auto escaped =
          static_cast<std::size_t>(std::count_if(own_keys.begin(), own_keys.end(), has_percent_escape));
      escaped >= fewest_keys) {
    file.notes.push_back(
        fmt::format("{} hold escapes such as %41, which were not decoded. If your service decodes them "
                    "before it hashes, decode the file first.",
                    counted(escaped, "key")));
  }
}

key_dump read_dumps(std::span<const std::string> paths, const dump_options& options,
                    progress_listener progress) {
  key_dump dump;
  dump.progress = std::move(progress);
  for (const std::string& path : paths) {
    file_source file(path, options.most_bytes);
    naming_input(path, [&] { read_dump(file, path == "-" ? input_name(path) : path, options, dump); });
  }
  dump.finish();
  return dump;
}

}  // namespace hashflood::detail::analyzing
