#include "check/bug_report.hpp"

#include <cmath>
#include <filesystem>
#include <ostream>

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood {

std::string_view to_string(outcome result) {
  constexpr std::array<std::string_view, 6> words{"resists", "floods",        "refused cleanly",
                                                  "crashed", "out of memory", "could not measure"};
  return words.at(static_cast<std::size_t>(result));
}

std::ostream& operator<<(std::ostream& stream, outcome result) { return stream << to_string(result); }

std::ostream& operator<<(std::ostream& stream, const check_report& report) { return stream << report.text; }

namespace detail::checking {
namespace {

std::string amount(double value) {
  return value < 99.5 ? fmt::format("{:.1f}", value)
                      : with_commas(static_cast<std::uint64_t>(std::round(value)));
}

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

std::string number_lines(const key_schema& schema, const integer_keys& keys) {
  std::string lines;
  for (const uint128 key : keys) {
    if (schema.form == key_form::floating_point) {
      lines += fmt::format("{}\n", schema.float_value(key));
    } else if (schema.form == key_form::signed_integer && key >> (schema.bits - 1) != 0) {
      lines += "-" + to_decimal(-key & wide_mask(schema.bits)) + "\n";
    } else {
      lines += to_decimal(key) + "\n";
    }
  }
  return lines;
}

integer_keys parse_floats(const key_schema& schema, const string_keys& lines) {
  integer_keys keys;
  for (const std::string& line : lines) {
    const std::optional<double> value = parse_real(line);
    if (!value) {
      throw input_error(quote(line) + " is no floating-point number");
    }
    keys.push_back(schema.float_pattern(*value));
  }
  return keys;
}

}  // namespace

std::string bug_report(const attack_entry& attack, const evidence& found) {
  std::string text = fmt::format("attack:   {}{}\nworkload: {}, n = {}\n", attack.name,
                                 found.variant.empty() ? "" : " (" + found.variant + ")", name_of(found.work),
                                 with_commas(found.keys));
  const std::vector<sample>& curve = found.judged.curve;
  for (const sample& point : curve) {
    text += fmt::format("{:<10}{} {} per key at n = {}; control {}; slowdown {}\n",
                        &point == curve.data() ? "cost:" : "", amount(point.cost), found.unit,
                        with_commas(point.keys), amount(point.control), amount(point.slowdown()));
  }
  if (found.judged.exponent) {
    text += fmt::format("exponent: {:.2f} (the extra cost per key grows as n to this power)\n",
                        *found.judged.exponent);
  }
  text += fmt::format("seen:     {}\n", found.remark);
  if ((found.result == outcome::crashed || found.result == outcome::out_of_memory) &&
      attack.name == "ordinary-keys") {
    text +=
        "cause:    probably a fault or a limit that has nothing to do with hashing, since these keys are "
        "random\n"
        "remedy:   Debug the table on the saved keys, or raise the budget.\n";
  } else if (found.result != outcome::refused_cleanly && found.result != outcome::could_not_measure) {
    text += fmt::format("cause:    probably {}\nremedy:   {}\n", attack.for_subject->cause,
                        attack.for_subject->remedy);
  }
  return text;
}

std::string save_keys(const key_schema& schema, const key_list& keys, const std::string& folder,
                      std::string_view attack) {
  const auto* strings = std::get_if<string_keys>(&keys);
  const bool hex = strings != nullptr && !fits_text_lines(*strings);
  const std::string lines = strings != nullptr ? key_lines(keys, hex ? key_encoding::hex : key_encoding::text)
                                               : number_lines(schema, std::get<integer_keys>(keys));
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
  const bool floating = schema.form == key_form::floating_point;
  key_list keys =
      read_key_file(path, {.kind = floating ? key_kind::string : schema.kind(),
                           .encoding = path.ends_with(".hex") ? key_encoding::hex : key_encoding::text,
                           .key_bits = schema.bits})
          .keys;
  return floating ? parse_floats(schema, std::get<string_keys>(keys)) : std::move(keys);
}

}  // namespace detail::checking
}  // namespace hashflood
