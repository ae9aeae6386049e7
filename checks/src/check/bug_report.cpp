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

std::string number_lines(const key_domain& space, const integer_keys& keys) {
  std::string lines;
  for (const uint128 key : keys) {
    if (space.form == key_form::floating_point) {
      lines += fmt::format("{}\n", space.float_value(key));
    } else if (space.form == key_form::signed_integer && key >> (space.bits - 1) != 0) {
      lines += "-" + to_decimal(-key & wide_mask(space.bits)) + "\n";
    } else {
      lines += to_decimal(key) + "\n";
    }
  }
  return lines;
}

integer_keys parse_floats(const key_domain& space, const string_keys& lines) {
  integer_keys keys;
  for (const std::string& line : lines) {
    const std::optional<double> value = parse_real(line);
    if (!value) {
      throw input_error(quote(line) + " is no floating-point number");
    }
    keys.push_back(space.float_pattern(*value));
  }
  return keys;
}

}  // namespace

attack_notes ordinary_keys_notes() {
  return {"ordinary-keys", "there is no hashing, or the table never grows: every operation scans many keys",
          "Use a hash table that grows with its keys, or a balanced tree."};
}

attack_notes hash_structure_notes() {
  return {"hash-structure", "the hash has no seed, or a structure that no seed hides", use_a_secret_hash};
}

attack_notes replay_notes() {
  return {"replay", "as in the report that saved these keys", use_a_secret_hash};
}

std::string bug_report(const attack_notes& attack, const evidence& found, std::string_view unit) {
  std::string text = fmt::format("attack:   {}{}\nworkload: {}, n = {}\n", attack.name,
                                 found.variant.empty() ? "" : " (" + found.variant + ")", name_of(found.work),
                                 with_commas(found.keys));
  for (const cost_point& point : found.costs) {
    text += fmt::format("{:<10}{} {} a key at n = {}; control {}; ratio {}\n",
                        &point == found.costs.data() ? "cost:" : "", amount(point.cost), unit,
                        with_commas(point.keys), amount(point.control), amount(point.ratio()));
  }
  if (found.exponent) {
    text +=
        fmt::format("exponent: {:.2f} (the extra cost a key grows as n to this power)\n", *found.exponent);
  }
  if (!found.remark.empty()) {
    text += fmt::format("seen:     {}\n", found.remark);
  }
  if ((found.result == outcome::crashed || found.result == outcome::out_of_memory) &&
      attack.name == ordinary_keys_notes().name) {
    text +=
        "cause:    probably a fault or a limit that has nothing to do with hashing, since these keys are "
        "random\n"
        "remedy:   Debug the table on the saved keys, or raise the budget.\n";
  } else if (found.result != outcome::refused_cleanly && found.result != outcome::could_not_measure) {
    text += fmt::format("cause:    probably {}\nremedy:   {}\n", attack.cause, attack.remedy);
  }
  return text;
}

std::string save_keys(const key_domain& space, const key_list& keys, const std::string& folder,
                      std::string_view attack) {
  const auto* strings = std::get_if<string_keys>(&keys);
  const bool hex = strings != nullptr && !fits_text_lines(*strings);
  const std::string lines = strings != nullptr ? key_lines(keys, hex ? key_encoding::hex : key_encoding::text)
                                               : number_lines(space, std::get<integer_keys>(keys));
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

key_list load_keys(const key_domain& space, const std::string& path) {
  const bool floating = space.form == key_form::floating_point;
  key_list keys =
      read_key_file(path, {.kind = floating ? key_kind::string : space.kind(),
                           .encoding = path.ends_with(".hex") ? key_encoding::hex : key_encoding::text,
                           .key_bits = space.bits})
          .keys;
  return floating ? parse_floats(space, std::get<string_keys>(keys)) : std::move(keys);
}

key_list thinned(const key_list& keys, const key_list& control, std::size_t stored) {
  key_list mixed = slice(keys, 0, 0);
  for (std::size_t i = 0; i < key_count(keys); ++i) {
    append_keys(mixed, i % 4 == 0 || i >= stored ? keys : control, i, 1);
  }
  return mixed;
}

cost_point crafted_share(cost_point thinned_cost, workload work) {
  thinned_cost.keys /= 4;
  if (work != workload::miss) {
    thinned_cost.cost += 3 * thinned_cost.excess();
  }
  return thinned_cost;
}

}  // namespace detail::checking
}  // namespace hashflood
