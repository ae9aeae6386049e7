#pragma once

#include <string>

#include <hashflood/detail/record/record.hpp>

namespace hashflood::cli {

std::string render_text(const detail::record& result, bool colour);
std::string render_csv(const detail::record& result);
std::string render_junit(const detail::record& result);
std::string render_html(const detail::record& result);

}  // namespace hashflood::cli
