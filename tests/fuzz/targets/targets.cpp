#include "targets.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include <hashflood/detail/analysis/key_dump.hpp>
#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/record/baseline.hpp>
#include <hashflood/detail/record/merge.hpp>
#include <hashflood/detail/record/record_json.hpp>
#include <hashflood/detail/record/saved_results.hpp>
#include <hashflood/detail/render/render.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::test {
namespace {

void promise(bool kept, const char* what) {
  if (!kept) {
    throw std::logic_error(what);
  }
}

/// Empty when `read` refuses its input, as it must, in one printable line.
template <std::invocable Read>
std::optional<std::invoke_result_t<Read>> unless_refused(Read read) {
  try {
    return read();
  } catch (const input_error& refusal) {
    promise(detail::printable(refusal.what()) == refusal.what(), "a refusal is one printable line");
    return std::nullopt;
  }
}

detail::key_file_options options_chosen_by(unsigned choice) {
  const std::array<std::optional<std::string>, 4> columns{std::nullopt, "1", "2", "id"};
  return {.kind = (choice & 1) != 0 ? key_kind::string : key_kind::integer,
          .encoding = (choice & 2) != 0 ? detail::key_encoding::hex : detail::key_encoding::text,
          .key_bits = std::array{128U, 64U, 8U, 1U}.at(choice >> 4 & 3),
          .column = columns.at(choice >> 2 & 3),
          .header = (choice & 128) != 0};
}

/// Whether the dump was read without a refusal or a doubt.
bool read_in_pieces(std::string_view bytes, detail::analyzing::dump_options options) {
  options.most_bytes = 100'000;
  const auto read = [&](std::size_t piece) {
    return unless_refused([&] {
      detail::analyzing::key_dump dump;
      detail::memory_source source(bytes, piece);
      read_dump(source, "dump", options, dump);
      return dump;
    });
  };
  const auto whole = read(std::string_view::npos);
  const auto split = read(7);
  // UTF-16 without a mark is told by the first bytes that arrive, if they hold a NUL.
  if (whole && split && whole->files().front().notes == split->files().front().notes) {
    promise(
        std::equal(whole->keys().begin(), whole->keys().end(), split->keys().begin(), split->keys().end()),
        "the keys do not depend on how a pipe splits the bytes");
  }
  return whole && whole->files().front().doubts.empty();
}

}  // namespace

bool exercise_key_file(std::string_view input) {
  if (input.empty()) {
    return false;
  }
  const detail::key_file_options options = options_chosen_by(static_cast<unsigned char>(input.front()));
  const auto file = unless_refused([&] { return detail::parse_key_file(input.substr(1), options); });
  if (!file) {
    return false;
  }
  for (const detail::key_encoding encoding : {detail::key_encoding::text, detail::key_encoding::hex}) {
    if (const auto lines = unless_refused([&] { return detail::key_lines(file->keys, encoding); })) {
      promise(detail::parse_key_file(*lines, {options.kind, encoding, options.key_bits}).keys == file->keys,
              "written keys read back the same");
    }
  }
  return true;
}

bool exercise_json_dump(std::string_view input) {
  const std::array<std::optional<std::string>, 4> fields{std::nullopt, "a", "a.b", "."};
  return !input.empty() &&
         read_in_pieces(input.substr(1), {.field = fields.at(static_cast<unsigned char>(input.front()) % 4)});
}

bool exercise_pattern_dump(std::string_view input) {
  const std::size_t line_end = input.find('\n');
  // RE2 takes long to compile a long pattern with counted repeats, which is the user's own doing.
  return line_end < 40 && detail::analyzing::has_patterns() &&
         read_in_pieces(input.substr(line_end + 1), {.pattern = std::string(input.substr(0, line_end))});
}

bool exercise_gzip_dump(std::string_view input) {
  // The header of a member with no name, so that every input reaches the inflater.
  using namespace std::string_literals;
  return read_in_pieces("\x1F\x8B\x08\0\0\0\0\0\0\x03"s + std::string(input), {});
}

bool exercise_record(std::string_view input) {
  const auto saved = unless_refused([&] { return detail::parse_saved_result(input); });
  if (!saved) {
    return false;
  }
  const auto* benchmarks = std::get_if<detail::benchmark_run>(&*saved);
  const detail::record result =
      benchmarks != nullptr ? detail::benchmark_report(*benchmarks) : std::get<detail::record>(*saved);
  const std::string json = detail::write_record(result);
  promise(detail::write_record(detail::read_record(json)) == json, "a saved record opens whole");
  const std::string html = detail::rendering::render_html(result);
  promise(html.find("<script") == std::string::npos, "markup stays text");
  for (const std::string& text :
       {json, html, detail::rendering::render_junit(result), detail::rendering::render_csv(result),
        detail::rendering::render_markdown(result), detail::rendering::render_text(result, false)}) {
    promise(detail::printable_lines(text) == text, "every format is printable");
  }
  promise(
      detail::compare_with_baseline(result, result).findings.front().status != detail::finding_status::failed,
      "nothing regresses against itself");
  unless_refused([&] { return detail::merge_records({result, result}); });
  return true;
}

}  // namespace hashflood::test
