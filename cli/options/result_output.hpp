#pragma once

#include <optional>
#include <string>
#include <vector>

#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/record/record.hpp>

#include "command.hpp"

namespace hashflood::cli {

option format_option();
std::string format_from(const arguments& given);

option output_option();

/// --format, --output and --charts.
std::vector<option> result_options();

exit_code exit_code_for(detail::finding_status status);

/// Where a result goes. Make it before the work, so that a bad format or an unwritable file fails at once.
class result_output {
 public:
  explicit result_output(const arguments& given);

  bool is_text() const { return format_ == "text"; }

  /// Writes the result, and gives the exit code that its findings call for. `own_text` stands in for the
  /// usual text form.
  exit_code deliver(const detail::record& result, const std::optional<std::string>& own_text = std::nullopt);

 private:
  std::string format_;
  bool colour_;
  std::optional<std::string> chart_folder_;
  detail::output_file file_;
};

}  // namespace hashflood::cli
