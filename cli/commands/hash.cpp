#include <hashflood/detail/analysis/unpacked_source.hpp>
#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/record/key_listing.hpp>
#include <hashflood/detail/text.hpp>

#include "commands/commands.hpp"
#include "options/hash_options.hpp"
#include "options/key_options.hpp"
#include "options/result_output.hpp"
#include "terminal.hpp"

namespace hashflood::cli {
namespace {

void refuse_if_cut_short(const detail::analyzing::unpacked_source& source) {
  if (source.was_cut_short()) {
    throw detail::content_error("the gzip data is cut short");
  }
}

void read_batches(const arguments& given, const detail::key_file_options& options, std::uint64_t most_bytes,
                  const std::function<void(detail::keys_with_lines&)>& take) {
  const std::string path = given.operands.empty() ? "-" : given.operands.front();
  detail::file_source file(path, most_bytes);
  std::vector<std::string> notes;
  detail::naming_input(path, [&] {
    detail::analyzing::unpacked_source unpacked(file, most_bytes);
    detail::text_stream text(unpacked, notes);
    detail::stream_key_file(text, options, notes, [&](detail::keys_with_lines& batch) {
      refuse_if_cut_short(unpacked);  // Its last key may be half of one.
      take(batch);
    });
    refuse_if_cut_short(unpacked);
  });
  print_notes(notes);
}

/// Nothing is kept, so the input may have any length.
exit_code stream_values(const arguments& given, const fixed_hash& hash, detail::key_file_options options) {
  constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();
  options.most_keys = unlimited;
  detail::output_file output(given.text("--output").value_or("-"));
  read_batches(given, options, unlimited, [&](const detail::keys_with_lines& batch) {
    const std::vector<std::uint64_t> values = hash_all(hash, batch.keys);
    output.write(detail::key_lines(integer_keys(values.begin(), values.end()), detail::key_encoding::text));
  });
  output.commit();
  return exit_code::done;
}

exit_code run_hash(const arguments& given) {
  const std::unique_ptr<fixed_hash> hash = hash_from(given);
  const detail::key_file_options options = key_file_options_from(given, *hash);
  if (format_from(given) == "text") {
    return stream_values(given, *hash, options);
  }
  result_output output(given);
  key_list keys = detail::no_keys(hash->kind());
  read_batches(given, options, detail::limits::key_file_bytes, [&keys](detail::keys_with_lines& batch) {
    detail::require_listable(key_count(keys) + key_count(batch.keys));
    detail::move_keys(batch, keys);
  });
  detail::record result =
      detail::start_record("hash", "Values under " + std::string(hash->name()), std::nullopt);
  result.sections.push_back(detail::key_listing(*hash, keys, options.encoding));
  result.summary = "Hashed " + detail::counted(key_count(keys), "key") + ".";
  return output.deliver(result);
}

}  // namespace

command hash_command() {
  return {.name = "hash",
          .summary = "Print each key's bucket or whole hash value, one number per line.",
          .examples = {"echo 100 | hashflood hash --hash division --buckets 12",
                       "echo pt | hashflood hash --hash radix128",
                       "hashflood hash --hash siphash24 --key 000102030405060708090a0b0c0d0e0f keys"},
          .operands = {.name = "FILE",
                       .help = "Keys, one per line; may be gzipped (default: standard input).",
                       .most = 1},
          .options = hash_options() + std::vector{key_bits_option()} + key_file_flags() +
                     std::vector{format_option(), output_option()},
          .run = run_hash};
}

}  // namespace hashflood::cli
