#pragma once

#include <string>

#include <hashflood/detail/record/record.hpp>

namespace hashflood::detail::rendering {

std::string render_text(const record& result, bool colour);
std::string render_markdown(const record& result);
std::string render_csv(const record& result);
std::string render_junit(const record& result);
std::string render_html(const record& result);

}  // namespace hashflood::detail::rendering
