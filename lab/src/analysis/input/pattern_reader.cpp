#include <array>

#include <fmt/format.h>
#if HASHFLOOD_HAVE_RE2
#include <re2/re2.h>
#endif

#include <hashflood/detail/text.hpp>

#include "analysis/input/readers.hpp"
#include "io/rows.hpp"

namespace hashflood::detail::analyzing {

bool has_patterns() { return HASHFLOOD_HAVE_RE2 != 0; }

#if HASHFLOOD_HAVE_RE2
namespace {

/// Whether the line had a key.
bool add_matches(const RE2& expression, const row_reader& row, key_dump& dump) {
  const std::string& line = row.fields().front();
  const int groups = expression.NumberOfCapturingGroups() > 0 ? 2 : 1;
  std::array<re2::StringPiece, 2> match;
  const re2::StringPiece& key = match[static_cast<std::size_t>(groups - 1)];
  const std::uint64_t before = dump.keys_read();
  for (std::size_t from = 0; from < line.size() && expression.Match(line, from, line.size(), RE2::UNANCHORED,
                                                                    match.data(), groups);) {
    if (!key.empty()) {
      dump.add({key.data(), key.size()}, row.line());
    }
    from =
        static_cast<std::size_t>(match[0].data() - line.data()) + std::max<std::size_t>(match[0].size(), 1);
  }
  return dump.keys_read() != before;
}

/// Whether the pattern takes whole lines that have fields. One with a group never does, so nothing is
/// sampled.
bool takes_whole_records(const RE2& expression, text_stream& text) {
  if (expression.NumberOfCapturingGroups() != 0) {
    return false;
  }
  const std::string_view head = text.read_ahead(limits::line_bytes);
  const std::optional<record_signs> signs = signs_of_records(head);
  return signs && signs->is_certain && RE2::FullMatch(first_lines(head).front(), expression);
}

}  // namespace

void read_matches(text_stream& text, const std::string& pattern, key_dump& dump,
                  key_dump::source_file& file) {
  RE2::Options options;
  // One character per byte: in UTF-8, \S would stop at an invalid byte, and cut a key short.
  options.set_encoding(RE2::Options::EncodingLatin1);
  options.set_log_errors(false);
  const RE2 expression(pattern, options);
  if (!expression.ok()) {
    throw input_error(fmt::format("--pattern {} is not in RE2's syntax: {}", quote(pattern),
                                  printable(expression.error())));
  }
  if (takes_whole_records(expression, text)) {
    file.notes.emplace_back(
        "Each whole line was read as a key, but the lines seem to have fields. A flood inside one field does "
        "not show this way.");
  }
  std::uint64_t lines = 0;
  std::uint64_t unmatched = 0;
  for (row_reader rows(text, std::nullopt, limits::document_part_bytes, [] {}); rows.next(); ++lines) {
    unmatched += add_matches(expression, rows, dump) ? 0U : 1U;
  }
  if (unmatched == lines && lines != 0) {
    file.notes.push_back(fmt::format("The pattern {} matched no line.", quote(pattern)));
  } else if (unmatched != 0) {
    file.notes.push_back(
        fmt::format("The pattern found no key in {} of {}.", with_commas(unmatched), counted(lines, "line")));
  }
}
#else
void read_matches(text_stream& /*text*/, const std::string& /*pattern*/, key_dump& /*dump*/,
                  key_dump::source_file& /*file*/) {
  throw measurement_error(
      "--pattern needs RE2, which was missing when hashflood was built; install libre2-dev and build again");
}
#endif

}  // namespace hashflood::detail::analyzing
