#include "options/result_output.hpp"

#include <fmt/format.h>

#include <hashflood/detail/record/record_json.hpp>
#include <hashflood/detail/render/chart.hpp>
#include <hashflood/detail/render/render.hpp>
#include <hashflood/detail/text.hpp>

#include "terminal.hpp"

namespace hashflood::cli {
namespace {

std::string render_as(const std::string& format, const detail::record& result, bool colour) {
  if (format == "json") {
    return detail::write_record(result);
  }
  if (format == "csv") {
    return detail::rendering::render_csv(result);
  }
  if (format == "markdown") {
    return detail::rendering::render_markdown(result);
  }
  if (format == "junit") {
    return detail::rendering::render_junit(result);
  }
  return format == "html" ? detail::rendering::render_html(result)
                          : detail::rendering::render_text(result, colour);
}

}  // namespace

option format_option() {
  return {"--format",
          "NAME",
          "How to write the result (default: text).",
          {"text", "json", "csv", "junit", "html", "markdown"}};
}

std::string format_from(const arguments& given) {
  return given.choice("--format", format_option().choices).value_or("text");
}

option output_option() {
  return {"--output", "FILE",
          "Write to FILE. It is replaced only when the result is complete (default: standard output)."};
}

std::vector<option> result_options() {
  return {
      format_option(), output_option(), {"--charts", "DIR", "Also save each picture in DIR as an SVG file."}};
}

result_output::result_output(const arguments& given)
    : format_(format_from(given)),
      colour_(!given.has("--output") && wants_colour()),
      chart_folder_(given.text("--charts")),
      file_(given.text("--output").value_or("-")) {
  if (chart_folder_) {
    detail::make_folder(*chart_folder_);
  }
  const std::string ending = std::filesystem::path(given.text("--output").value_or("")).extension();
  for (const std::string& format : format_option().choices) {
    if (ending == "." + format && !given.has("--format") && format != "text") {
      print_notes({fmt::format("The file gets plain text. For {0}, add --format {0}.", format)});
    }
  }
}

exit_code result_output::deliver(const detail::record& result, const std::optional<std::string>& own_text) {
  clear_progress();
  if (chart_folder_) {
    if (const std::size_t others = detail::rendering::save_charts(result, *chart_folder_); others > 0) {
      print_notes({detail::quote(*chart_folder_) + " also holds " + detail::counted(others, "SVG file") +
                   " that this run did not write."});
    }
  }
  try {
    file_.write(own_text && is_text() ? *own_text : render_as(format_, result, colour_));
    file_.commit();
  } catch (const detail::closed_pipe&) {
    // The verdict stands even when nobody reads to the end.
  }
  return exit_code_for(worst_status(result));
}

exit_code exit_code_for(detail::finding_status status) {
  switch (status) {
    case detail::finding_status::failed:
      return exit_code::found;
    case detail::finding_status::unmeasured:
      return exit_code::unmeasured;
    default:
      return exit_code::done;
  }
}

}  // namespace hashflood::cli
