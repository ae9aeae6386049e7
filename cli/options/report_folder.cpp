#include "options/report_folder.hpp"

#include <hashflood/detail/record/record_json.hpp>
#include <hashflood/detail/render/render.hpp>

namespace hashflood::cli {
namespace {

std::filesystem::path made_folder(const std::filesystem::path& path) {
  detail::make_folder(path);
  return path;
}

}  // namespace

option out_option(const std::string& default_folder) {
  return {"--out", "DIR", "Where to write report.html and results.json (default: " + default_folder + ")."};
}

report_folder::report_folder(const arguments& given, const std::string& default_folder)
    : folder_(made_folder(given.text("--out").value_or(default_folder))),
      page_(page_path()),
      record_(folder_ / "results.json") {}

void report_folder::save(const detail::record& result) {
  page_.write(detail::rendering::render_html(result));
  record_.write(detail::write_record(result));
  page_.commit();
  record_.commit();
}

}  // namespace hashflood::cli
