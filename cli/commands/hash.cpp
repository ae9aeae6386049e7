#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/record/key_listing.hpp>

#include "commands/commands.hpp"
#include "options/hash_options.hpp"
#include "options/key_options.hpp"
#include "options/result_output.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

void write_values(std::span<const std::uint64_t> values, detail::output_file& output) {
  constexpr std::size_t batch = 4096;
  std::string lines;
  for (std::size_t first = 0; first < values.size(); first += batch) {
    const auto part = values.subspan(first, std::min(batch, values.size() - first));
    lines.clear();
    detail::append_key_lines(lines, integer_keys(part.begin(), part.end()));
    output.write(lines);
  }
}

exit_code run_hash(const arguments& given) {
  const std::unique_ptr<fixed_hash> hash = hash_from(given);
  const detail::key_file_options options = key_file_options_from(given, *hash);
  const auto read_keys = [&] {
    detail::key_file file =
        detail::read_key_file(given.operands.empty() ? "-" : given.operands.front(), options);
    print_notes(file.notes);
    return std::move(file.keys);
  };
  if (format_from(given) != "text") {
    result_output output(given);
    detail::record result =
        detail::start_record("hash", "Values under " + std::string(hash->name()), std::nullopt);
    result.sections.push_back(detail::key_listing(*hash, read_keys(), options.encoding));
    return output.deliver(result);
  }
  detail::output_file output(given.text("--output").value_or("-"));
  write_values(hash_all(*hash, read_keys()), output);
  output.commit();
  return exit_code::done;
}

}  // namespace

command hash_command() {
  return {.name = "hash",
          .summary = "Print each key's bucket or whole hash value, one unsigned decimal a line.",
          .examples = {"echo 123456 | hashflood hash --hash multiplication --word-bits 32 --buckets 16384",
                       "echo pt | hashflood hash --hash radix128",
                       "hashflood hash --hash siphash24 --key 000102030405060708090a0b0c0d0e0f keys.txt"},
          .operands = {.name = "FILE", .help = "Keys, one a line (default: standard input).", .most = 1},
          .options = hash_options() + std::vector{key_bits_option()} + key_file_flags() +
                     std::vector{format_option(), output_option()},
          .run = run_hash};
}

}  // namespace hashflood::cli
