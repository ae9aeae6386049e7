#include "options/key_options.hpp"

#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::cli {

option key_bits_option() {
  return {"--key-bits", "B",
          "Integer keys are below 2^B, up to 128 (default: the hash's word size, else 64)."};
}

std::vector<option> key_rule_options() {
  return {key_bits_option(),
          {"--alphabet",
           "SET",
           "The bytes of string keys: a name, or the characters themselves (default: printable).",
           {"alnum", "lower", "digits", "hex", "printable", "bytes"}},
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

detail::key_file_options key_file_options_from(const arguments& given, key_kind kind, unsigned default_bits) {
  detail::key_file_options options{
      .kind = kind,
      .encoding = encoding_from(given),
      .key_bits = given.small_number("--key-bits", 1, 128).value_or(default_bits),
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
