#include "check/key_files.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <hashflood/detail/check/key_fields.hpp>
#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail::checking {
namespace {

/// Anyone can write to the temporary folder, so a folder found there must be this user's own.
std::filesystem::path private_temporary_folder() {
  std::error_code failure;
  std::filesystem::path folder = std::filesystem::temp_directory_path(failure);
  folder = (failure ? "/tmp" : folder) / fmt::format("hashflood-keys-{}", geteuid());
  mkdir(folder.c_str(), S_IRWXU);
  struct stat found {};
  if (lstat(folder.c_str(), &found) != 0 || !S_ISDIR(found.st_mode) || found.st_uid != geteuid()) {
    throw input_error("cannot make a folder of one's own at " + quote(folder.string()));
  }
  return folder;
}

std::string spell_field(const key_schema& field, const field_value& value, bool hex) {
  if (field.form == key_form::string) {
    return hex ? to_hex(value.text) : std::string(value.text);
  }
  if (field.form == key_form::floating_point) {
    return fmt::format("{}", field.float_value(value.number));
  }
  const bool is_negative = field.form == key_form::signed_integer && value.number >> (field.bits - 1) != 0;
  return is_negative ? "-" + to_decimal(-value.number & wide_mask(field.bits)) : to_decimal(value.number);
}

string_keys spell_keys(const key_schema& schema, const key_list& keys, bool hex) {
  string_keys lines(key_count(keys));
  for (std::size_t i = 0; i < lines.size(); ++i) {
    field_value key = value_at(keys, i);
    lines[i] = schema.fields.empty() ? spell_field(schema, key, hex) : "";
    for (const key_schema& field : schema.fields) {
      lines[i] +=
          (&field == schema.fields.data() ? "" : "\t") + spell_field(field, take_field(key.text, field), hex);
    }
  }
  return lines;
}

std::optional<uint128> parse_number(const key_schema& field, std::string_view text) {
  if (field.form == key_form::floating_point) {
    const std::optional<double> value = parse_real(text);
    return value ? std::optional(field.float_pattern(*value)) : std::nullopt;
  }
  const bool is_negative = text.starts_with('-');
  const std::optional<uint128> magnitude = parse_unsigned(text.substr(is_negative ? 1 : 0));
  if (!magnitude || *magnitude > (is_negative ? uint128{1} << (field.bits - 1) : wide_mask(field.bits))) {
    return std::nullopt;
  }
  return (is_negative ? -*magnitude : *magnitude) & wide_mask(field.bits);
}

uint128 number_in(const key_schema& field, std::string_view text) {
  const std::optional<uint128> number = parse_number(field, trim(text));
  if (!number) {
    throw input_error(fmt::format("{} is no {} of {} bits", quote(text),
                                  field.is_integer() ? "integer" : "floating-point number", field.bits));
  }
  return *number;
}

std::string parse_fields(const key_schema& schema, const std::string& line, bool hex) {
  if (static_cast<std::size_t>(std::count(line.begin(), line.end(), '\t')) + 1 != schema.fields.size()) {
    throw input_error(fmt::format("{} does not have {} fields with a tab between each two", quote(line),
                                  schema.fields.size()));
  }
  std::string packed;
  std::string_view rest = line;
  for (const key_schema& field : schema.fields) {
    const std::string_view text = rest.substr(0, rest.find('\t'));
    rest.remove_prefix(std::min(text.size() + 1, rest.size()));
    if (field.form != key_form::string) {
      append_field(packed, field, {number_in(field, text)});
    } else if (const std::optional<std::string> bytes = hex ? from_hex(text) : std::string(text)) {
      append_field(packed, field, {.text = *bytes});
    } else {
      throw input_error(quote(text) + " is not hexadecimal");
    }
  }
  return packed;
}

}  // namespace

std::string input_lines(const key_schema& schema, const key_list& keys, key_encoding encoding) {
  const bool hex = encoding == key_encoding::hex;
  if (schema.fields.empty() && (hex || schema.kind() == key_kind::integer)) {
    return key_lines(keys, encoding);
  }
  std::string lines;
  const string_keys spelt = schema.fields.empty() ? string_keys() : spell_keys(schema, keys, hex);
  for (const std::string& line : schema.fields.empty() ? std::get<string_keys>(keys) : spelt) {
    (lines += line) += '\n';
  }
  return lines;
}

std::string save_keys(const key_schema& schema, const key_list& keys, const std::string& folder,
                      std::string_view attack) {
  string_keys spelt = spell_keys(schema, keys, false);
  const auto has_stray_tab = [&](const std::string& line) {
    return !schema.fields.empty() && std::count(line.begin(), line.end(), '\t') >= std::ssize(schema.fields);
  };
  const bool hex = !fits_text_lines(spelt) || std::any_of(spelt.begin(), spelt.end(), has_stray_tab);
  const std::string lines =
      hex && schema.fields.empty()
          ? key_lines(keys, key_encoding::hex)
          : key_lines(hex ? spell_keys(schema, keys, true) : std::move(spelt), key_encoding::text);
  if (!folder.empty()) {
    make_folder(folder);
  }
  // Named after the contents, so that checks side by side never overwrite each other's keys.
  const std::filesystem::path path =
      (folder.empty() ? private_temporary_folder() : std::filesystem::absolute(folder)) /
      fmt::format("{}-{:08x}.{}", attack, std::hash<std::string>{}(lines)&low_mask(32), hex ? "hex" : "txt");
  write_file(path, lines);
  return path;
}

key_list load_keys(const key_schema& schema, const std::string& path) {
  const bool hex = path.ends_with(".hex");
  if (schema.is_integer() || schema.form == key_form::string) {
    return read_key_file(path, {schema.kind(), hex ? key_encoding::hex : key_encoding::text, schema.bits})
        .keys;
  }
  const auto lines = std::get<string_keys>(read_key_file(path, {key_kind::string}).keys);
  key_list keys = schema.no_keys();
  try {
    for (const std::string& line : lines) {
      if (schema.form == key_form::composite) {
        std::get<string_keys>(keys).push_back(parse_fields(schema, line, hex));
      } else {
        std::get<integer_keys>(keys).push_back(number_in(schema, line));
      }
    }
  } catch (const input_error& error) {
    throw input_error(
        fmt::format("{}, key {}: {}", printable(path), with_commas(key_count(keys) + 1), error.what()));
  }
  return keys;
}

}  // namespace hashflood::detail::checking
