#pragma once

#include <filesystem>
#include <string>

#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/record/record.hpp>

#include "command.hpp"

namespace hashflood::cli {

option out_option(const std::string& default_folder);

/// The folder of --out. Make it before the work, so that an unwritable one fails at once.
class report_folder {
 public:
  report_folder(const arguments& given, const std::string& default_folder);

  /// Replaces report.html and results.json.
  void save(const detail::record& result);

  std::string page_path() const { return folder_ / "report.html"; }

 private:
  std::filesystem::path folder_;
  detail::output_file page_;
  detail::output_file record_;
};

}  // namespace hashflood::cli
