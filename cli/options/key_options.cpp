#include "options/key_options.hpp"

#include <algorithm>
#include <cctype>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

#include "terminal.hpp"

namespace hashflood::cli {
namespace {

const std::vector<std::string>& alphabet_names() {
  static const std::vector<std::string> names{"alnum", "lower", "digits", "hex", "printable", "bytes"};
  return names;
}

/// Any text is a set of bytes, so a mistyped name or a range would pass in silence.
void review_alphabet(const std::string& text) {
  const std::vector<std::string>& names = alphabet_names();
  if (std::find(names.begin(), names.end(), text) != names.end()) {
    return;
  }
  const auto is_ascii = [](unsigned char byte) { return byte < 128; };
  if (!std::all_of(text.begin(), text.end(), is_ascii) && detail::printable(text) == text) {
    throw input_error("--alphabet is a set of single bytes, so it cannot hold the characters of " +
                      detail::quote(text) + " that are not ASCII");
  }
  std::string lowered = text;
  std::transform(text.begin(), text.end(), lowered.begin(), [](unsigned char c) { return std::tolower(c); });
  const auto is_alnum = [](unsigned char byte) { return std::isalnum(byte) != 0; };
  const bool has_range = [&] {
    for (std::size_t at = 1; at + 1 < text.size(); ++at) {
      if (text[at] == '-' && is_alnum(static_cast<unsigned char>(text[at - 1])) &&
          is_alnum(static_cast<unsigned char>(text[at + 1]))) {
        return true;
      }
    }
    return false;
  }();
  const bool reads_as_word =
      text.size() >= 4 && text.size() <= 12 && !std::is_sorted(lowered.begin(), lowered.end()) &&
      std::all_of(text.begin(), text.end(), [](unsigned char c) { return std::isalpha(c); });
  if (has_range || reads_as_word || lowered == "hex") {
    print_notes({"--alphabet " + detail::quote(text) +
                 " stands for just those characters. There are no ranges, and the names are " +
                 detail::join(names) + "."});
  }
}

}  // namespace

option key_bits_option() {
  return {"--key-bits", "B",
          "Integer keys are below 2^B, up to 128 (default: the hash's word size, else 64)."};
}

std::vector<option> key_rule_options() {
  return {key_bits_option(),
          {"--alphabet", "SET",
           "The bytes of string keys: a name, or the characters themselves (default: printable).",
           alphabet_names()},
          {"--min-length", "N", "The shortest string key, in bytes."},
          {"--max-length", "N", "The longest string key, in bytes."},
          {"--prefix", "TEXT", "Every string key starts with TEXT."},
          {"--suffix", "TEXT", "Every string key ends with TEXT."}};
}

key_rules key_rules_from(const arguments& given) {
  key_rules rules;
  rules.key_bits = given.small_number("--key-bits", 1, 128);
  rules.alphabet = given.text("--alphabet").value_or(rules.alphabet);
  rules.min_length = given.number("--min-length", 0, detail::limits::key_bytes).value_or(rules.min_length);
  rules.max_length = given.number("--max-length", 1, detail::limits::key_bytes).value_or(rules.max_length);
  rules.prefix = given.text("--prefix").value_or("");
  rules.suffix = given.text("--suffix").value_or("");
  detail::validate(rules);
  review_alphabet(rules.alphabet);
  return rules;
}

option encoding_option() {
  return {"--encoding",
          "NAME",
          "How string keys are spelt; hex carries any bytes (default: text).",
          {"text", "hex"}};
}

detail::key_encoding encoding_from(const arguments& given) {
  return given.choice("--encoding", encoding_option().choices) == "hex" ? detail::key_encoding::hex
                                                                        : detail::key_encoding::text;
}

std::vector<option> key_file_flags() {
  return {encoding_option(),
          {"--column", "C", "Read one column of a CSV or TSV file, by heading or by number from 1."},
          {"--delimiter", "CHAR", "What separates the columns: a character, or tab (default: detected)."},
          {"--header", "", "The first row is a heading, not a key."}};
}

detail::key_file_options key_file_options_from(const arguments& given, const fixed_hash& hash) {
  detail::key_file_options options = key_file_options_from(given);
  options.kind = hash.kind();
  options.key_bits = given.small_number("--key-bits", 1, 128).value_or(hash.key_bits());
  // A hash with no word size, as CPython's, keeps the sign.
  options.wraps_negatives = hash.key_bits() <= 64;
  return options;
}

detail::key_file_options key_file_options_from(const arguments& given) {
  detail::key_file_options options{.kind = key_kind::string,
                                   .encoding = encoding_from(given),
                                   .column = given.text("--column"),
                                   .header = given.has("--header")};
  if (const std::optional<std::string> delimiter = given.text("--delimiter")) {
    const bool tab = delimiter == "tab" || delimiter == "\\t";
    if (!tab && (delimiter->size() != 1 || delimiter->find_first_of("\"\r\n") == 0)) {
      throw input_error("--delimiter must be one character or 'tab', not " + detail::quote(*delimiter));
    }
    if (!options.column) {
      throw input_error("--delimiter needs --column");
    }
    options.delimiter = tab ? '\t' : delimiter->front();
  }
  return options;
}

}  // namespace hashflood::cli
