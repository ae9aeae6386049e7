#include <utility>

#include <hashflood/detail/io/text_stream.hpp>
#include <hashflood/detail/limits.hpp>
#include <hashflood/detail/record/merge.hpp>
#include <hashflood/detail/record/saved_results.hpp>
#include <hashflood/error.hpp>

#include "benchmarks/google_json.hpp"
#include "record/json_input.hpp"
#include "record/record_reader.hpp"

namespace hashflood::detail {

saved_result parse_saved_result(std::string_view bytes) {
  std::vector<std::string> conversions;
  const nlohmann::json document = parse_json(decode_text(bytes, conversions));
  if (document.contains("benchmarks")) {
    return benchmark_run_from(document);
  }
  return record_from(document);
}

record load_results(const std::vector<std::filesystem::path>& paths) {
  std::vector<record> records;
  std::optional<benchmark_run> benchmarks;
  for (const std::filesystem::path& path : paths) {
    const std::string bytes = read_file(path, limits::record_bytes);
    try {
      saved_result saved = parse_saved_result(bytes);
      if (auto* stored_record = std::get_if<record>(&saved)) {
        records.push_back(std::move(*stored_record));
      } else if (benchmarks) {
        pool(*benchmarks, std::get<benchmark_run>(saved));
      } else {
        benchmarks = std::get<benchmark_run>(std::move(saved));
      }
    } catch (const input_error& error) {
      throw input_error(input_name(path) + ": " + error.what());
    }
  }
  if (benchmarks) {
    records.push_back(benchmark_report(*benchmarks));
  }
  return merge_records(std::move(records));
}

}  // namespace hashflood::detail
